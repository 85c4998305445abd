"""What a command says beside its result: messages on standard error, and the exit status."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, redirect_stdout

NOT_OPTIMAL = 1
BAD_INPUT = 2
INTERNAL_ERROR = 3
INTERRUPTED = 130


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
