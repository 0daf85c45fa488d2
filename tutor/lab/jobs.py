"""Work that may be long. It starts at once, and moves to a thread if it does not finish in a moment."""

import threading
import time
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from tutor.errors import Cancelled

T = TypeVar("T")
Work = Callable[[Callable[[], bool]], Iterator[T]]  # is given the question "has this been cancelled?"


class Job(Generic[T]):
    """Collects what the work yields. `total` is how many results there will be, if that is known."""

    def __init__(self, label: str, work: Work[T], patience: float = 0.0, total: int | None = None) -> None:
        self.label, self.total = label, total
        self.results: list[T] = []
        self.done = self.cancelled = False
        self._steps = work(lambda: self.cancelled)
        self._thread: threading.Thread | None = None
        deadline = time.thread_time() + patience
        self._work_while(lambda: time.thread_time() < deadline)
        if self.running:
            self._thread = threading.Thread(target=self._work_while, args=[lambda: True], daemon=True)
            self._thread.start()

    @property
    def running(self) -> bool:
        return not (self.done or self.cancelled)

    def cancel(self) -> None:
        self.cancelled = not self.done

    def join(self) -> None:
        if self._thread:
            self._thread.join()

    def _work_while(self, go_on: Callable[[], bool]) -> None:
        try:
            while not self.cancelled and go_on():
                self.results.append(next(self._steps))
        except StopIteration:
            self.done, self.cancelled = True, False
        except (Cancelled, MemoryError):
            self.cancelled = True
        except Exception:
            self.cancelled = True  # or the screen would wait for it for ever
            raise
