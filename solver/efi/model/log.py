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
        if not self.phase:
            self(f"{'phase':<16}{'iterations':>11}{'objective':>18}{'infeasibility':>15}{'seconds':>9}")
        objective = "-" if math.isnan(progress.objective) else f"{progress.objective:.9g}"
        self(
            f"{progress.phase:<16}{progress.iterations:>11,}{objective:>18}"
            f"{progress.infeasibility:>15.3g}{progress.seconds:>9.2f}"
        )
        self.phase, self.due = progress.phase, progress.seconds + LOG_SECONDS
