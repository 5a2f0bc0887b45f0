import gzip
import tracemalloc
from pathlib import Path

import pytest

from ruscp_bench import solve
from ruscp_bench.problem import InputError
from ruscp_bench.sources import load_instance
from ruscp_bench.sources.libraries.catalogue import catalogue
from ruscp_bench.sources.load import load_source

BY_ROWS = " 3 4\n 5 6\n 7 8\n 2\n 2 1\n 3\n 2 3 4\n 1\n 4\n"
BY_COLUMNS = " 3 4\n 5 1 1\n 6 2 2 1\n 7 1 2\n 8 2 2\n 3\n"
FORMS = {
    "plain": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr and tabs": lambda text: text.replace("\n", "\r").replace(" ", "\t").encode(),
    "one line": lambda text: " ".join(text.split()).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "decimal cost": lambda text: text.replace("5", "5.0").encode(),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("text", [BY_ROWS, BY_COLUMNS], ids=["scp", "rail"])
def test_layout_is_told_from_content(text, form, saved):
    """Both layouts give the same matrix, however they were saved and whatever they are called."""
    instance = load_instance(saved(FORMS[form](text), "some.csv"), "none")

    assert instance.cost.tolist() == [5, 6, 7, 8]
    assert (instance.row.tolist(), instance.column.tolist()) == ([0, 0, 1, 1, 1, 2], [0, 1, 1, 2, 3, 3])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BY_ROWS[:-3], "line 8: the file is cut short at row 3 of 3"),
        (BY_COLUMNS[:-3], "line 5: the file is cut short at column 4 of 4"),
        (BY_ROWS + "1", "line 10: the numbers go on"),
        (BY_ROWS.replace("2 3 4", "2 3 5"), "line 7: a column index must be .* 1 to 4, not 5"),
        (BY_ROWS.replace("2 3 4", "2 3 0"), "line 7: a column index"),
        (BY_COLUMNS.replace("7 1 2", "7 1 9"), "line 4: a row index"),
        (BY_ROWS.replace("7", "-7"), "line 3: a cost must lie in"),
        (BY_ROWS.replace("7", "nan"), "line 3: 'nan' is not a number"),
        ("3", "line 1: the file is cut short"),
        ("0 0", "line 1: the header claims 0 rows"),
    ],
)
def test_bad_file_is_named(text, message, saved):
    """A damaged file gets the line and the cause in the layout that it was meant to have."""
    with pytest.raises(InputError, match=f"bad.txt, {message}"):
        load_instance(saved(text, "bad.txt"))


@pytest.mark.parametrize("header", ["5 1000000000", "1000000000 1", "9000000 1", "1 9000000"])
def test_huge_header_takes_no_memory(header, saved):
    """A header's claim is refused before anything is allocated for it."""
    path = saved(f"{header}\n1 1 1\n")
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="header claims"):
            load_instance(path)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()

    assert peak < 4e6


def test_numbers_that_fit_both_layouts(saved):
    """Where both layouts fit and differ, only the file's name decides."""
    text = "2 2\n3 1\n1 2\n1 1\n"

    assert load_instance(saved(text, "scp.txt")).cost.tolist() == [3, 1]
    assert load_instance(saved(text, "rail.txt")).cost.tolist() == [3, 2]
    with pytest.raises(InputError, match="both OR-Library layouts"):
        load_instance(saved(text, "other.txt"))


@pytest.mark.parametrize(
    ("name", "family", "pairs", "optimum"),
    [("scp410", "scp4", 3905, 514), ("rail507", "rail", 409_349, 174), ("scpcyc06", "scpcyc", 960, None)],
)
def test_real_files(name, family, pairs, optimum, data_file):
    """Real files have their published size, and an optimum only where one is proven."""
    source = load_source(data_file(f"{name}.txt"), "none")
    instance, entry = source.instance, catalogue()[name]

    assert (instance.n_rows, instance.n_columns, instance.n_pairs) == (entry.rows, entry.columns, pairs)
    assert (source.family, source.published_optimum) == (family, optimum)


def test_published_optimum_follows_content(data_file, saved):
    """The audit never holds a run to the optimum of other numbers, or of certain probabilities."""
    numbers = data_file("scp41.txt").read_text().split()
    changed = [*numbers[:2], "2", *numbers[3:]]

    assert load_source(saved("\n".join(numbers), "copy.txt"), "none").published_optimum == 429
    assert load_source(saved(" ".join(changed), "scp41.txt"), "none").published_optimum is None
    assert load_source(data_file("scp41.txt"), "uniform").published_optimum is None


def test_steiner_triples(saved):
    """Columns come before rows, costs are 1, the optimum is the known one, and damage is named in triples."""
    text = (Path(__file__).parents[2] / "data" / "steiner9.txt").read_text()
    for form in (text, " ".join(text.split())):
        instance = load_instance(saved(form), "none")
        assert (instance.n_rows, instance.n_columns, instance.n_pairs) == (12, 9, 36)

    assert solve(instance, formulation="compact").objective == 5
    assert load_instance(saved("5 2\n1 2 3\n3 4 5\n"), "none").column.tolist() == [0, 1, 2, 2, 3, 4]
    with pytest.raises(InputError, match="line 12: the file is cut short at triple 12 of 12"):
        load_instance(saved(text.replace("7 8 9", "")))
    with pytest.raises(InputError, match="line 13: a column index must be an integer from 1 to 9"):
        load_instance(saved(text.replace("7 8 9", "7 8 10")))
