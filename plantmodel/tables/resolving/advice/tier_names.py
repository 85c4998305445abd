"""What an offer's name says of its place among price tiers: 'first 100', 'tier 2', 'Acme bulk'."""

import re
from functools import lru_cache
from math import inf, nan
from typing import NamedTuple

from plantmodel.tables.resolving.advice.review import LONGEST_NAME, words_of

FIRST = 1
_QUANTITY = r"\d+(?:[,.' ]\d{3})*k?"
_RANGE = rf"({_QUANTITY}) ?(?:-|\N{{EN DASH}}|to) ?{_QUANTITY}"
_TIER = "(?:tier|band|block|step|bracket|break|tranche|level)"
_ORDINALS = {"first": 1, "1st": 1, "second": 2, "2nd": 2, "third": 3, "3rd": 3, "a": 1, "b": 2, "c": 3}
# Patterns with the turn of such a tier, or None where the name gives it.
_TURNS = (
    (rf"\b{_TIER} ?(\d+|[abc])\b|\b(first|second|third|1st|2nd|3rd)(?: {_TIER}\b|$)", None),
    (rf"(?:\b(?:first|1st|up ?to|under|below|less than)|<=?|≤) ?{_QUANTITY}", FIRST),
    (rf"(?:\b(?:over|above|beyond|after|from|more than|at least)|>=?|≥) ?({_QUANTITY})", None),
    (rf"({_QUANTITY}) ?[a-z]* ?(?:\+|plus\b|(?:or|and) (?:more|over|above|up)\b)", None),
    (_RANGE, None),
    (rf"\b(?:next|second|2nd) ?{_QUANTITY}", FIRST + 1),
    (r"\b(?:rest|remainder|thereafter|beyond|over|above)\b", inf),
)
_HINT = re.compile(
    r"\b(?:bulk|volume|quantity|discount(?:ed)?|rebated?|bonus|extra|additional|large(?=$| order| lot))\b"
)
_FILLER = re.compile(
    r"list|base|basic|standard|regular|normal|full|small|price|rate|tier|order|lot|the|that|of|"
    r"units?|pcs|pieces|t|tons?|tonnes?|kg|lbs?|l|[kmg]wh"
)


class Tier(NamedTuple):
    trader: frozenset[str]  # the words that say nothing of quantity
    turn: float  # larger for a tier that comes later; NaN if the name does not say
    is_range: bool  # as is '101-500', but also many an order number
    hinted: bool  # by a word such as 'bulk', which may also be a limited bargain
    quantity: float  # the last number in the name, or NaN


@lru_cache(maxsize=1)  # each case of a plant has the same offers
def read_tiers(offers: tuple[str, ...]) -> tuple[Tier, ...]:
    return tuple(map(_read_tier, offers))


def _read_tier(name: str) -> Tier:
    rest, turn, is_range = re.sub(r"_|(?<=[a-z])-", " ", name[:LONGEST_NAME].casefold()), nan, False
    quantities = re.findall(_QUANTITY, rest)
    for pattern, fixed in _TURNS:
        if match := re.search(pattern, rest):
            turn = fixed or _number(next(filter(None, match.groups())))
            rest, is_range = rest.replace(match[0], " "), pattern == _RANGE
            break
    trader = frozenset(word for word in words_of(_HINT.sub(" ", rest)) if not _FILLER.fullmatch(word))
    quantity = _number(quantities[-1]) if quantities else nan
    return Tier(trader, turn, is_range, bool(_HINT.search(rest)), quantity)


def _number(text: str) -> float:
    return _ORDINALS.get(text) or float(re.sub(r"\D", "", text.replace("k", "000")))
