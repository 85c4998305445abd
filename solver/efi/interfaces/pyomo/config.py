"""The settings of the Pyomo solver, and their translation into efi's options."""

import ast
import re
import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from pyomo.common.config import Bool, ConfigValue, Path
from pyomo.contrib.solver.common.config import BranchAndBoundConfig

from efi.kernel.errors import InputError

LineWriter = Callable[[str], object]
WORDS = {"true": True, "on": True, "yes": True, "false": False, "off": False, "no": False, "none": None}
# What other solvers call efi's options, in lower case and without separators.
SPELLINGS = {
    spelling: name
    for name, spellings in {
        "time_limit": "timelimit",
        "gap": "mipgap miprelgap relgap ratiogap ratio miptolerancesmipgap limitsgap",
        "absolute_gap": "absgap mipabsgap mipgapabs absmipgap allowablegap "
        "miptolerancesabsmipgap limitsabsgap",
        "node_limit": "nodelimit maxnodes mipmaxnodes miplimitsnodes limitsnodes",
    }.items()
    for spelling in spellings.split()
}


class EfiConfig(BranchAndBoundConfig):
    def __init__(self, *args: Any, **keywords: Any) -> None:
        super().__init__(*args, **keywords)
        self.declare("warmstart", ConfigValue(True, Bool, "Start from the basis of the last solve."))
        self.declare("warmstart_discrete_vars", ConfigValue(False, Bool, "Start a search from the values."))
        self.declare("logfile", ConfigValue(None, Path(), "Write the log to this file."))

    def __reduce__(self) -> tuple[Any, ...]:
        return _config_with, (self.portable(),)

    def portable(self) -> dict[str, Any]:
        """The settings that can be pickled: open streams cannot, so `tee` becomes on or off."""
        return {**self.value(), "tee": bool(self.tee), "timer": None}


def _config_with(settings: dict[str, Any]) -> EfiConfig:
    return EfiConfig().set_value(settings)


def efi_options(config: EfiConfig) -> dict[str, Any]:
    """The keywords of `efi.solve` that the settings stand for."""
    general = {name: config[name] for name in ("time_limit", "threads", "rel_gap", "abs_gap")}
    return parsed_options(general) | parsed_options(config.solver_options)


def parsed_options(options: Mapping[str, Any] | str | None) -> dict[str, Any]:
    """Options from a mapping or from "name=value name=value". An option set to None counts as not given."""
    if options is None:
        return {}
    if isinstance(options, str):
        options = _split(options)
    if not hasattr(options, "items"):
        raise InputError(f"options must be a dictionary or a string, not {type(options).__name__}")
    parsed = {
        _own_name(name): _typed(value) if isinstance(value, str) else value
        for name, value in options.items()
        if value is not None
    }
    if not (type(threads := parsed.get("threads")) is int and threads > 0):
        parsed.pop("threads", None)  # other solvers say "you choose" by 0, -1 or a word
    if isinstance(nodes := parsed.get("node_limit"), float) and nodes.is_integer():
        parsed["node_limit"] = int(nodes)  # Gurobi's is a float
    return parsed


def _own_name(name: str) -> str:
    return SPELLINGS.get(re.sub("[_ ./]", "", str(name).lower()), name)


def _split(text: str) -> dict[str, str]:
    try:
        words = shlex.split(text)
        if len(words) == 1 and text.strip()[0] in "'\"":  # `pyomo solve` can leave quotes around the whole
            words = shlex.split(words[0])
        return dict(word.split("=", 1) for word in words)
    except ValueError:
        raise InputError(f"options must have the form 'name=value name=value', not {text!r}") from None


def _typed(text: str) -> Any:
    """Command lines and configuration files give every value as text."""
    with suppress(ValueError, SyntaxError, TypeError):
        return ast.literal_eval(text)
    return WORDS.get(text.lower(), text)


@contextmanager
def log_writers(streams: Sequence[Any], logfile: Any) -> Iterator[list[LineWriter]]:
    """A writer for each destination. The log is written directly: no output of the process is captured."""
    if logfile is None:
        yield [_writer(stream) for stream in streams]
        return
    try:
        file = open(logfile, "w", encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot write the log to {logfile}: {error.strerror}") from None
    with file:
        yield [_writer(stream) for stream in (*streams, file)]


def _writer(stream: Any) -> LineWriter:
    def write(line: str) -> None:
        stream.write(line + "\n")  # in one piece, so that lines from several threads stay whole
        stream.flush()

    return write
