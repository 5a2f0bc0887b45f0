"""What the terminal shows before, during and after runs. Off a terminal it is plain lines."""

import math
import sys
import time
from collections import Counter
from collections.abc import Sequence

from tqdm import tqdm

from ruscp_bench.formatting import counted, shortened
from ruscp_bench.model import TracePoint
from ruscp_bench.problem import Problem
from ruscp_bench.problem.kinds import BUDGET, kind_of
from ruscp_bench.runs.answer import Answer, has_failed
from ruscp_bench.runs.execute import stored_answer
from ruscp_bench.runs.isolation import longest_seconds
from ruscp_bench.store.schema import Row
from ruscp_bench.store.write import Store
from ruscp_bench.sweeps.budget_summary import budget_lines, budget_outcome, budget_state
from ruscp_bench.sweeps.plan import PlannedRun

_FIRST_LINE_SECONDS = 2.0
_REDRAW_SECONDS = 1.0
_LONGEST_SILENCE_SECONDS = 60.0
_BAR = "|{bar:20}| {n}/{total} done, {desc}"
_COLUMNS_SHOWN = 12
_ROWS_SHOWN = 10
_FAILURES_SHOWN = 10
_MESSAGE_WIDTH = 1000


def plan_summary(planned: int, runs: Sequence[PlannedRun], jobs: int, store: Store, *, listed: bool) -> str:
    """How many runs there are, and the longest that they can take, `jobs` at a time."""
    text = f"{planned} run{'s' * (planned != 1)}"
    if len(runs) < planned:
        text += f", {planned - len(runs)} already done, {len(runs)} to do"
    if not runs:
        return f"{text}.\nThe results are in {store.folder}"
    text += f", {jobs} at a time" * (jobs > 1)
    seconds = [longest_seconds(run.settings.time_limit) for run in runs]
    if math.isinf(longest := max(seconds)):
        text += "; no time_limit, so no longest time."
    else:  # Graham's bound for handing each run to the first free worker.
        most = (sum(seconds) - longest) / jobs + longest
        unit = 1 if most < 120 else 60
        text += f"; at most {_duration(math.ceil(round(most / unit, 6)) * unit)}."
    return "\n  ".join([text, *(run.label for run in runs if listed)])


def run_summary(label: str, problem: Problem, answer: Answer, store: Store) -> str:
    lines: dict[str, str] = {"status": answer.status}
    has_budget = kind_of(problem.budget) is BUDGET
    if has_budget:
        lines |= budget_lines(problem, answer)
    if answer.objective is not None:
        chosen = ", ".join(map(shortened, answer.columns[:_COLUMNS_SHOWN]))
        if (more := len(answer.columns) - _COLUMNS_SHOWN) > 0:
            chosen += f" and {more:,} more; all are in the solutions table"
        verdict = "passed" if answer.verified else "FAILED"
        if has_budget:
            lines["stations"] = f"{len(answer.columns)} chosen: {chosen}" if chosen else "none"
            lines["check"] = verdict
            lines["objective"] = f"{answer.objective:.10g}, the {BUDGET.objective}"
        else:
            lines["objective"] = f"{answer.objective:.10g}"
            lines["columns"] = f"{len(answer.columns)} chosen: {chosen}"
            lines["check"] = f"{verdict}; the lowest worst-case coverage is {answer.min_coverage:.6g}"
    if answer.skipped:
        heading = f"{counted(len(answer.skipped), 'row')} that no allowed plan covers:"
        rows = [shortened(str(row), 200) for row in answer.skipped[:_ROWS_SHOWN]]
        if more := len(answer.skipped) - len(rows):
            rows.append(f"and {more:,} more; all are in the column skipped_rows of the runs table")
        lines["skipped"] = f"\n{' ' * 12}".join([heading, *rows])
    if answer.bound is not None:
        lines["bound"] = f"{answer.bound:.10g}" + ("" if answer.gap is None else f" (gap {answer.gap:.2%})")
    lines["time"] = f"{answer.total_seconds or 0:.2f} s"
    if answer.nodes is not None:
        lines["time"] += f", {counted(answer.nodes, 'node')}, {counted(answer.cuts or 0, 'cut')}"
    lines["results"] = f"{store.folder} (run_id {answer.run_id})"
    if (log := store.log_file(answer.run_id or "")).exists():
        lines["log"] = str(log)
    return "\n".join([label, *(f"  {name:<10}{text}" for name, text in lines.items())])


def short_message(answer: Answer) -> str:
    return shortened(answer.message or "", _MESSAGE_WIDTH, "(the rest is in the runs table's message column)")


def _duration(seconds: float) -> str:
    """In the two largest units, as a clock shows it."""
    if seconds < 120:
        return f"{seconds:.0f} s"
    minutes, rest = divmod(int(seconds), 60)
    return (
        f"{minutes} min" + f" {rest} s" * bool(rest)
        if minutes < 120
        else f"{minutes // 60} h {minutes % 60} min"
    )


