"""From the words of a command to a plant, an LP or a solver's options."""

from __future__ import annotations

import json
from dataclasses import fields
from pathlib import Path
from typing import Any

import efi
import plantmodel
from efi import InputError
from plantmodel.cli.console import tell
from plantmodel.output.hints import suggestion
from plantmodel.tables.limits import check_size


def is_program_file(model: str) -> bool:
    return model.lower().removesuffix(".gz").endswith((".mps", ".lp")) and not Path(model).is_dir()


def read_program(model: str, sites: int = 1, periods: int = 1) -> efi.LinearProgram:
    if (sites, periods) != (1, 1):
        raise InputError(f"--sites and --periods copy plant tables, and {model} is an LP file")
    return efi.read(model)


def refuse_program_file(model: str) -> None:
    if is_program_file(model):
        raise InputError(f"this command needs plant tables, and {model} is an LP file")


def load_plant(model: str) -> plantmodel.Plant:
    """The plant as it is written, with its warnings shown."""
    refuse_program_file(model)
    plant = plantmodel.load(model)
    for problem in plant.warnings:
        tell(f"warning: {problem}")
    return plant


def read_plant(
    model: str, sites: int, periods: int, seed: int, network: str, periods_per_year: int
) -> plantmodel.Plant:
    check_size(max(sites, 1) * periods, "copies of the plant")  # before any time goes on loading pandas
    return plantmodel.replicate(
        load_plant(model), sites, periods, seed=seed, network=network, periods_per_year=periods_per_year
    )


def pairs(words: list[str] | None, option: str) -> dict[str, str]:
    found = {}
    for word in words or ():
        name, equals, value = (part.strip() for part in word.partition("="))
        if not (name and equals and value):
            raise InputError(f"{option} takes NAME=VALUE, not {word!r}")
        found[name] = value
    return found


def solver_options(settings: list[str] | None, **named: Any) -> dict[str, Any]:
    """Each `--option NAME=VALUE`, and those named options that were given."""
    options = {name: _typed(value) for name, value in pairs(settings, "--option").items()}
    known = [option.name for option in fields(efi.Options)]
    for name in options:
        if name not in known:  # it might else be taken for an argument of our own functions
            raise InputError(f"efi has no option {name!r}; {suggestion(name, known, 'options')}")
    efi.Options(**options)  # checks the values
    given = {name: value for name, value in named.items() if value is not None and value is not False}
    if given.get("gap", 0) >= 1:  # which was surely meant as a percentage
        raise InputError(f"--gap is a share below 1: for {given['gap']:g}%, write {given['gap'] / 100:g}")
    return options | given


def _typed(text: str) -> Any:
    try:
        return json.loads(text.lower())  # numbers, true, false and lists
    except ValueError:
        return text
