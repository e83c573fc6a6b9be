"""Numbers and dates as a report prints them, in the language being spoken."""

import math
from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_UP, Decimal
from numbers import Real
from typing import Any

from reportgen.words.language import spoken
from reportgen.words.messages import Millions, _n, say, worded
from reportgen.words.terms import term

ABSENT = "–"
LEAST_P = 0.001  # a smaller p-value is printed as under this


def is_absent(value: Any) -> bool:
    """Whether there is no value to print."""
    return value is None or (isinstance(value, Real) and not math.isfinite(value))


def num(value: float | None, digits: int = 0) -> str:
    """A number with fixed decimals, thousands marked, and a true minus sign."""
    if value is None or is_absent(value):
        return ABSENT
    return _signed(f"{_rounded(value, digits):,.{max(digits, 0)}f}")


def _rounded(value: float, digits: int) -> Decimal:
    exact = Decimal(f"{value:.12g}")
    return exact.scaleb(digits).to_integral_value(ROUND_HALF_UP).scaleb(-digits) + 0


def _decimals(values: Iterable[float], figures: int) -> int:
    largest = max(map(abs, values))
    return figures - 1 - math.floor(math.log10(largest)) if largest > 1e-7 else 0


def as_printed(values: Sequence[float], figures: int = 3) -> list[float]:
    """Numbers as `span` rounds them, for a judgement that must agree with what the reader sees."""
    return [float(_rounded(value, _decimals(values, figures))) for value in values]


def _signed(number: str) -> str:
    return spoken().digits(number).replace("-", "−")


def sig(value: float | None, figures: int = 3) -> str:
    """A number to some significant figures."""
    if value is None or is_absent(value):
        return ABSENT
    if abs(value) < 1e-7:
        return "0"
    return num(value, figures - 1 - math.floor(math.log10(abs(float(f"{value:.{figures}g}")))))


def ends(interval: Any) -> tuple[float, float]:
    """The limits of an interval, or a pair as it is."""
    return (interval.low, interval.high) if hasattr(interval, "low") else tuple(interval)


def span(interval: Any, figures: int = 3) -> str:
    """An interval or a pair, with both ends to the same decimals; or unrounded, for 0 figures."""
    low, high = ends(interval)
    if not figures:
        return _from_to(exact(low), exact(high))
    digits = _decimals((low, high), figures)
    return _from_to(num(low, digits), num(high, digits))


def extent(interval: Any, figures: int = 3) -> str:
    """As `span`, but one number where both ends would print alike."""
    low, high = (sig(end, figures) for end in ends(interval))
    return low if low == high else span(interval, figures)


def band(interval: Any, digits: int) -> str:
    """An interval or a pair, with fixed decimals."""
    return _from_to(*(num(end, digits) for end in ends(interval)))


def _from_to(low: str, high: str) -> str:
    return say("{low} to {high}", low=low, high=high)


def exact(value: float | None) -> str:
    """A setting or a class limit, without trailing zeros."""
    return ABSENT if is_absent(value) else _signed(f"{float(f'{value:.7g}'):,.15g}")


def pct(share: float | None, digits: int = 0) -> str:
    """A fraction as a percentage that never rounds to none or all."""
    if share is None or is_absent(share):
        return ABSENT
    step, percent = 10.0**-digits, spoken().percent
    if 1e-9 < share * 100 < step / 2:
        return f"<{percent(num(step, digits))}"
    if 1e-9 < 100 - share * 100 <= step / 2:
        return f">{percent(num(100 - step, digits))}"
    return percent(num(share * 100, digits))


def pct_in_words(share: float) -> str:
    """The same for the middle of a sentence: over 99%, where a table has >99%."""
    text = pct(share)
    if text.startswith(">"):
        return say("over {percentage}", percentage=text[1:])
    return say("under {percentage}", percentage=text[1:]) if text.startswith("<") else text


def pct_span(shares: Iterable[float]) -> str:
    """The range of two fractions, or one percentage where they round to the same."""
    low, high = map(pct, shares)
    return low if low == high else _from_to(low, high)


def rate(share: float) -> str:
    """A setting given as a fraction, as a percentage."""
    return spoken().percent(exact(share * 100))


def p_value(value: float | None) -> str:
    """A p-value with its relation, as in "p = 0.071"."""
    if value is not None and value < LEAST_P:
        return f"p\xa0<\xa0{exact(LEAST_P)}"
    return f"p\xa0=\xa0{sig(value, 2)}"


def large(value: float | None) -> str:
    """A sum of money in millions or billions."""
    if value is None or abs(value) < 0.9995e6:
        return sig(value)
    if abs(value) < 0.9995e9:
        return Millions(say("{amount} million", amount=sig(value / 1e6)))
    return Millions(say("{amount} billion", amount=sig(value / 1e9)))


def before_unit(number: str, unit: str) -> str:
    """A printed number as it stands before its unit, outside a sentence."""
    return number.before_a_noun(spoken(), unit) if unit and isinstance(number, Millions) else number


def date(value: Any) -> str:
    """A date, as in 5 June 2025."""
    return spoken().date(value)


def compass(point: str) -> str:
    """A compass point in words: NNW is north-north-west."""
    return worded(term(point, "compass"))


def listed(items: Iterable[Any], last: str = "and") -> str:
    """Items as in a sentence: a, b and c."""
    words = [str(worded(item)) for item in items]
    if last not in ("and", "or") and len(words) > 1:  # a user's template may bring its own word
        return f"{', '.join(words[:-1])} {last} {words[-1]}"
    return spoken().listed(words, last)


def duration(hours: float) -> str:
    """A length of time in the unit that suits it."""
    for size, digits in ((8766, int(hours < 100 * 8766)), (24, 0), (1, 1), (1 / 60, 0)):
        if hours >= 0.96 * size or size < 1:
            amount = num(hours / size, digits).removesuffix(spoken().digits(".0"))
            break
    count = 1 if amount == "1" else max(hours / size, 2)
    units = {
        8766: _n("{amount} year", "{amount} years", count, amount=amount),
        24: _n("{amount} day", "{amount} days", count, amount=amount),
        1: _n("{amount} hour", "{amount} hours", count, amount=amount),
        1 / 60: _n("{amount} minute", "{amount} minutes", count, amount=amount),
    }
    return worded(units[size])


def days(count: float) -> str:
    """A whole number of days."""
    return worded(_n("{count} day", "{count} days", count))


def hours(count: float) -> str:
    """A whole number of hours."""
    return worded(_n("{count} hour", "{count} hours", count))


def joined(items: Iterable[Any], mark: str) -> str:
    """Items with a mark between them. Empty ones are left out."""
    return mark.join(str(worded(item)) for item in items if item)


def sentences(items: Iterable[Any]) -> str:
    """Whole sentences, one after another. Empty ones are left out."""
    return joined(items, " ")