def _solve_state(problem: Problem, seconds: float, point: TracePoint | None) -> str:
    best, bound = (point.objective, point.bound) if point else (None, None)
    if kind_of(problem.budget) is BUDGET:
        return f"{_duration(seconds)}, {budget_state(problem, best, bound)}"
    parts = [_duration(seconds), "no cover yet" if best is None else f"best {best:.10g}"]
    if bound is not None:
        parts.append(f"bound {bound:.6g}")
        if best:
            parts.append(f"gap {(best - bound) / best:.2%}")
    return ", ".join(parts)


class SolveProgress:
    """A line now and then about a single long solve, less often as it goes on."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._next = problem, _FIRST_LINE_SECONDS

    def __call__(self, seconds: float, point: TracePoint | None) -> None:
        if seconds >= self._next:
            self._next += min(self._next, 5.0 if sys.stderr.isatty() else _LONGEST_SILENCE_SECONDS)
            print(f"  {_solve_state(self._problem, seconds, point)}", file=sys.stderr, flush=True)


class SweepProgress:
    """Counts a sweep's runs, and shows how many are done, how many failed, and the time left."""

    def __init__(self, total: int, store: Store) -> None:
        self._total, self._store = total, store
        self._statuses: Counter[str] = Counter()
        self._failures: list[str] = []
        self._start = self._drawn = time.monotonic()
        tqdm.monitor_interval = 0  # or it starts a thread, which a process that forks must not have
        shown = sys.stderr.isatty()
        self._bar = tqdm(total=total, bar_format=_BAR, leave=False, dynamic_ncols=True, disable=not shown)

    def watch(self, problem: Problem, seconds: float, point: TracePoint | None) -> None:
        """Show the state of the solve in hand."""
        if time.monotonic() - self._drawn < (
            _LONGEST_SILENCE_SECONDS if self._bar.disable else _REDRAW_SECONDS
        ):
            return
        self._drawn, state = time.monotonic(), _solve_state(problem, seconds, point)
        if self._bar.disable:
            print(f"  run {self._statuses.total() + 1}: {state}", file=sys.stderr, flush=True)
        else:
            self._bar.set_description_str(f"{self._tally()}; now {state}")

    def add(self, label: str, run: Row) -> None:
        """Count a run, given its row in the store."""
        answer, skipped = stored_answer(run), run["rows_skipped"]
        self._statuses[answer.status] += 1
        self._drawn, done = time.monotonic(), self._statuses.total()
        line = f"{label}: {answer.status}"
        if kind_of(run.get("budget")) is BUDGET:
            line += budget_outcome(answer)
        elif answer.objective is not None:
            line += f" {answer.objective:.10g}" + (f", gap {answer.gap:.2%}" if answer.gap else "")
        line += f", {answer.total_seconds or 0:.2f} s"
        line += f", {counted(skipped, 'row')} skipped" if skipped else ""
        line += f": {short_message(answer)}" if answer.message else ""
        if has_failed(answer):
            log = self._store.log_file(answer.run_id or "")
            line += f" (see {log})" * log.exists()
            self._failures.append(line)
        if self._bar.disable:
            print(f"[{done}/{self._total} done, {self._tally()}] {line}", file=sys.stderr, flush=True)
        else:
            self._bar.n = done
            self._bar.set_description_str(self._tally(), refresh=False)
            self._bar.write(line, file=sys.stderr)

    def close(self) -> None:
        self._bar.close()

    def conclude(self) -> bool:
        """Sum the sweep up. True if every run was made to its end, and none failed."""
        done, failures = self._statuses.total(), self._failures
        statuses = ", ".join(f"{number} {status}" for status, number in self._statuses.most_common())
        text = f"{done} of {self._total} run{'s' * (self._total != 1)} made" + f": {statuses}" * bool(done)
        skips = " Those beyond the licence's size are recorded as skips." * ("size_limit" in self._statuses)
        print(f"{text}.{skips}\nThe results are in {self._store.folder}", flush=True)
        if unfinished := done < self._total or "interrupted" in self._statuses:
            print("The same command with resume=true goes on from here.", flush=True)
        if failures:
            lines = [f"error: {counted(len(failures), 'run')} failed:", *failures[:_FAILURES_SHOWN]]
            if len(failures) > _FAILURES_SHOWN:
                lines.append(
                    f"and {len(failures) - _FAILURES_SHOWN} more; see the status and message columns"
                )
            print("\n  ".join(lines), file=sys.stderr)
        return not failures and not unfinished

    def _tally(self) -> str:
        if not (done := self._statuses.total()):
            return "0 failed"
        left = (time.monotonic() - self._start) / done * (self._total - done)
        return f"{len(self._failures)} failed, {_duration(left)} left"
