"""The share of calls that were on time, beside the share that the model of trips promises."""

import numpy as np

from ruscp_bench.formatting import counted
from ruscp_bench.problem import Instance, Problem
from ruscp_bench.problem.arrays import Bools, Floats, Ints
from ruscp_bench.problem.coverage import coverage
from ruscp_bench.sources.notices import listed, note, quoted, warn
from ruscp_bench.sources.travel.travel import Travel

#: The model promises clearly more if it is ahead by this much, and chance explains that this rarely.
_MARGIN, _LEVEL = 0.01, 0.01


def compare_with_observed(travel: Travel, instance: Instance, limit: float) -> None:
    """Note both shares with every site open, and warn of the places where the model promises more."""
    place, call = travel.calls
    on_time = np.bincount(call, travel.time <= limit) > 0
    calls, met = (np.bincount(which, minlength=instance.n_rows) for which in (place, place[on_time]))
    promised = coverage(Problem.of(instance, 1, 0), np.ones(instance.n_columns, dtype=np.bool_)).nominal
    observed, modelled = on_time.mean(), float(promised[place].mean())
    by_fastest = len(place) < len(travel.time)
    counts = counted(len(place), "call") + " by the fastest site" * by_fastest
    shares = f"{observed:.1%} of {counts}. With every site open, the model promises {modelled:.1%}"
    note(f"The observed share on time is {shares}.")
    short = _clearly_short(met, calls, promised)
    if not short.any():  # many places with few calls each may still fall short together
        if not _clearly_short(met.sum(keepdims=True), calls.sum(keepdims=True), np.array([modelled])).any():
            return
        short = met < calls * promised
    share = met / np.maximum(calls, 1)
    worst = sorted(np.flatnonzero(short), key=lambda i: share[i] - promised[i])
    places = [
        f"{quoted(instance.rows[i])} ({share[i]:.1%} observed, {promised[i]:.1%} promised)" for i in worst
    ]
    cause = (
        "but in this table they tend to be late for the same calls"
        if by_fastest
        else "but a log of the site that attended shows one attempt for each call. If the lines are several "
        "sites' times for the same calls, give call=HEADER"
    )
    warn(
        f"{travel.table.origin}: the observed share on time is {shares}, which is too much for "
        f"{counted(len(places), 'place')}. The worst: {listed(places, 5)}. "
        f"model=trips takes the sites for independent attempts, {cause}. Do not rely on the coverage of "
        'such a plan; see "Which log suits which model" in docs/siting.md'
    )


def _clearly_short(met: Ints, calls: Ints, promised: Floats) -> Bools:
    """A one-sided binomial test for each place, with Bonferroni's correction for their number."""
    from scipy.special import bdtr

    unlikely = bdtr(met, calls, promised) < _LEVEL / np.count_nonzero(calls)
    return np.asarray(unlikely & (met < calls * (promised - _MARGIN)))
