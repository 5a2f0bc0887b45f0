"""No warning or summary grows with the data."""

from pathlib import Path

import pytest

MANY = range(2000)


def write(name, header, lines):
    Path(name).write_text("\n".join([header, *lines]))


def assert_short(printed):
    assert len(printed.splitlines()) < 60
    assert max(map(len, printed.splitlines())) < 900


def test_site(run):
    """Thousands of unreached, unlisted and overpromised places, and of unknown and required sites."""
    trips = [f"p{k},s{k},{time}" for k in MANY for time in (1, 20)] + [f"p{k},t,1" for k in MANY]
    write("log.csv", "demand,site,time", [*trips, *(f"far{k},t,99" for k in MANY), *(",t,1" for _ in MANY)])
    write("costs.csv", "site,existing", ["t,no", *(f"{s}{k},yes" for s in "su" for k in MANY)])
    write("places.csv", "name,x,y", (f"{name}{k},0,0" for name in ("p", "lost") for k in MANY))
    status, printed = run(
        "site times=log.csv model=trips limit=8 bad_lines=skip costs=costs.csv "
        "demand_coordinates=places.csv out=out.csv"
    )

    assert (status, printed.count("and 1,992 more"), "and 1,995 more" in printed) == (0, 6, True)
    assert_short(printed)


@pytest.mark.parametrize(
    ("line", "pointer"),
    [
        ("verify columns=[c0] uncoverable=skip", "out=FILE saves them all"),
        (f"verify columns=[{','.join(f'c{k}' for k in MANY)}] uncoverable=skip", "show=2000 lists them all"),
        ("price gamma=0 samples=0 formulation=cuts uncoverable=skip", "full lists"),
        ("price gamma=0 samples=0 formulation=cuts", "price.csv"),
        ("price gamma=0 samples=0 formulation=cuts budget=1", "price.csv"),
    ],
    ids=range(5),
)
def test_plans(line, pointer, run):
    """Thousands of chosen, required and skipped parts are counted, with the place that lists them."""
    lines = [f"r{k},c{k},0,yes" for k in MANY] + [f"far{k},c0,1," for k in MANY]
    write("big.csv", "row,column,p,required", lines)
    printed = run(f"{line} instance=big.csv")[1]

    assert pointer in printed
    assert_short(printed)


@pytest.mark.parametrize(
    ("header", "lines"),
    [
        ("row,column,p," + ",".join(f"cost{k}" for k in MANY), ["a,x,0" + ",1" * len(MANY)]),
        ("row,column,p", [f"{'a' * 5000},x,0", f"{'A' * 5000},x,0"]),
        ("row,column,p", [f"a,x,{'z' * 5000}"]),
        (",".join(f"c{k}" for k in MANY), ["1"]),
    ],
    ids=range(4),
)
def test_wide_tables_and_long_cells(header, lines, run):
    """Many headers give one warning, and a long cell is cut short."""
    write("wide.csv", header, lines)
    printed = run("verify instance=wide.csv columns=[x]")[1]

    assert printed.count("warning:") + printed.count("error:") == 1
    assert_short(printed)
