import importlib
import shutil
import sys

import pytest

from ruscp_bench.runs import provenance


def test_the_code_hash_covers_what_can_change_a_result(tmp_path, monkeypatch):
    """A change to solving code ends a resume; one to reports or commands does not."""
    package = tmp_path / "package"
    shutil.copytree(provenance._PACKAGE, package, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(provenance, "_PACKAGE", package)

    def changes_hash(name):
        before = provenance._own_code.__wrapped__()
        with (package / name).open("a") as file:
            file.write("x = 1\n")
        return provenance._own_code.__wrapped__() != before

    decisive = ["problem/coverage.py", "formulations/cuts.py", "solvers/scip/solve.py", "runs/method.py"]
    assert all(map(changes_hash, decisive))
    assert not any(map(changes_hash, ["cli/main.py", "sweeps/plan.py", "analysis/__init__.py"]))


def test_the_code_hash_covers_a_plug_in(tmp_path, monkeypatch):
    """Its whole file counts, helpers included, but not where it lies."""
    hashes = []
    for folder, factor in (("a", 1), ("b", 1), ("c", 2)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "hashed_plug_in.py").write_text(f"FACTOR = {factor}\nclass Mine: ...\n")
        monkeypatch.syspath_prepend(tmp_path / folder)
        hashes.append(provenance.code_hash(importlib.import_module("hashed_plug_in").Mine))
        del sys.modules["hashed_plug_in"]

    assert hashes[0] == hashes[1] != hashes[2]


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("cannot open /home/me/data/x.lic now", "cannot open x.lic now"),
        ("No such file: '/home/my name/x y.csv'", "No such file: 'x y.csv'"),
        ('{"limits/gap": 1, "LogFile": "/scratch/me/g.log"}', '{"limits/gap": 1, "LogFile": "g.log"}'),
        ("no token on node-17.lab", "no token on <host>"),
        ("heuristics/rins/freq is 1/2, see https://example.org/a/b", None),
    ],
)
def test_paths_and_the_host_are_cut_from_text(text, kept, monkeypatch):
    """Rows can be published, and parameter names and addresses survive."""
    monkeypatch.setattr("platform.node", lambda: "node-17.lab")

    assert provenance.without_paths(text) == (kept or text)
