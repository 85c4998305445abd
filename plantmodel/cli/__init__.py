"""The `plantmodel` command: one module for each subcommand.

These modules import numpy, pandas and the solver only inside their functions, to keep `--help` quick.
"""

import os
import sys
import warnings
from collections.abc import Sequence

from efi import InputError
from plantmodel.cli.console import BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, tell


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. Whatever goes wrong becomes a message on standard error."""
    try:
        from plantmodel.cli.app import app

        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):  # a name that the terminal cannot show is no reason to fail
                stream.reconfigure(errors="backslashreplace")
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: tell(f"warning: {message}")
            app(arguments, prog_name="plantmodel")
    except SystemExit as end:
        status = int(end.code or 0)
        return _fail("interrupted", status) if status == INTERRUPTED else status
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except (InputError, OSError) as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except MemoryError:
        return _fail("error: there is not enough memory for this model", BAD_INPUT)
    except Exception as error:
        if os.environ.get("PLANTMODEL_TRACEBACK"):
            raise
        hint = "set PLANTMODEL_TRACEBACK=1 to see where"
        return _fail(f"internal error: {type(error).__name__}: {error} ({hint})", INTERNAL_ERROR)
    return 0


def _fail(message: str, status: int) -> int:
    tell(message)
    return status
