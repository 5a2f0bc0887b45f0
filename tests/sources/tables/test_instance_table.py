import csv
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.sources import instance_from_frame, load_instance, write_instance

SMALL = Path(__file__).parents[2] / "data" / "small"


def test_defaults_and_values_given_once(saved):
    """Optional columns have their defaults, and a cost, alpha or gamma need stand on one line only."""
    bare = load_instance(saved("row,column,p\na,x,0.1"))
    full = load_instance(saved("row,column,p,cost,alpha,gamma\na,x,0.1,,,2\nb,x,0.2,3,95%,\nb,x,0.2,,,"))

    assert (bare.deviation.tolist(), bare.cost.tolist()) == ([0], [1])
    assert (full.p.tolist(), full.cost.tolist()) == ([0.1, 0.2], [3])
    np.testing.assert_array_equal([full.alpha, full.gamma], [[np.nan, 0.95], [2, np.nan]])


def test_order_of_lines_does_not_matter(saved):
    """Labels come in natural order, so a solver sees the same model however the file is sorted."""
    lines = ["S10,b,0.1", "S2,a,0.2", "S2,b,0.3"]
    one, other = (load_instance(saved("\n".join(["row,column,p", *way]))) for way in (lines, lines[::-1]))

    assert one.rows == other.rows == ("S2", "S10")
    assert one.p.tolist() == other.p.tolist() == [0.2, 0.3, 0.1]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("b,y,1.5,0,1,,", r"p must lie in \[0, 1\].*not 1.5"),
        ("b,y,-0.1,0,1,,", "p must lie in"),
        ("b,y,0.6,0.5,1,,", r"p \+ deviation must be at most 1, not 1.1"),
        ("b,y,0.6,-0.1,1,,", "deviation must lie in"),
        ("b,y,NaN,0,1,,", "'p' is 'NaN', which is not a number"),
        ("b,y,0.1,NaN,1,,", "'deviation' is 'NaN'"),
        ("b,y,,0,1,,", "'p' is empty"),
        ("b,y,0.1,0,-2,,", "cost must lie in.*not -2"),
        ("b,y,0.1,0,1e999,,", "'cost' is 1e999, which is not a finite number"),
        ("b,y,0.1,0,1,0,", "alpha must lie in"),
        ("b,y,0.1,0,1,,1.5", "gamma must be an integer from 0 up, not 1.5"),
        ("b,y,0.1,0,1,,-1", "gamma must be an integer"),
        ("a,x,0.2,0,1,,", "row 'a', column 'x' is a duplicate of line 2"),
        ("b,x,0.1,0,2,,", "the cost of column 'x' is 2 here but 1 on line 2"),
        ("a,y,0.1,0,1,0.8,", "the alpha of row 'a' is 0.8 here but 0.9 on line 2"),
        ("a,y,0.1,0,1,,2", "the gamma of row 'a' is 2 here but 1 on line 2"),
        (",y,0.1,0,1,,", "'row' is empty"),
        ("b,y,0.", "the header has 7 cells and this line has 3"),
    ],
)
def test_bad_line_is_named(line, message, saved):
    """Each kind of bad value gets a message with the file, the line and the cause."""
    path = saved(f"row,column,p,deviation,cost,alpha,gamma\na,x,0.1,0,1,0.9,1\n{line}")

    with pytest.raises(InputError, match=f"table.csv, line 3: {message}"):
        load_instance(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "is empty"), ("row,column,p\n", "no data"), ("Title\nrow;site;p\n", "line 2.*no column 'column'")],
)
def test_no_table(text, message, saved):
    """A file without a table says what is missing."""
    with pytest.raises(InputError, match=message):
        load_instance(saved(text))


def test_frame_equals_file(content):
    """A DataFrame gives the instance that its file gives, also with its labels in the index."""
    frame, expected = pd.read_csv(SMALL / "example.csv"), content(load_instance(SMALL / "example.csv"))

    assert content(instance_from_frame(frame)) == expected
    assert content(instance_from_frame(frame.set_index(["row", "column"]))) == expected
    assert content(instance_from_frame(frame.convert_dtypes())) == expected
    assert content(instance_from_frame(frame.astype({"p": "float32", "row": "category"}))) == expected


