"""pyarrow reads large files. Here it is given small ones, and compared with the line-by-line reader."""

import warnings

import numpy as np
import pytest

from ruscp_bench.problem import InputError
from ruscp_bench.sources import load_instance
from ruscp_bench.sources.tables import bulk, delimited

LINES = [
    ["row", "column", "p", "note", "cost"],
    ["007", '"a ""b"""', "0.1", "", "1.234"],
    ["7", "Süd", "1e-3", "x", "12.5"],
    ["NA", "Süd", "7%", '""', " 12.50"],
    ["8", "z", ".30000000000000004", "y", "+3."],
]
PIECES = [
    "",
    *',;\t"\n\r-.%e9 ü\xa0',
    "\r\n",
    "\n\n",
    ",,,,\n",
    "1e999",
    "nan",
    "inf",
    '"x"',
    "0x1",
    "\ufeff",
]


@pytest.fixture
def both(saved, content, monkeypatch):
    """What each reader makes of a text, messages included, and whether pyarrow took it."""
    taken, read_bulk = [], bulk.read_bulk
    monkeypatch.setattr(bulk, "read_bulk", lambda *given: taken.append(read_bulk(*given)) or taken[-1])

    def outcome(path, threshold):
        monkeypatch.setattr(delimited, "_BULK_BYTES", threshold)
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                return content(load_instance(path)), [str(warning.message) for warning in caught]
            except InputError as error:
                return str(error)

    def read(text):
        taken.clear()
        return outcome(saved(text), 0), outcome(saved(text), 10**9), any(taken)

    return read


@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (";", ","), ("\t", "."), (" ", ".")])
def test_both_readers_agree(delimiter, mark, both):
    """Whatever the damage, the instance or the message with its line is the same."""
    lines = [[cell.strip() or "-" for cell in line] for line in LINES] if delimiter == " " else LINES
    original = "".join(delimiter.join(line).replace(".", mark) + "\n" for line in lines)
    rng, in_bulk = np.random.default_rng(0), 0
    for _ in range(200):
        start = rng.integers(22, len(original) + 1)
        fast, slow, taken = both(original[:start] + rng.choice(PIECES) + original[start + rng.integers(2) :])
        assert fast == slow
        in_bulk += taken

    assert in_bulk > 60


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_lines_are_counted_past_titles_and_empty_lines(ending, both):
    """A message names the line that an editor shows."""
    fast, _, taken = both(ending.join(["Title", "row,column,p", "a,x,0.1", "", ",,", "b,x,1.5", ""]))

    assert taken
    assert "line 6: p must lie in" in fast
