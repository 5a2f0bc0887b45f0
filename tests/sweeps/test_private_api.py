"""A release of Hydra or submitit that changes a private name fails here first."""

import re
from pathlib import Path

import submitit
from hydra.core.utils import JobReturn, JobStatus

from ruscp_bench.sweeps import private_api


def test_the_parser_knows_the_flags_that_we_read():
    """They may stand between the overrides."""
    flags = private_api.hydra_argument_parser().parse_intermixed_args(["a=1", "-m", "b=2", "-c", "job"])

    assert (flags.overrides, flags.multirun, flags.cfg) == (["a=1", "b=2"], True, "job")
    assert {"shell_completion", "hydra_help", "info", "package", "config_name"} <= vars(flags).keys()


def test_a_jobs_error_is_read_without_a_word(capsys):
    """A completed job has none."""
    failed, completed = JobReturn(status=JobStatus.FAILED), JobReturn(status=JobStatus.COMPLETED)
    failed.return_value, completed.return_value = (error := ValueError()), 1.0

    assert (private_api.job_error(failed), private_api.job_error(completed)) == (error, None)
    assert capsys.readouterr() == ("", "")


def test_the_array_of_a_slurm_job_is_known(tmp_path, monkeypatch):
    """submitit makes such an object for each job that it submits. Nothing is submitted here."""
    monkeypatch.setattr(submitit.SlurmJob, "watcher", type(submitit.SlurmJob.watcher)())
    for job_id in ("12_0", "12_1", "13"):
        submitit.SlurmJob(tmp_path, job_id)

    assert private_api.submitted_slurm_jobs() == {"12", "13"}


def test_no_other_module_uses_a_private_name():
    """Of the modules that may import Hydra. `_target_` is a public key."""
    home = Path(private_api.__file__)
    paths = [*home.parent.glob("*.py"), home.parents[1] / "cli/run.py"]
    private = re.compile(r"(?<!self)\._(?!_|target_)|import _")

    assert [path for path in paths if private.search(path.read_text())] == [home]
