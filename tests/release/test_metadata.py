"""The version, the citation file and the hosted workflows."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_citation_names_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == PROJECT["version"]


def test_the_workflow_runs_ci_on_every_supported_python():
    job = yaml.safe_load((ROOT / ".github/workflows/ci.yml").read_text())["jobs"]["check"]
    supported = SpecifierSet(PROJECT["requires-python"]).filter(f"3.{minor}" for minor in range(50))

    assert job["strategy"]["matrix"]["python"] == list(supported)
    assert job["steps"][-1] == {"run": ".ci/run"}


@pytest.mark.parametrize(
    ("schema", "pattern"),
    [("github-workflows", ".github/workflows/*"), ("citation-file-format", "CITATION.cff")],
)
def test_a_file_matches_its_published_schema(schema, pattern):
    """check-jsonschema holds a copy of each schema, so nothing is downloaded."""
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", schema, *ROOT.glob(pattern)]

    checked = subprocess.run(command, capture_output=True, text=True)

    assert checked.returncode == 0, checked.stdout + checked.stderr
