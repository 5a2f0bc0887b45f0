from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import pytest

from ruscp_bench.cli.main import COMMANDS, main
from ruscp_bench.cli.options import parse_options
from ruscp_bench.problem import InputError


@dataclass(frozen=True)
class Options:
    out: Path = field(metadata={"help": "where it goes"})
    name: str | None = None
    count: int = 1
    share: float | None = 0.5
    loud: bool = False
    model: Literal["zones", "trips"] = "zones"
    labels: list[str] = field(default_factory=list)
    levels: list[float] = field(default_factory=list)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_is_listed_and_has_help(command, capsys):
    """The overview names it, and its own help shows its keys."""
    assert main(["--help"]) == 0
    assert f"\n  {command} " in capsys.readouterr().out
    assert main([command, "--help"]) == 0
    assert "keys:\n  " in capsys.readouterr().out


@pytest.mark.parametrize(
    ("argv", "named"),
    [
        (["reprot"], "Did you mean report?"),
        (["merge", "source=a"], "Did you mean sources?"),
        (["merge", "results_dir=two", "words"], "quote the whole argument"),
        (["merge", "results_dir=no such folder"], "no such folder is not a result folder"),
    ],
)
def test_a_mistake_gets_one_line(argv, named, capsys):
    """No traceback, and a non-zero exit."""
    assert main(argv) == 1
    err = capsys.readouterr().err
    assert named in err
    assert err.count("\n") == 1


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        ("name=007", "007"),
        ("name=null", "null"),
        ("name=${oc.env:HOME} a=b, é", "${oc.env:HOME} a=b, é"),
        ("name='quoted, for Hydra'", "quoted, for Hydra"),
        ("share=null", None),
        ("loud=True", True),
        ("labels=[007,NA, 1e3 ,'a, b',O'Hare]", ["007", "NA", "1e3", "a, b", "O'Hare"]),
        ("labels=[]", []),
        ("levels=0.9,1", [0.9, 1.0]),
    ],
)
def test_text_stays_as_typed(argument, value):
    """Only a key's declared type converts its value."""
    assert getattr(parse_options(Options, ["out=x", argument]), argument.partition("=")[0]) == value


def test_a_path_may_hold_anything():
    """The shell does not expand `~` after `=` everywhere, so we do."""
    assert parse_options(Options, ["out=~/a b, é"]).out == Path.home() / "a b, é"


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ([], r"out=\.\.\. is required \(where it goes\)"),
        (["out="], "out must be a path"),
        (["out=x", "out=y"], "out is given twice"),
        (["out=x", "count=1.5"], "count must be an integer"),
        (["out=x", "share=nan"], "share must be a number"),
        (["out=x", "loud=1"], "loud must be true or false"),
        (["out=x", "model=zone"], "Did you mean zones"),
        (["out=x", "levels=[1,x]"], "levels must be a number, not 'x'"),
    ],
)
def test_a_bad_value_names_its_key(arguments, named):
    """Nothing is guessed."""
    with pytest.raises(InputError, match=named):
        parse_options(Options, arguments)
