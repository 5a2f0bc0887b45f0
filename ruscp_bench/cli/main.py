"""The entry point: finds the command, and turns bad input into one message."""

import importlib
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib.metadata import version

COMMANDS = {
    "run": "solve one problem, a sweep or a named experiment, and store the results (the default)",
    "report": "turn stored results into a verdict, tables and figures",
    "compare": "check a result folder against a baseline, for CI",
    "verify": "show how well chosen columns or a stored run cover each row",
    "site": "turn distances or trip logs into an instance",
    "price": "tabulate and plot the cost of robustness against gamma and alpha",
    "tradeoff": "tabulate and plot the share that is covered against the budget",
    "export": "write a static formulation as an MPS or LP file, for another solver",
    "generate": "write a random instance",
    "fetch": "download OR-Library files into the user's cache",
    "merge": "join result folders, and pack many small files into few",
    "best": "check the table of best known covers and bounds, or improve it from results",
}
_HELP_FLAGS = {"-h", "--help"}
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line `argv`, and return the exit status."""
    # Idle BLAS threads spin, which costs CPU time on the clock. This must precede the import of NumPy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from ruscp_bench.problem import InputError
    from ruscp_bench.solvers import SolverUnavailable

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a label must not crash an ASCII terminal
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except (InputError, SolverUnavailable) as error:
        print(f"error: {error}", file=sys.stderr)
    except BrokenPipeError:
        # The reader has gone, as after `| head`. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"error: {place}{error.strerror or error}", file=sys.stderr)
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return _INTERRUPTED
    return 1


def _dispatch(arguments: list[str]) -> int:
    from ruscp_bench.cli.options import describe, parse_options
    from ruscp_bench.problem.errors import unknown

    if arguments == ["--version"]:
        print(f"ruscp-bench {version('ruscp-bench')}")
        return 0
    if arguments[:1] == ["help"]:
        arguments = [*arguments[1:], "--help"]
    named = bool(arguments) and "=" not in arguments[0] and not arguments[0].startswith("-")
    name = arguments.pop(0) if named else "run"
    if name not in COMMANDS:
        raise unknown("command", name, COMMANDS)
    command = importlib.import_module(f"ruscp_bench.cli.{name}")
    helping = _HELP_FLAGS.intersection(arguments)
    if helping and not named:
        print(_overview())
    if name == "run":  # Its keys are Hydra's overrides; every other command declares its own.
        return int(command.main(arguments))
    if helping:
        print(describe(name, command.__doc__ or "", command.Options))
        return 0
    return int(command.main(parse_options(command.Options, arguments)))


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _overview() -> str:
    commands = "\n".join(f"  {name:<10}{summary}" for name, summary in COMMANDS.items())
    return (
        "Exact solvers and a benchmark for robust set covering.\n\n"
        f"usage: ruscp-bench [COMMAND] key=value ...\n\ncommands:\n{commands}\n\n"
        "`ruscp-bench COMMAND --help` lists a command's keys. Those of run follow.\n"
    )
