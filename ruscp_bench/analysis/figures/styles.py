"""One colour, dash and marker per method, the same in every figure."""

from typing import NamedTuple

import pandas as pd

from ruscp_bench.analysis.methods import FORMULATIONS, method_order

# Okabe and Ito's palette, then Paul Tol's muted one; both were made for colour-blind readers.
# The compact models are warm and the cutting planes cool, and the strengthened ones are darker.
_COLOURS = ("#E69F00", "#56B4E9", "#D55E00", "#0072B2", "#CC79A7", "#009E73")
_OURS = dict(zip(FORMULATIONS, _COLOURS, strict=True))
_OTHERS = ("#000000", "#999933", "#882255", "#332288", "#44AA99", "#888888", "#DDCC77")
_DASHES = ("--", "-.", ":", "-", ":", "-.")
_MARKERS = "sD^ovP<X>*h"


class Style(NamedTuple):
    """Dash and marker repeat what the colour says, for print in grey."""

    colour: str
    dash: str
    marker: str


def method_styles(runs: pd.DataFrame) -> dict[str, Style]:
    """Our formulations keep their styles from one report to the next; other methods take free ones."""
    order = method_order(runs)
    others = [method for method in order if method not in _OURS]
    ours = {name: Style(colour, _DASHES[k], _MARKERS[k]) for k, (name, colour) in enumerate(_OURS.items())}
    unused = [*_OTHERS, *(colour for name, colour in reversed(_OURS.items()) if name not in order)]
    for k, method in enumerate(others):
        marker = _MARKERS[(len(_OURS) + k) % len(_MARKERS)]
        ours[method] = Style(unused[k % len(unused)], _DASHES[(k + 3) % len(_DASHES)], marker)
    return {method: ours[method] for method in order}
