"""The lines of an SOS or SETS section, in the dialects of CPLEX, Gurobi, SCIP, CBC, Xpress and lp_solve.

heading    S1 or S2   [SOS]   [set]   [priority]
member     [set]   column weight   [column weight]      or   column:weight      or   column
"""

import math
import re
from collections.abc import Collection, Sequence

from efi.formats.sets import ListedSet, Member, set_type
from efi.formats.source import BadLine, quoted

SetLine = tuple[int, int, list[str]]  # its number, its indent and its fields
_TYPE = re.compile(r"[Ss]\d")
_NUMBER = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?|inf(?:inity)?)", re.IGNORECASE | re.ASCII)


def listed_sets(lines: Sequence[SetLine], col_names: Sequence[str]) -> list[ListedSet]:
    columns = set(col_names) if lines else set()
    sets: list[ListedSet] = []
    heading_indent = member_indent = 0
    for line, indent, fields in lines:
        pairs = _pairs(fields, sets[-1].name, columns) if sets else []
        is_heading = bool(_TYPE.fullmatch(fields[0]))
        if is_heading and pairs and all(column in columns for column, _ in pairs):
            # A column or a set is called S1, so only the indent tells a heading from a member.
            if member_indent <= heading_indent == indent:
                raise BadLine(
                    line, f"{quoted(fields[0])} may open a set or list a member: indent the members"
                )
            is_heading = indent <= heading_indent
        if is_heading:
            sets.append(_opened(line, fields))
            heading_indent = indent
        elif pairs:
            _add_members(sets[-1].members, line, pairs)
            member_indent = indent
        else:
            wanted = "a column and its weight" if sets else "S1 or S2 and the name of a set"
            raise BadLine(line, f"expected {wanted}, not {quoted(' '.join(fields))}")
    return [each._replace(members=_weighted(each.members)) for each in sets]


def _opened(line: int, fields: list[str]) -> ListedSet:
    kind, *rest = fields
    if len(rest) > 1 and rest[0].upper() == "SOS" and (len(rest) > 2 or not _NUMBER.fullmatch(rest[1])):
        del rest[0]
    if len(rest) > 2 or not all(map(_NUMBER.fullmatch, rest[1:])):
        raise BadLine(line, f"expected S1 or S2, a set's name and a priority, not {quoted(' '.join(fields))}")
    return ListedSet(set_type(kind, line), rest[0] if rest else "", [])


def _pairs(fields: list[str], name: str, columns: Collection[str]) -> list[tuple[str, str]]:
    """Each column with its weight, which is empty if there is none. No pair if the line lists no member."""
    if ":" in fields[-1] and fields[-1] not in columns:
        fields = [*fields[:-1], *fields[-1].rsplit(":", 1)]
    if len(fields) == 1:
        return [(fields[0], "")]
    if len(fields) % 2 and fields[0] == name:
        fields = fields[1:]
    if len(fields) % 2 or not all(map(_NUMBER.fullmatch, fields[1::2])):
        return []
    return list(zip(fields[::2], fields[1::2], strict=True))


def _add_members(members: list[Member], line: int, pairs: list[tuple[str, str]]) -> None:
    for column, weight in pairs:
        members.append(Member(float(weight.lower().replace("d", "e") or "nan"), line, column))


def _weighted(members: list[Member]) -> list[Member]:
    """A set with no weight at all is in the order of the file."""
    bare = [member for member in members if math.isnan(member.weight)]
    if 0 < len(bare) < len(members):
        raise BadLine(bare[0].line, f"{quoted(bare[0].column)} has no weight, though others in its set do")
    return [member._replace(weight=k) for k, member in enumerate(members)] if bare else members
