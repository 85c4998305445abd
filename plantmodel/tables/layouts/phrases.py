"""Looks a planner's phrase up in the vocabulary: a heading, a measure, or the name of a sheet."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from plantmodel.output.hints import nearest
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.words import BOM, Subject
from plantmodel.tables.schema import COORDINATES, TABLES, is_extra
from plantmodel.tables.text import fold

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_TOKEN = re.compile(r"[^\W\d_]+[23\u00b3]?(?![0-9])|[^\W\d_]+|[0-9]+s?|[%/$\u20ac\u00a3\u00a5\u20b9\u00a2]")
_UNIT_WORDS = {
    *words.MULTIPLES,
    *words.PLAIN_UNITS,
    *(
        word
        for kinds in (words.TIMES, words.SIZES, words.CURRENCIES)
        for row in kinds.values()
        for word in row
    ),
} - {"min"}
_HOW_OFTEN = ("daily", "weekly", "monthly", "quarterly", "yearly", "annual")
_LONGEST = 12  # words; more are a sentence


@lru_cache(4096)
def key(phrase: str) -> str:
    """What is left when case, spaces, punctuation and a plural s do not count."""
    return re.sub(r"[\W_]+", "", fold(phrase)).removesuffix("s")


@cache
def keys(phrases: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(key, phrases))


def tokens(phrase: str) -> list[str]:
    return _TOKEN.findall(re.sub(r"(?<=[0-9])[,.' ](?=000)", "", fold(phrase)))


def has_word(phrase: str, among: tuple[str, ...]) -> bool:
    return not keys(among).isdisjoint(map(key, tokens(phrase)))


def is_unit(phrase: str) -> bool:
    return not _UNIT_WORDS.isdisjoint(tokens(phrase))


def time_in(phrase: str) -> str:
    """The first unit of time that a phrase has, such as 'week', or else ""."""
    return next((time for word in tokens(phrase) for time, row in words.TIMES.items() if word in row), "")


def without_brackets(phrase: str) -> tuple[str, str]:
    """(what stands outside brackets, what stands inside)."""
    return " ".join(_BRACKETS.sub(" ", phrase).split()), " ".join(_BRACKETS.findall(phrase))


def with_units(phrase: str) -> Iterator[tuple[str, str]]:
    """Each way to take a phrase as (a key, a unit), the longest key first."""
    outside, unit = without_brackets(phrase)
    if unit and not is_unit(unit):
        yield key(phrase), ""
        yield key(unit + outside), ""  # Stock (opening)
    parts = tokens(outside)[:_LONGEST]
    if len(parts) > 1 and parts[0] in (*_HOW_OFTEN, "%"):
        first = parts.pop(0)
        unit = f"{unit} {first}" if first == "%" else f"{unit} per {first}"
    for end in range(len(parts), 0, -1):
        if parts[end - 1].isalnum() or end == 1:
            yield key("".join(parts[:end])), " ".join([*parts[end:], unit]).strip()
        if parts[end - 1] not in _UNIT_WORDS and parts[end - 2] not in ("per", "/"):
            return


def slip_of(written: str, choices: Sequence[str]) -> str | None:
    """The choice that differs from what was written as a slip of the fingers does."""
    swapped = (word for word in choices if sorted(fold(word)) == sorted(fold(written)))
    meant = next(swapped, None) or nearest(written, choices, cutoff=0.66 if len(written) == 3 else 0.8)
    return meant if meant and abs(len(meant) - len(written)) < 3 and fold(meant) != fold(written) else None


def table_of(form: str) -> str:
    return "technology" if form == BOM else form


@cache
def heading_words(form: str, quantity: str = "") -> dict[str, tuple[str, ...]]:
    """The phrases for each column of a table, the better ones first."""
    own, phrases = words.TABLE_HEADINGS.get(form, {}), {}
    for column in TABLES[table_of(form)].columns:
        general = (column, *words.HEADINGS.get(column, ()))
        special = (*own.get(column, ()), *(words.QUANTITY if column == quantity else ()))
        phrases[column] = (*special, *general) if form == BOM else (*general, *special)
    return phrases


@cache
def _ranks(form: str, quantity: str) -> dict[str, dict[str, int]]:
    ranks: dict[str, dict[str, int]] = {}
    for column, phrases in heading_words(form, quantity).items():
        for rank, phrase in enumerate(phrases):
            ranks.setdefault(key(phrase), {}).setdefault(column, rank)
    return ranks


def _is_speed(unit: str) -> bool:
    top, _, bottom = unit.replace("per", "/").partition("/")
    is_money = any(word in row for row in words.CURRENCIES.values() for word in tokens(top))
    return bool(time_in(bottom)) and not is_money


def meanings(phrase: str, form: str, quantity: str = "") -> tuple[dict[str, int], str]:
    """The columns that a phrase may stand for, each with its rank among that column's names, and its unit."""
    ranks, values = _ranks(form, quantity), TABLES[table_of(form)].values
    for word, unit in with_units(phrase):
        found = ranks.get(word, {})
        if unit and not without_brackets(phrase)[1]:  # 'Product weight' and 'Line hours' are no names
            found = {column: rank for column, rank in found.items() if column in values}
        if form == "equipment" and word in keys(words.RATES) and not _is_speed(unit):
            found = {}
        if form == "blends" and "%" in unit:
            found = {f"{column}_share" if column in ("min", "max") else column: 1 for column in found}
        if found:
            return found, unit
    parts = tokens(phrase)
    if parts and _UNIT_WORDS.issuperset(parts) and any(parts[0] in row for row in words.CURRENCIES.values()):
        return {column: 99 for column in ("price", "cost") if column in values}, phrase
    return {}, ""


