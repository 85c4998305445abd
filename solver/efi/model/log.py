"""The log of a solve: remarks, and a line of progress for each new phase and each second."""

import math
from collections.abc import Callable

from efi.model.solution import Progress

LOG_SECONDS = 1.0


class Log:
    def __init__(self, option: bool | Callable[[str], object]) -> None:
        self.option, self.phase, self.due = option, "", 0.0

    def __call__(self, line: str) -> None:
        if callable(self.option):
            self.option(line)
        elif self.option:
            print(line, flush=True)

    def show(self, progress: Progress) -> None:
        if progress.phase == self.phase and progress.seconds < self.due:
            return
        if progress.phase == "search":
            self._show_search(progress)
        else:
            self._show_method(progress)
        self.phase, self.due = progress.phase, progress.seconds + LOG_SECONDS

    def _show_method(self, progress: Progress) -> None:
        if not self.phase:
            self(f"{'phase':<16}{'iterations':>11}{'objective':>18}{'infeasibility':>15}{'seconds':>9}")
        self(
            f"{progress.phase:<16}{progress.iterations:>11,}{_figure(progress.objective):>18}"
            f"{progress.infeasibility:>15.3g}{progress.seconds:>9.2f}"
        )

    def _show_search(self, progress: Progress) -> None:
        if not self.phase:
            self(f"{'nodes':>11}{'iterations':>13}{'best point':>18}{'bound':>18}{'gap':>9}{'seconds':>9}")
        self(
            f"{progress.nodes:>11,}{progress.iterations:>13,}{_figure(progress.objective):>18}"
            f"{_figure(progress.bound):>18}{_figure(progress.gap, '.2%'):>9}{progress.seconds:>9.2f}"
        )


def _figure(number: float, form: str = ".9g") -> str:
    return "-" if math.isnan(number) else format(number, form)
