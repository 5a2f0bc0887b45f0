"""Numbers and counts as they are read in a sentence or a table."""

import math


def number(value: float, digits: int = 3) -> str:
    """`value` to about `digits` significant digits, never rounding its integer part; "-" if it is missing."""
    if math.isnan(value):
        return "-"
    if value == 0 or math.isinf(value) or abs(value) < 1e-4:
        return f"{value:.2g}"
    return f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"


def factors(*ratios: float) -> list[str]:
    """A ratio and the ends of its interval, all with the decimals that the least of them needs."""
    least = min(ratio for ratio in ratios if not math.isnan(ratio))
    return [f"{ratio:.{2 if least < 1.15 else 1 if least < 100 else 0}f}" for ratio in ratios]


def percentage(share: float) -> str:
    """A share that is covered. Only all of the weight is 100%."""
    return f"{1 if share >= 1 else min(max(share, 0), 0.9999):.2%}"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def printable(text: str) -> str:
    """Users' text on one line, without the control characters that a terminal, TeX or XML would act on."""
    return "".join(char if char.isprintable() else " " for char in text)


def shortened(text: str, width: int = 80, rest: str = "") -> str:
    """At most `width` characters of `text`. A text that is cut ends in dots and `rest`, the way to it all."""
    return text if len(text) <= width else f"{text[:width]}... {rest}".rstrip()


def short_commit(commit: str) -> str:
    """A commit's first digits, with a plus if the work tree had changes."""
    return commit[:8] + "+" * commit.endswith("-dirty")
