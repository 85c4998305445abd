"""Messages about a name that is not known, with the one that may have been meant."""

from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from itertools import islice

MOST_CANDIDATES = 2000  # searched for a nearest match


def quoted(text: object) -> str:
    text = str(text)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    spellings = {candidate.casefold()[:60]: candidate for candidate in islice(known, MOST_CANDIDATES)}
    matches = get_close_matches(name.casefold()[:60], spellings, n=1, cutoff=cutoff)
    return spellings[matches[0]] if matches else None


def suggestion(name: str, known: Collection[str], plural: str) -> str:
    match = nearest(name, known)
    return f"did you mean {match!r}?" if match else f"the {plural} are {', '.join(known)}"


def unknown(kind: str, name: str, known: Sequence[str], advice: str = "") -> str:
    """'unknown site ...', with the nearest match or else the choices."""
    opening = f"unknown {kind} {quoted(name)}"
    if match := nearest(name, known):
        return f"{opening}; did you mean {quoted(match)}?"
    choices = ", ".join(known[:20]) + (", ..." if len(known) > 20 else "")
    return "; ".join(part for part in (opening, choices and f"the choices are {choices}", advice) if part)
