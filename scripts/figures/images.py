"""The plot. Pixels differ between machines, so its file names the runs that it was drawn from."""

import hashlib

import pandas as pd
from PIL import Image

from ruscp_bench.analysis.statistics.means import TIME_SHIFT
from scripts.figures.design import TIERS, pair_runs
from scripts.figures.published import ROOT

IMAGE = ROOT / "docs" / "images" / "study_answer.png"


def draw() -> None:
    from ruscp_bench.analysis.figures.answer import plot_answer

    runs = _runs()
    plot_answer(runs, shift=TIME_SHIFT).savefig(IMAGE, dpi=110, metadata={"Source": _digest(runs)})


def is_current() -> bool:
    with Image.open(IMAGE) as image:
        return bool(image.info.get("Source") == _digest(_runs()))


def _runs() -> pd.DataFrame:
    return pd.concat(map(pair_runs, TIERS), ignore_index=True)


def _digest(runs: pd.DataFrame) -> str:
    return hashlib.sha256(" ".join(sorted(runs["run_id"])).encode()).hexdigest()
