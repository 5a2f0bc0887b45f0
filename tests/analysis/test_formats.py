"""Tables as text."""

import pandas as pd
import pytest

from ruscp_bench.analysis.formats import to_latex, to_markdown, to_text


@pytest.mark.parametrize("write", [to_text, to_markdown, to_latex])
def test_a_label_that_looks_like_a_number_stays_as_typed(write):
    """A table library would print 1e3 as 1000 and 007 as 7. A table without lines keeps its headings."""
    table = pd.DataFrame({"method": ["1e3", "007"], "solved": [1, 2]})

    assert {"1e3", "007"} <= set(write(table).split())
    assert "method" in write(table[:0])


def test_latex_takes_no_label_for_an_option_of_the_line_break():
    """After a line break, TeX would read a bracket or a star as its option."""
    assert r"{[}a{]}{*}\textbar{}" in to_latex(pd.DataFrame({"method": ["[a]*|"]}))
