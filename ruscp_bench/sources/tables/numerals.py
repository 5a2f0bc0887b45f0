"""Numbers as people type them: decimal commas, grouped thousands, percentages and currency signs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ruscp_bench.problem.arrays import Floats

#: Patterns of a number that float() reads, and of those among them that could be thousands, as 1.234 could.
UNGROUPED = r"[+-]?(?:\d{1,99}(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d\d?)?"
GROUPED = r"[+-]?[1-9]\d{0,2}\.\d{3}"
_UNGROUPED, _GROUPED = re.compile(UNGROUPED, re.ASCII), re.compile(GROUPED, re.ASCII)
_PLAIN = re.compile(f"(?!{GROUPED}$){UNGROUPED}", re.ASCII)

_TO_ASCII = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'", "\u2212": "-"})
# The full-width digits and signs of East Asian keyboards.
_TO_ASCII |= {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)}
_NUMERAL = re.compile(
    r"(?P<sign>[+-]?)(?P<before>[$€£¥]?) ?(?P<digits>[\d.,](?:[\d.,' ]*[\d.,])?)"
    r"(?:[eE](?P<power>[+-]?\d{1,4}))? ?(?P<after>[%$€£¥]?)",
    re.ASCII,
)
_FORMS = {
    mark: re.compile(
        rf"(?P<integer>\d*|[1-9]\d{{0,2}}(?P<group>[{other}' ])(?:\d{{2,3}}(?P=group))*\d{{3}})"
        rf"(?:[{mark}](?P<part>\d*))?"
    )
    for mark, other in (".,", ",.")
}


@dataclass(frozen=True)
class Numeral:
    """What a text means with a decimal point and with a decimal comma; None where it means nothing."""

    with_point: float | None
    with_comma: float | None
    unit: str = ""

    @property
    def is_unreadable(self) -> bool:
        return self.with_point is None and self.with_comma is None


def plain_values(cells: Sequence[object], decimal_point: bool = False) -> Floats:
    """The cells that need no interpretation, which in a clean file is all of them; NaN for the others.

    With `decimal_point`, that includes 1.234.
    """
    plain = (_UNGROUPED if decimal_point else _PLAIN).fullmatch
    texts = (cell if isinstance(cell, str) and plain(cell) else "nan" for cell in cells)
    return np.fromiter(map(float, texts), np.float64, len(cells))


def parse(text: str, percent: bool = False) -> Numeral:
    """Read a cell both ways. `percent` says that its column holds percentages, marked or not."""
    match = _NUMERAL.fullmatch(text.translate(_TO_ASCII)) if len(text) < 400 else None
    if not match or (match["before"] and match["after"]):
        return Numeral(None, None)
    unit = match["before"] or match["after"]
    # Shifting the exponent, not dividing, makes 7% the very float that 0.07 is.
    power = int(match["power"] or 0) - (2 if percent or unit == "%" else 0)
    point, comma = (_value(match["sign"], match["digits"], mark, power) for mark in ".,")
    return Numeral(point, comma, unit)


def shows(mark: str, text: str) -> bool:
    """Whether `text` can only be a number whose decimal mark is `mark`."""
    if (text.isascii() and mark not in text) or _GROUPED.fullmatch(text):
        return False
    numeral = parse(text)
    return (numeral.with_point is not None, numeral.with_comma is not None) == (mark == ".", mark == ",")


def _value(sign: str, digits: str, mark: str, power: int) -> float | None:
    form = _FORMS[mark].fullmatch(digits)
    if not form or not (form["integer"] or form["part"]):
        return None
    integer = form["integer"].replace(form["group"], "") if form["group"] else form["integer"]
    return float(f"{sign}0{integer}.{form['part'] or 0}e{power}")
