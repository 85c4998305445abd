"""Special ordered sets as files list them: by names and weights, which give the order."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from efi.formats.source import BadLine, quoted
from efi.model.ordered_sets import SOS


class Member(NamedTuple):
    weight: float
    line: int
    column: str


class ListedSet(NamedTuple):
    type: int
    name: str
    members: list[Member]


def set_type(word: str, line: int) -> int:
    if word.upper() not in ("S1", "S2"):
        raise BadLine(line, f"a special ordered set must be of type S1 or S2, not {quoted(word)}")
    return int(word[1])


def ordered_sets(listed: Sequence[ListedSet], col_names: Sequence[str]) -> list[SOS]:
    index = {name: j for j, name in enumerate(col_names)} if listed else {}
    return [_ordered(each, index) for each in listed]


def _ordered(listed: ListedSet, index: dict[str, int]) -> SOS:
    title, seen = f"the set {quoted(listed.name)}" if listed.name else "the set", set()
    for weight, line, column in listed.members:
        if column not in index:
            raise BadLine(line, f"{title} lists {quoted(column)}, which is not a column of the model")
        if column in seen:
            raise BadLine(line, f"{title} lists {quoted(column)} twice")
        if not math.isfinite(weight):
            raise BadLine(line, f"the weight of {quoted(column)} in {title} is infinite")
        seen.add(column)
    members = sorted(listed.members)
    for one, other in pairwise(members):
        if one.weight == other.weight:
            pair = f"{quoted(one.column)} and {quoted(other.column)}"
            raise BadLine(other.line, f"{pair} have the same weight in {title}, so their order is open")
    return SOS(listed.type, [index[member.column] for member in members], listed.name)
