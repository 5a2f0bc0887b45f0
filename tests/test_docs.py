import re
import runpy
from pathlib import Path

import pytest

from tests.release.surface import public_objects

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_examples_run(page):
    """Each block goes on from the one before, and holds its own assertions."""
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)
    names = {}
    exec("\n".join(blocks), names)
    assert names["answer"].verified


@pytest.mark.parametrize("page", ["formulations.md", "analysis.md"])
def test_the_results_shown_are_what_the_calls_print(page, capsys):
    """On a page of methods, a block of text after a block of Python is its whole output."""
    text = (ROOT / "docs" / page).read_text()
    examples = re.findall(r"^```python\n([^`]*)```\n\n```text\n([^`]*)```", text, re.MULTILINE)
    assert examples
    for code, shown in examples:
        exec(code, {})
        assert capsys.readouterr().out == shown


def test_the_reference_page_is_up_to_date():
    """If this fails, run `python scripts/reference.py`."""
    script = runpy.run_path(str(ROOT / "scripts" / "reference.py"))
    page = script["PAGE"].read_text()

    assert page == script["page"]()
    assert [name for name, _ in public_objects() if f"### `{name.split('.')[-1]}`" not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    """To a file, and to a heading or an anchor in it."""
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            assert anchor in anchors(path.read_text()), f"{target}#{anchor}"


def anchors(text):
    """As GitHub makes them. A comment in a block of code is no heading."""
    prose = re.sub(r"^```.*?^```", "", text, flags=re.MULTILINE | re.DOTALL)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    named = re.findall(r'<a id="(.*?)">', prose)
    return named + [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
