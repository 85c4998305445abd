"""The helper threads of one solve. They end with it, so a fork, or a solve in another thread, meets none."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Self

from efi.kernel.team import Team

POLL_SECONDS = 0.1


class Crew:
    """The helpers serve in `team`. The first also runs errands, while the team does without it."""

    def __init__(self, threads: int) -> None:
        self.team, self._is_over = Team(threads), False
        self._helpers: list[threading.Thread] = []
        self._errand: Callable[[], None] | None = None
        self._error: BaseException | None = None
        self._done = threading.Event()
        self._done.set()

    def __enter__(self) -> Self:
        try:
            with suppress(RuntimeError):  # the system has no thread to spare, and fewer give the same answer
                for member in range(1, self.team.size):
                    helper = threading.Thread(target=self._help, args=(member,), name="efi", daemon=True)
                    self._helpers.append(helper)
                    helper.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._is_over = True
        for member in range(1, self.team.size):
            self.team.recall(member)
        for helper in self._helpers:
            if helper.is_alive():
                helper.join()

    def send(self, errand: Callable[[], None]) -> None:
        """Begin the errand, or do it now if there is no helper. The last one must have been waited for."""
        if self._helpers and self._helpers[0].is_alive():
            self._done.clear()
            self._errand = errand
            self.team.recall(1)
        else:
            errand()

    @property
    def is_idle(self) -> bool:
        return self._done.is_set()

    def wait(self) -> None:
        """For the errand, whose error is raised here."""
        while not self._done.wait(POLL_SECONDS):
            if not self._helpers[0].is_alive():
                raise RuntimeError("efi cannot go on with a solve that began before a fork")
        if error := self._error:
            self._error = None
            raise error

    def _help(self, member: int) -> None:
        while not self._is_over:
            self.team.serve(member)
            if member == 1 and (errand := self._errand):
                self._errand = None
                try:
                    errand()
                except BaseException as error:
                    self._error = error
                self._done.set()
