"""Every private name of Hydra and submitit that we use. No public one does these jobs."""

from argparse import ArgumentParser

from hydra._internal.utils import get_args_parser
from hydra.core.utils import JobReturn, JobStatus


def hydra_argument_parser() -> ArgumentParser:
    """A new parser of Hydra's flags. A copy of our own would miss those that Hydra adds."""
    return get_args_parser()


def job_error(ended: JobReturn) -> BaseException | None:
    """What a job raised. The public `return_value` would also print a line of its own."""
    return ended._return_value if ended.status == JobStatus.FAILED else None


def submitted_slurm_jobs() -> set[str]:
    """The ids of the job arrays that this process has submitted, which Hydra's launcher does not hand out."""
    from submitit import SlurmJob

    # The list is a copy, since the launcher's thread may be adding to the set.
    return {job.partition("_")[0] for job in list(SlurmJob.watcher._registered)}
