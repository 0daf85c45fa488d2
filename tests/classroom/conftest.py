import logging

import pytest

from tests.classroom.support import CLASS_CODE, PRESENTER_CODE


@pytest.fixture(autouse=True)
def known_codes(monkeypatch):
    monkeypatch.setenv("PIPETUTOR_CLASS_CODE", CLASS_CODE)
    monkeypatch.setenv("PIPETUTOR_PRESENTER_CODE", PRESENTER_CODE)


@pytest.fixture(autouse=True)
def no_hidden_faults(private_home, caplog):
    """A lecture logs a fault and goes on, so a test could pass in spite of one."""
    yield
    assert [
        record.getMessage() for record in caplog.get_records("call") if record.levelno >= logging.ERROR
    ] == []
    log = private_home / "lectures" / "errors.log"
    assert (log.read_text() if log.exists() else "") == ""
