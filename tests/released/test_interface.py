"""Every call and command that a release accepted is still accepted."""

import dataclasses
import enum
import json
from pathlib import Path
from typing import NamedTuple

import pytest

import efi
from released import interface

RECORDS = sorted((Path(__file__).parents[1] / "fixtures").glob("*/interface.json"))


@pytest.fixture(scope="module")
def present():
    return interface.describe(inherited=True)


@pytest.fixture(params=RECORDS, ids=lambda path: path.parent.name)
def released(request):
    return json.loads(request.param.read_text("utf-8"))


def test_there_is_a_record():
    assert RECORDS


def test_nothing_released_is_broken(released, present):
    assert interface.breaks(released, present) == []


def test_the_released_options_are_still_keywords_of_a_solve(released):
    """No signature shows what `**options` takes."""
    defaults = {each["name"]: each["default"] for each in released["efi.Options"]["parameters"]}
    lp = efi.LinearProgram([1], [[2]], 6, None, 0, None)
    solutions = (
        efi.solve(lp, **defaults),
        efi.Solver(**defaults).solve(lp),
        efi.Solver().solve(lp, **defaults),
    )
    assert [solution.objective for solution in solutions] == pytest.approx([3, 3, 3])


def breaks_of(function):
    old = interface.of_function(lambda lp, basis=None, *, exact=False, **options: None)
    found = interface.breaks({"f": old | {"keywords": ["log"]}}, {"f": interface.of_function(function)})
    return [fault.removeprefix("f: ") for fault in found]


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (lambda lp, start=None, *, exact=False, **options: 0, "basis is gone"),
        (lambda lp, new=0, basis=None, *, exact=False, **options: 0, "basis has moved from position 1 to 2"),
        (lambda lp, basis, *, exact=False, **options: 0, "basis is now required"),
        (lambda lp, basis=None, *, new, exact=False, **options: 0, "new is new and required"),
        (lambda lp, basis=None, *, exact=True, **options: 0, "exact defaults to True, not False"),
        (lambda lp, basis=None, **options: 0, "exact is gone"),
        (lambda lp, basis=None, *, exact=False, trace=False: 0, "log is gone from **options"),
        (
            lambda lp, *, basis=None, exact=False, **options: 0,
            "basis is keyword_only, not positional_or_keyword",
        ),
        (
            lambda lp, /, basis=None, *, exact=False, **options: 0,
            "lp is positional_only, not positional_or_keyword",
        ),
    ],
)
def test_a_broken_signature_is_caught(function, fault):
    assert breaks_of(function) == [fault]


@pytest.mark.parametrize(
    "function",
    [
        lambda lp, basis=None, new=0, *, newer=0, exact=False, **keywords: 0,
        lambda lp, basis=None, *, exact=False, log=False: 0,
        lambda lp=None, basis=None, exact=False, **options: 0,
    ],
)
def test_a_wider_signature_is_no_break(function):
    assert breaks_of(function) == []


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (enum.IntEnum("C", {"a": 0}), enum.IntEnum("C", {"a": 1}), "C.a: value 1, not 0"),
        (
            type("C", (ValueError,), {}),
            type("C", (Exception,), {}),
            "C: ValueError is no longer among its bases",
        ),
        (dataclasses.make_dataclass("C", "ab"), dataclasses.make_dataclass("C", "a"), "C.b: is gone"),
        (
            type("C", (), {"a": lambda _: 0}),
            type("C", (), {"a": property()}),
            "C.a: is 'attribute', not 'method'",
        ),
        (
            NamedTuple("C", [("a", int)]),
            NamedTuple("C", [("a", int), ("b", int)]),
            "C: unpacks to ['a', 'b'], not ['a']",
        ),
    ],
)
def test_a_broken_class_is_caught(old, new, fault):
    assert fault in interface.breaks(*(interface.of_class("C", cls, inherited=True) for cls in (old, new)))
