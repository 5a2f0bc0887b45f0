"""Solve one problem, a sweep or a named experiment, check each answer, and store the results."""

import sys
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace

from ruscp_bench.cli.composer import Composer, as_yaml, open_composer
from ruscp_bench.cli.launchers import Launch, choose_launch
from ruscp_bench.cli.options import listing
from ruscp_bench.cli.overrides import GROUPS, Arguments, sort_arguments
from ruscp_bench.cli.plan import KEYS, Plan, make_plan
from ruscp_bench.cli.progress import SolveProgress, SweepProgress
from ruscp_bench.cli.summary import failure_summary, plan_summary, run_summary, sweep_summary
from ruscp_bench.cli.tasks import Receipt, Task, has_failed, pending_tasks
from ruscp_bench.runs.execute import execute
from ruscp_bench.runs.job import Loader
from ruscp_bench.runs.stopping import Stop, stop_on_signals
from ruscp_bench.store.write import Store

_EXAMPLES = """\
flags:
  -m                   sweep over every combination of the values given
  --config-dir FOLDER  also look there for solver/, formulation/, uncertainty/ and experiment/ files
  --cfg job            print the config of the first run, and stop

examples:
  ruscp-bench solver=gurobi formulation=compact instance=city60 alpha=0.95 gamma=2
  ruscp-bench formulation=cuts formulation.separate=root solver.params.presolving/maxrestarts=0
  ruscp-bench -m formulation=compact,cuts gamma=0,1,2 seed='range(3)' time_limit=60
  ruscp-bench experiment=smoke hydra/launcher=joblib"""


def usage() -> str:
    keys = []
    with open_composer(Arguments()) as composer:
        for key, text in KEYS.items():
            grouped = key in (*GROUPS, "experiment")
            default = composer.config.hydra.runtime.choices[key] if grouped else composer.config[key]
            choices = f": {', '.join(composer.names(key))}" if grouped else ""
            keys.append((f"{key}={'null' if default is None else str(default).lower()}", text + choices))
    return (
        f"usage: ruscp-bench [run] [-m] key=value ...\n\n{__doc__}\n\nkeys:\n{listing(keys)}\n\n{_EXAMPLES}"
    )


def main(argv: Sequence[str]) -> int:
    arguments = sort_arguments(argv)
    with open_composer(arguments) as composer:
        plan = make_plan(arguments, composer)
        if arguments.show_config:
            print(as_yaml(plan.first_config), end="")
            return 0
        return _carry_out(plan, composer)


def _carry_out(plan: Plan, composer: Composer) -> int:
    loader = Loader()
    tasks = pending_tasks(plan.jobs, loader)
    launch = choose_launch(composer, tasks)
    if plan.sweeping or plan.dry_run or launch or not tasks:
        print(plan_summary(len(plan.jobs), tasks, launch.parallel_jobs if launch else 1), flush=True)
    if plan.dry_run:
        print("".join(f"  {task.label}\n" for task in tasks), end="")
        return 0
    if not tasks:
        print(f"The results are in {plan.jobs[0].results_dir}")
        return 0
    Store(plan.jobs[0].results_dir).create()
    with stop_on_signals(Stop()) as stop:
        if plan.sweeping or launch:
            succeeded = _run_sweep(tasks, launch, loader, stop)
        else:
            succeeded = _run_one(tasks[0], loader, stop)
    if stop.requested():
        raise KeyboardInterrupt
    return 0 if succeeded else 1


def _run_one(task: Task, loader: Loader, stop: Stop) -> bool:
    finished = execute(loader.load(task.job), stop, SolveProgress(), refused=task.refused)
    if finished is None:
        if not stop.requested():
            print(f"{task.label}: {Receipt.of(None).text}")
        return True
    answer = finished.ending.answer
    failed = has_failed(finished) or answer.status == "size_limit"
    print(run_summary(task, finished), flush=True)
    if answer.message:
        print(
            f"error: {answer.message}" if failed else answer.message,
            file=sys.stderr if failed else sys.stdout,
        )
    return not failed


def _run_sweep(tasks: Sequence[Task], launch: Launch | None, loader: Loader, stop: Stop) -> bool:
    with closing(SweepProgress(len(tasks))) as progress:
        if launch is None:
            _run_in_turn(tasks, loader, stop, progress)
        else:
            from ruscp_bench.cli.parallel import run_launched

            shared = [replace(t, job=replace(t.job, parallel_jobs=launch.parallel_jobs)) for t in tasks]
            run_launched(shared, launch, stop, progress)
    print(f"{sweep_summary(progress)}\nThe results are in {tasks[0].job.results_dir}", flush=True)
    if progress.done < len(tasks) and stop.requested():
        print("The same command with resume=true goes on from here.", flush=True)
    if progress.failures:
        print(failure_summary(progress.failures), file=sys.stderr)
    return not progress.failures


def _run_in_turn(tasks: Sequence[Task], loader: Loader, stop: Stop, progress: SweepProgress) -> None:
    for task in tasks:
        finished = execute(loader.load(task.job), stop, progress.watch, refused=task.refused)
        if finished or not stop.requested():
            progress.add(task, Receipt.of(finished))
        if stop.requested():
            return
