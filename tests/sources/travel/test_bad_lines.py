import pytest

from ruscp_bench.problem import InputError
from ruscp_bench.sources import Trips
from ruscp_bench.sources.tables import delimited

STAMPS = {"start": "from", "end": "to"}
TIMES = "demand,site,time\na,x,1\n{}\na,x,9\n"
LOG = "demand,site,from,to\na,x,13.3.2025 8:00,13.3.2025 8:01\n{}\na,x,13.3.2025 9:00,13.3.2025 9:09\n"


@pytest.mark.parametrize("bulk_bytes", [0, 10**9])
@pytest.mark.parametrize(
    ("table", "keys", "cause"),
    [
        (TIMES.format(",x,1"), {}, "no label under 'demand'"),
        (TIMES.format("a, ,1"), {}, "no label under 'site'"),
        (TIMES.format("a,x,-3"), {}, "a negative time"),
        (TIMES.format("a,x,#VALUE!"), {}, "a time that is not a number"),
        (TIMES.format("a,x"), {}, "the wrong number of cells"),
        (TIMES.format("Old, Town,x,1"), {}, "the wrong number of cells"),
        ("demand,x\na,1\na,soon\na,9", {"sites": "*"}, "a time that is not a number"),
        (LOG.format("a,x,13.3.2025 8:00,soon"), STAMPS, "an unreadable time stamp"),
        (LOG.format("a,x,30.2.2025 8:00,30.2.2025 8:01"), STAMPS, "an unreadable time stamp"),
        (LOG.format("a,,13.3.2025 8:05,13.3.2025 8:01"), STAMPS, "an end before the start"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_refused_or_skipped(table, keys, cause, bulk_bytes, site, monkeypatch):
    """Each refusal names the key that skips its line. The line then counts once, and leaves no label."""
    monkeypatch.setattr(delimited, "_BULK_BYTES", bulk_bytes)
    with pytest.raises(InputError, match=r"line 3: .*bad_lines=skip"):
        site(table, Trips(5), **keys)
    instance, warned = site(table, Trips(5), bad_lines="skip", **keys)

    assert (instance.rows, instance.columns, instance.p.tolist()) == (("a",), ("x",), [0.5])
    assert warned.endswith(f"left out 1 of the 3 lines: 1 with {cause} (first on line 3)")


def test_zero_is_bad_only_in_a_log(site):
    """A site may stand at its place, but no trip takes no time."""
    assert site(TIMES.format("a,x,0"), Trips(5), bad_lines="skip")[0].p.tolist() == [0.5]
    assert site("demand,site,time\na,x,0", bad_lines="skip")[0].p.tolist() == [0]


@pytest.mark.parametrize(
    ("lines", "message"),
    [("a,x,-1\na,,1", "no line has both|every line is bad"), ("a,x,7:30\na,x,8:10", "clock=")],
)
def test_what_skipping_does_not_excuse(lines, message, site):
    """A table with no good line, or an ambiguous one, is still refused."""
    with pytest.raises(InputError, match=message):
        site(f"demand,site,time\n{lines}", Trips(5), bad_lines="skip")
