import re
import shlex
from pathlib import Path

import pytest

from ruscp_bench.cli.main import main
from ruscp_bench.runs import load_runs

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (DOCS / page).read_text(), re.MULTILINE | re.DOTALL)


def commands(page):
    return [shlex.split(line, comments=True) for block in blocks(page, "sh") for line in block.splitlines()]


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def test_the_commands_of_the_configuration_page_run(tmp_path, monkeypatch):
    """Each stores a run; a small instance keeps them quick."""
    monkeypatch.setenv("HOME", str(tmp_path))
    for _, *arguments in commands("configuration.md"):
        kept = [argument for argument in arguments if not argument.startswith(("instance=", "alpha="))]
        assert main([*kept, "instance=example"]) == 0

    assert len(load_runs()) == 3
    assert len(load_runs("~/études 2030, draft (2)")) == 1


def test_the_commands_of_the_studies_page_run(capsys):
    """In the page's order, with its experiment file. Smoke is narrowed, since another test runs it whole."""
    write("my-conf/experiment/mine.yaml", *blocks("studies.md", "yaml"))
    for _, *arguments in commands("studies.md"):
        if "experiment=smoke" in arguments:
            # joblib's workers would outlive the test in this process.
            arguments = [
                a.replace("n_jobs=2", "n_jobs=1") for a in (*arguments, "instance=example", "gamma=1")
            ]
        assert main(arguments) == 0

    counts = re.findall(r"^(\d+) runs;", capsys.readouterr().out, re.MULTILINE)
    assert list(map(int, counts)) == [36, 4, 4, 18, 4]
    assert len(load_runs("all")) == 8


@pytest.mark.parametrize("code", blocks("results.md", "python"))
def test_the_example_of_the_results_page_runs(code, capsys):
    """It prints the paper's two columns."""
    exec(code, {})

    assert capsys.readouterr().out.count("example") == 2