@dataclass(frozen=True)
class Title:
    """The name of a sheet, taken apart."""

    subject: Subject
    own: bool = False  # the table's own name, and not a common one
    rest: str = ""  # such as Gary in 'Demand Gary'
    unit: str = ""


@cache
def sheet_words() -> dict[str, Subject]:
    common = {phrase: subject for subject, phrases in words.SHEETS.items() for phrase in phrases}
    return {name: Subject((name,), quantity="demand" * (name == "sell")) for name in TABLES} | common


@cache
def _subjects() -> dict[str, Subject]:
    return {key(phrase): subject for phrase, subject in sheet_words().items()}


def title_of(name: str) -> Title | None:
    """'sells' and 'lane' are no titles: they are near misses of the format's own names."""
    if name in TABLES:
        return Title(sheet_words()[name], own=True)
    if is_extra(name) or key(name) in keys(tuple(TABLES)) - keys(_common_names()):
        return None
    outside, unit = without_brackets(name)
    if not is_unit(unit):
        outside, unit = name, ""
    found = list(re.finditer(r"[^\W_]+", outside))[:_LONGEST]
    for size in range(len(found), 0, -1):
        for start in dict.fromkeys((0, len(found) - size)):
            first, last = found[start].start(), found[start + size - 1].end()
            if subject := _subjects().get(key(outside[first:last])):
                rest = f"{outside[:first]} {outside[last:]}".strip(" -_:,.()[]\u2013")
                return None if has_word(rest, words.STALE) else Title(subject, False, rest, unit)
    return None


@cache
def _common_names() -> tuple[str, ...]:
    return tuple(phrase for phrases in words.SHEETS.values() for phrase in phrases)


def is_total(name: str, beside: Collection[str] = ()) -> bool:
    """'Total', 'Total demand (t)', or 'Gary total' where Gary is one of the names `beside` it."""
    outside = without_brackets(fold(name))[0].strip(" :")
    if key(outside) in keys(words.SUMS):
        return True
    match = re.fullmatch(r"(?:grand |sub-?)?totals?\W+(?:for |of )?(.+)|(.+?)\W+(?:sub-?)?totals?", outside)
    rest = match and (match[1] or match[2])
    return bool(rest and (rest in beside or rest.isdigit() or is_unit(rest) or is_word(rest)))


def numbers_entries(heading: str) -> bool:
    """Order does, and Orders is a quantity."""
    return key(heading) in keys(words.ENTRIES) and not fold(heading).endswith("s")


def means_every(name: str) -> bool:
    return name == "*" or key(name) in keys(words.EVERY)


def is_word(phrase: str) -> bool:
    """Whether the vocabulary has it, for any table."""
    return any(word in _every_word() for word, _ in with_units(phrase))


@cache
def _every_word() -> frozenset[str]:
    """Without the coordinates: on any other sheet than the sites', x and Long are names like any other."""
    rows = (row for form in TABLES for name, row in heading_words(form).items() if name not in COORDINATES)
    return keys((*(word for row in rows for word in row), *sheet_words(), *words.EVERY))
