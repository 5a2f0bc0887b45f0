"""One run, from a loaded job to its stored rows."""

from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path

from ruscp_bench.runs.isolation import Watcher, solve_isolated
from ruscp_bench.runs.job import Loaded
from ruscp_bench.runs.row import run_row
from ruscp_bench.runs.stopping import Stop
from ruscp_bench.runs.worker import Ending
from ruscp_bench.store.resume import new_run_id, read_ledger
from ruscp_bench.store.write import Store


@dataclass(frozen=True)
class Finished:
    """A run that was made. `run_id` is None where it repeated a licence's refusal, which is stored once."""

    run_id: str | None
    ending: Ending
    log_file: Path | None = None


def execute(
    loaded: Loaded, stop: Stop, watch: Watcher | None = None, *, refused: bool = False
) -> Finished | None:
    """Solve in isolation and store the run, whatever its status.

    Returns None, with nothing done, after a request to stop, or where another sweep that resumes has just
    finished the same run. `refused` says that a licence's refusal of this run is stored already.
    """
    store = Store(loaded.job.results_dir)
    store.create()
    if not loaded.job.resume:
        return _solve_and_store(loaded, store, stop, watch, refused=False)
    with store.claim(int(loaded.key, 16), give_up=stop.requested):
        ledger = read_ledger(store.folder, loaded.key)
        if loaded.key in ledger.finished:
            return None
        return _solve_and_store(loaded, store, stop, watch, refused or loaded.key in ledger.refused)


def _solve_and_store(
    loaded: Loaded, store: Store, stop: Stop, watch: Watcher | None, refused: bool
) -> Finished | None:
    # Once in this process, so that every child inherits the compiled code.
    loaded.job.settings.formulation.prepare()
    if stop.requested():
        return None
    run_id, started_at = new_run_id(loaded.key), datetime.now(UTC)
    log_file = store.add_to_log(run_id, "") if loaded.job.keep_log else None
    ending = solve_isolated(loaded.problem, loaded.job.settings, stop, log_file, watch)
    if refused and ending.answer.status == "size_limit":
        return Finished(None, ending, log_file)
    store.add(
        run_row(run_id, loaded, ending, started_at), ending.answer.columns, map(asdict, ending.answer.trace)
    )
    if ending.traceback:
        log_file = store.add_to_log(run_id, ending.traceback)
    return Finished(run_id, ending, log_file)
