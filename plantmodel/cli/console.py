"""What a command says beside its result: messages on standard error, and the exit status."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, redirect_stdout
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import efi

NOT_OPTIMAL = 1
BAD_INPUT = 2
INTERNAL_ERROR = 3
NOT_PROVED = 4  # a search for whole numbers or for the best mix of pools was cut short, and has a plan
INTERRUPTED = 130


def exit_status(status: str, has_searched_plan: bool) -> int:
    return 0 if status == "optimal" else NOT_PROVED if has_searched_plan else NOT_OPTIMAL


def tell(message: str) -> None:
    """Standard error takes everything that is not the result, so that `--json` prints one object only."""
    print(message, file=sys.stderr)


def aside() -> AbstractContextManager[object]:
    """Within this, what a solver prints goes to standard error too."""
    return redirect_stdout(sys.stderr)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """Shown only in a terminal. Yields a function to call with the number of jobs done and in all."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    console = Console(stderr=True)
    columns = title, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(title, total=None)
        yield lambda done, total: progress.update(task, completed=done, total=total)


@contextmanager
def search_line(time_limit: float, wanted: bool) -> Iterator[dict[str, Any]]:
    """Yields the options that keep a line on a search up to date. There are none outside a terminal."""
    if not (wanted and sys.stderr.isatty()):
        yield {}
        return
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    def show(progress: efi.Progress) -> None:
        if progress.phase == "search":
            line.update(Text(search_words(progress, time_limit), no_wrap=True, overflow="ellipsis"))
            line.start()  # only now, so that an LP's solve leaves the terminal alone

    line = Live(console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False)
    try:
        yield {"callback": show}
    finally:
        line.stop()


def search_words(progress: efi.Progress, time_limit: float) -> str:
    from plantmodel.output.words import number, percent_at_most

    limit = f" of {number(time_limit)}" if math.isfinite(time_limit) else ""
    clock = f"{progress.seconds:,.0f}{limit} s"
    if math.isnan(progress.objective):
        return f"{clock}: no plan yet"
    gap = f", gap {percent_at_most(progress.gap)}" if math.isfinite(progress.gap) else ""
    return f"{clock}: best plan {number(progress.objective, 7)}{gap}. Ctrl-C stops and keeps it."
