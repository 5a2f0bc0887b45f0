import pytest

from ruscp_bench.problem import InputError
from ruscp_bench.sources import load_instance


def test_comments_and_empty_lines(saved):
    """Comments may stand anywhere, and a column in no row stays in."""
    instance = load_instance(saved("c about\r\np hs 4 2\r\n3 1 1\r\nc more\r\n\r\n2\r\n"), "none")

    assert (instance.row.tolist(), instance.column.tolist(), instance.n_columns) == ([0, 0, 1], [0, 2, 1], 4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p hs 3\n1", "line 1.*needs the numbers"),
        ("p hs 99999999999 1\n1", "line 1: a size must be"),
        ("c\np hs 3 2\n1 2", "line 2.*claims 2 rows, but 1 follow"),
        ("p hs 3 1\n1 4", "line 2: a column index must be an integer from 1 to 3, not '4'"),
        ("p hs 3 1\n0", "line 2.*not '0'"),
    ],
)
def test_refusal(text, message, saved):
    """A file that is cut short or out of range is refused by line."""
    with pytest.raises(InputError, match=message):
        load_instance(saved(text))
