import pytest


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    """No test reads or writes the real user's saved state."""
    home = tmp_path / "pipetutor-home"
    monkeypatch.setenv("PIPETUTOR_HOME", str(home))
    return home
