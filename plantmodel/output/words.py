"""Numbers and lists as a planner reads them."""

import math
from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, Context

_MOST_DECIMALS = 6


def number(value: float | None, digits: int = 4) -> str:
    """All the whole part and at least `digits` significant digits: 1,234,568 and 12.35 and 0.001235."""
    if value is None or math.isnan(value):
        return ""
    if math.isinf(value):
        return "no limit"
    if value == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(value)))
    if not -6 <= magnitude < 15:
        return f"{value:.{digits}g}"
    text = f"{value:,.{max(0, digits - 1 - magnitude)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def money(value: float | None, currency: str, digits: int = 4) -> str:
    """'$1,250' with a sign of currency, and '1,250 EUR' with a word."""
    figure = number(value, digits)
    if len(currency) == 1 and not currency.isalpha():
        return f"-{currency}{figure[1:]}" if figure.startswith("-") else currency + figure
    return f"{figure} {currency}".rstrip()


def in_currency(heading: str, currency: str) -> str:
    return f"{heading} ({currency})" if currency else heading


def percent(fraction: float) -> str:
    return "" if math.isnan(fraction) else f"{number(100 * fraction, 3)}%"


def percent_at_most(fraction: float) -> str:
    """Rounded up to two digits, so that "within 1.3%" is true."""
    ceiling = Context(prec=2, rounding=ROUND_CEILING).create_decimal(f"{100 * fraction:.12g}")
    return f"{number(float(ceiling))}%"


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= size:
            return f"{number(seconds / size, 3)} {unit}"
    return f"{number(seconds * 1e6, 3)} µs"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 4) -> str:
    """'a, b and c', or 'a, b, c and 9 more'."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return " and ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else "".join(names)


def column_of_numbers(values: Iterable[float], digits: int = 4) -> list[str]:
    """With the same decimals throughout, so that they line up: enough for `digits` of the largest."""
    values = list(values)
    sizes = [abs(value) for value in values if math.isfinite(value) and value]
    decimals = max(0, digits - 1 - math.floor(math.log10(max(sizes, default=10**digits))))
    return [
        f"{value:,.{decimals}f}" if value == 0 or 10**-decimals <= abs(value) < math.inf else number(value, 2)
        for value in values
    ]


def aligned(values: Iterable[float], digits: int = 4) -> list[str]:
    """In one format: the fewest decimals that give even the smallest its `digits`."""
    values = [float(value) for value in values]
    sizes = [abs(value) for value in values if math.isfinite(value) and value]
    decimals = min(_MOST_DECIMALS, max(0, digits - 1 - math.floor(math.log10(min(sizes, default=1)))))
    while decimals and all(round(size, decimals - 1) == round(size, decimals) for size in sizes):
        decimals -= 1
    return [
        f"{value + 0.0:,.{decimals}f}"
        if value == 0 or 0 < abs(round(value, decimals)) < math.inf
        else number(value)
        for value in values
    ]


def clipped(name: str, letters: int) -> str:
    return name if len(name) <= letters else name[: letters - 1] + "…"
