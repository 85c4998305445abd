"""Offers whose names differ by a slip of the pen. No list defines offers, so each spelling is a new tier."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import combinations

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.advice.review import LONGEST_NAME, Review, first_of_each, warn
from plantmodel.tables.resolving.indexing import group

_WORD = re.compile(r"[^\W\d_]+|\d+|[<>≤≥+]")
_PADDING = re.compile(r"the|market|mkt|price|offer|sales?|purchases?|inc|ltd|llc|plc|gmbh|co|corp")
_MOST_SPELLINGS = 10  # of one name
_SHORTEST_WORD = 4  # in shorter ones, as in 'grade B', one letter is the whole difference


class Likeness(Enum):
    PADDING = auto()  # 'spot.' and 'Spot market'
    LETTER = auto()  # 'sopt'
    LONGER = auto()  # 'spot June', which is the first of its pair


Pair = tuple[int, int, Likeness]


def advise(review: Review) -> None:
    pairs = _pairs(review.names.of["offer"])
    for name, price in (("buy", "price"), ("sell", "price"), ("expansion", "cost")) if pairs else ():
        _strays(review, name, price, pairs)


@lru_cache(maxsize=1)  # each case of a plant has the same offers
def _pairs(offers: tuple[str, ...]) -> tuple[Pair, ...]:
    return tuple(_similar(offers))


def _similar(offers: Sequence[str]) -> Iterator[Pair]:
    spelt: dict[str, list[int]] = defaultdict(list)
    spellings = [_plain_words(offer) for offer in offers]
    for code, words in enumerate(spellings):
        spelt[_joined(words)].append(code)
    for codes in spelt.values():
        yield from ((*pair, Likeness.PADDING) for pair in combinations(codes[:_MOST_SPELLINGS], 2))
    wild: dict[str, int] = {}
    for code, words in enumerate(spellings):
        for nth, word in enumerate(words):
            if nth and not word.isdigit():
                yield from ((code, other, Likeness.LONGER) for other in spelt.get(_joined(words[:nth]), []))
            for slip in _slips(word):
                key = _joined([*words[:nth], slip, *words[nth + 1 :]])
                others = [wild.setdefault(key, code)] if "?" in slip else spelt.get(key, [])
                yield from ((code, other, Likeness.LETTER) for other in others if other != code)


def _plain_words(offer: str) -> list[str]:
    words = _WORD.findall(offer.casefold()) if len(offer) <= LONGEST_NAME else []
    return [word for word in words if not _PADDING.fullmatch(word)] or words or [offer]


def _joined(words: list[str]) -> str:
    """Without spaces, but so that 1-15 is not 11-5."""
    return "".join(f"[{word}]" if word.isdigit() else word for word in words)


@lru_cache
def _slips(word: str) -> list[str]:
    """With a letter dropped, two swapped, or one replaced by '?'. A first or last letter may be a label."""
    if not _SHORTEST_WORD <= len(word) <= LONGEST_NAME or not word.isalpha():
        return []
    dropped = [word[:k] + word[k + 1 :] for k in range(len(word))]
    swapped = [word[:k] + word[k + 1] + word[k] + word[k + 2 :] for k in range(len(word) - 1)]
    return [*dropped, *swapped, *(f"{word[:k]}?{word[k + 1 :]}" for k in range(1, len(word) - 1))]


def _strays(review: Review, name: str, price: str, pairs: Sequence[Pair]) -> None:
    table, grid, labels = review.tables[name], review.grids[name], review.names.of["offer"]
    key = next(iter(grid.places))
    tier, first = group(grid["offer"], grid[key])
    offer, periods = grid["offer"][first], grid.exists[first]
    cells = np.bincount(tier, grid.exists.sum(axis=1))
    given = [np.bincount(tier, (grid.origin[column] >= 0).any(axis=1)) > 0 for column in (price, "max")]
    figures = np.sum(given, axis=0)
    tiers: dict[int, dict[int, int]] = defaultdict(dict)  # of each offer, by item
    for number, item in enumerate(grid[key][first]):
        tiers[offer[number]][item] = number

    meant = {}
    for one, other, likeness in pairs:
        for item in tiers[one].keys() & tiers[other].keys():
            both = tiers[one][item], tiers[other][item]
            usual, stray = sorted(both, key=lambda k: (-cells[k], -figures[k], k))
            narrower, poorer = cells[stray] < cells[usual], figures[stray] < figures[usual]
            # Miller and Muller, each given in full, are two customers, as are Acme and Acme East.
            if likeness is Likeness.LETTER:
                is_slip = narrower or poorer or (periods[usual] != periods[stray]).any()
            else:
                is_slip = likeness is Likeness.PADDING or (narrower and poorer and offer[stray] == one)
            if is_slip:
                meant[item, offer[stray]] = labels[offer[usual]]
    if meant:
        _warn_of(table, key, meant)


def _warn_of(table: Table, key: str, meant: dict[tuple[int, int], str]) -> None:
    written = list(zip(table.codes[key].tolist(), table.codes["offer"].tolist(), strict=True))

    def say(row: int) -> str:
        return (
            f"{quoted(table['offer'][row])} is an offer of its own, on top of {quoted(meant[written[row]])}: "
            "if they are one, spell them alike; if not, give them names that differ more"
        )

    strays = np.array([names in meant for names in written])
    warn(table, first_of_each(strays, table.codes[key], table.codes["offer"]), "offer", say)