@pytest.mark.parametrize("column", ["row", "p", "deviation"])
def test_nan_in_a_frame_is_refused(column):
    """NaN never becomes a label or a probability."""
    frame = pd.DataFrame({"row": [1, 2], "column": "x", "p": 0.1, "deviation": 0.1, column: [0.5, np.nan]})

    with pytest.raises(InputError, match=f"position 1: '?{column}"):
        instance_from_frame(frame)


def test_written_labels_are_not_formulas(tmp_path):
    """A spreadsheet that opens our files finds text, not a formula to run."""
    instance = Instance.from_pairs([0], [0], 0.1, rows=["=1+1"], columns=["@SUM(A1)"])
    for name in ("out.csv", "out.xlsx"):
        write_instance(instance, tmp_path / name)
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A2"]

    assert list(csv.reader((tmp_path / "out.csv").read_text().splitlines()))[1][:2] == ["'=1+1", "'@SUM(A1)"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_labels_without_pairs_survive_writing(tmp_path):
    """A row that nothing reaches must not vanish, since that would make the instance feasible."""
    write_instance(Instance.from_matrices([[0.1, 1], [1, 1]], cost=[1, 7]), tmp_path / "out.csv")
    back = load_instance(tmp_path / "out.csv")

    assert (back.rows, back.cost.tolist(), back.p.tolist()) == (("1", "2"), [1, 7], [0.1, 1, 1])


@pytest.mark.parametrize(("label", "name"), [(" a", "out.csv"), ("a\x01b", "out.xlsx"), ("a", "out.doc")])
def test_refused_write_keeps_the_old_file(label, name, saved):
    """What could not be read back is not written, and costs no earlier file."""
    path = saved("old", name)

    with pytest.raises(InputError, match=name):
        write_instance(Instance.from_pairs([0], [0], 0.1, rows=[label]), path)
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
def test_required_column(suffix, saved, tmp_path):
    """The flag need stand on one line only, survives writing, and must not be contradicted."""
    lines = "row,column,p,required\na,x,0,\nb,x,0,yes\nb,y,0,"
    write_instance(load_instance(saved(lines)), tmp_path / f"out.{suffix}")

    assert load_instance(tmp_path / f"out.{suffix}").required.tolist() == [True, False]
    with pytest.raises(InputError, match="line 5: 'required' of column 'x'"):
        load_instance(saved(f"{lines}\nc,x,0,no"))


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "parquet"])
def test_weights_are_written_and_read(suffix, tmp_path):
    """Also those of a row without pairs. An instance without weights gets no such column."""
    weights, path = [1.234, 0, 4135], tmp_path / f"weighted.{suffix}"
    write_instance(Instance.from_matrices([[0.1, 0.2], [0.3, 1], [1, 1]], weight=weights), path)
    write_instance(Instance.from_matrices([[0.1]]), plain := tmp_path / "plain.csv")

    assert load_instance(path).weight.tolist() == weights
    assert plain.read_text().splitlines()[0] == "row,column,p,deviation,cost"


def test_weights_of_a_frame():
    """A row's weight need stand on one line only, and is 1 without the column."""
    frame = pd.DataFrame({"row": list("bab"), "column": list("xxy"), "p": 0.1, "weight": [np.nan, 2, 5]})

    assert instance_from_frame(frame).weight.tolist() == [2, 5]
    assert instance_from_frame(frame.drop(columns="weight")).weight.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("b,x,0.1,-1", r"line 3: weight must lie in \[0, 1e12\], not -1"),
        ("b,x,0.1,", "line 3: no line gives a weight for 'b'"),
        ("a,y,0.1,3", "line 3: the weight of row 'a' is 3 here but 2 on line 2"),
    ],
)
def test_bad_weights(line, message, saved):
    """A weight is never made up where the table has the column."""
    with pytest.raises(InputError, match=message):
        load_instance(saved(f"row,column,p,weight\na,x,0.1,2\n{line}"))
