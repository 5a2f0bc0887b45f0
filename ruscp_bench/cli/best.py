"""Check the table of best known covers and bounds, or improve it from result folders.

Without sources, every cover in the table is checked on the probabilities. With sources, each better
cover is checked and entered, and so is each better bound. No line ever gets worse, and nothing is
written if the runs contradict each other or the table.
"""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ruscp_bench.analysis.answers.records import new_records
from ruscp_bench.analysis.formats import first_lines
from ruscp_bench.cli.keys import key
from ruscp_bench.formatting import counted
from ruscp_bench.planning.known import check_known, known_plan
from ruscp_bench.problem import InputError
from ruscp_bench.problem.parameters import check_number
from ruscp_bench.sources.files import check_writable
from ruscp_bench.sources.libraries.best_known import (
    BestKnown,
    bundled_table,
    read_best_known,
    write_best_known,
)
from ruscp_bench.sources.lookup import find_instance
from ruscp_bench.sources.notices import warn
from ruscp_bench.store import load_runs, load_solutions


@dataclass(frozen=True)
class Options:
    table: Path | None = key("the CSV file (the bundled one); a new file starts from the bundled one")
    sources: tuple[Path, ...] = key("result folders to take covers and bounds from", ())
    min_seconds: float = key("add no problem that every run solved in less time than this", 0.0)


def main(options: Options) -> int:
    check_number("min_seconds", options.min_seconds, 0)
    if options.sources:
        if options.table is None:
            raise InputError("sources needs table=PATH to write to, such as instances/best_known.csv")
        _improve(options.table, options.sources, options.min_seconds)
    elif options.min_seconds:
        raise InputError("min_seconds applies only with sources=[...]")
    else:
        _check(options.table or bundled_table())
    return 0


def _check(table: Path) -> None:
    entries, checked, absent = read_best_known(table).values(), [], []
    for entry in entries:
        try:
            path = find_instance(entry.instance)
        except InputError as cause:
            absent.append(f"{entry.name} is not checked: {cause}")
        else:
            check_known(entry, known_plan(entry, path))
            checked.append(_described(entry))
    for line in first_lines(absent, f"{table}, whose instances were not found"):
        warn(line)
    total = f"{len(checked)} of {counted(len(entries), 'cover')} checked, and no fault found."
    print(*first_lines(checked, str(table)), total, sep="\n")


def _improve(table: Path, sources: tuple[Path, ...], min_seconds: float) -> None:
    check_writable(table)
    known, records, left_out = read_best_known(table if table.exists() else bundled_table()), {}, []
    runs = pd.concat(map(load_runs, sources)).drop_duplicates("run_id")
    solutions = pd.concat(map(load_solutions, sources)).drop_duplicates()
    for entry in new_records(runs, solutions, known, min_seconds):
        try:
            plan = known_plan(entry, find_instance(entry.instance))
        except InputError as cause:
            left_out.append(f"{entry.name} is left out, since its cover cannot be checked: {cause}")
        else:
            check_known(entry, plan)
            records[entry.problem_hash] = entry
    write_best_known((known | records).values(), table)
    for line in first_lines(left_out, "the sources, whose covers cannot be checked"):
        warn(line)
    changes = [f"{'improved' if name in known else 'new'}: {_described(records[name])}" for name in records]
    total = f"{table} holds {counted(len(known | records), 'problem')}; {len(records)} new or improved."
    print(*first_lines(changes, str(table)), total, sep="\n")


def _described(entry: BestKnown) -> str:
    bound = "optimal" if entry.proved else f"bound {entry.bound:.10g}"
    return f"{entry.name}: cost {entry.cost:.10g}, {bound}"
