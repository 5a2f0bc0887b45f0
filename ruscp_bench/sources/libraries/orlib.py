"""OR-Library's two layouts and that of Steiner triple files, read as a stream of numbers."""

import hashlib
import re
from itertools import islice

import numpy as np

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.arrays import Bools, Floats, Ints
from ruscp_bench.problem.instance import MAX_COST
from ruscp_bench.sources.limits import MAX_LABELS
from ruscp_bench.sources.notices import quoted
from ruscp_bench.sources.text import line_at

_START = re.compile(r"\s*[+-]?\d+(\s+[+-]?\d+(\s|$)|\s*$)")
#: A line of two numbers, and then lines of three.
_TRIPLES = re.compile(r"\s*+\d++[ \t]++\d++(?:[ \t]*+[\r\n]\s*+\d++(?:[ \t]++\d++){2})++(?![ \t]*+\d)\s*+")
_NOT_A_NUMBER = re.compile(r"(?<!\S)(?![+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?(?!\S))\S+")


class _Misfit(Exception):
    """The numbers stop fitting a layout at `position`, though its shape may have `fitted` for longer."""

    def __init__(self, position: int, cause: str, fitted: float | None = None) -> None:
        self.position, self.cause = position, cause
        self.fitted = position if fitted is None else fitted


def is_orlib(text: str) -> bool:
    """Whether a text begins with two integers that are not the title of an instance table."""
    return bool(_START.match(text)) and "column" not in text[:10_000].lower()


def parse_orlib(origin: str, text: str, name: str) -> Instance:
    """The classical instance in `text`: every listed pair has p = 0 and no deviation."""
    numbers = _numbers(origin, text)
    instances, misfits = {}, []
    for layout, read in (("scp", _by_rows), ("rail", _by_columns), ("steiner", _by_triples)):
        try:
            instances[layout] = read(name, numbers, *_sizes(numbers))
        except _Misfit as misfit:
            misfits.append(misfit)
    triples = instances.pop("steiner", None)
    if triples and (_is_steiner_system(triples) or (not instances and _TRIPLES.fullmatch(text))):
        return triples
    if not instances:
        # The layout that fits for longer is the one that was meant.
        last = max(misfits[:2], key=lambda misfit: misfit.fitted)
        if len(numbers) > 1 and _are_steiner_sizes(*numbers[:2]) and _TRIPLES.match(text):
            last = misfits[-1]
        raise InputError(f"{origin}, line {_line_of(text, last.position)}: {last.cause}")
    if len(instances) == 1 or len(set(map(digest, instances.values()))) == 1:
        return next(iter(instances.values()))
    for layout, instance in instances.items():
        if name.lower().startswith(layout):
            return instance
    raise InputError(
        f"{origin}, line 1: the numbers fit both OR-Library layouts; begin the file's name with "
        "'scp' if it lists each row's columns, or with 'rail' if it lists each column's rows"
    )


def digest(instance: Instance) -> str:
    """A digest of the costs and pairs, the same for copies that differ in white space or order."""
    content = hashlib.sha256(f"{instance.n_rows} {instance.n_columns}".encode())
    for array, kind in ((instance.cost, "<f8"), (instance.indptr, "<i8"), (instance.column, "<i8")):
        content.update(array.astype(kind).tobytes())
    return content.hexdigest()[:32]


def _numbers(origin: str, text: str) -> Floats:
    if text.isascii() and not text.encode().translate(None, b"0123456789 \t\r\n"):
        return np.fromstring(text, sep=" ") if text.strip() else np.empty(0)
    if bad := _NOT_A_NUMBER.search(text):
        raise InputError(f"{origin}, line {line_at(text[: bad.start()])}: {quoted(bad[0])} is not a number")
    return np.array(text.split(), dtype=np.float64)


def _sizes(numbers: Floats) -> tuple[int, int]:
    if len(numbers) < 2:
        raise _Misfit(len(numbers), "the file is cut short before the numbers of rows and columns")
    for k, kind in enumerate(("rows", "columns")):
        if not (1 <= numbers[k] <= MAX_LABELS and numbers[k].is_integer()):
            raise _Misfit(k, f"the header claims {numbers[k]:,.15g} {kind}; the limit is 1 to {MAX_LABELS:,}")
        if numbers[k] > len(numbers):
            raise _Misfit(len(numbers), f"the file is cut short: its header claims {numbers[k]:,.0f} {kind}")
    return int(numbers[0]), int(numbers[1])


def _by_rows(name: str, numbers: Floats, n_rows: int, n_columns: int) -> Instance:
    """Every column's cost, then for each row a count and its columns."""
    _, row, column = _lists(numbers, 2 + n_columns, 0, ("row", n_rows), ("column", n_columns))
    return classical_instance(name, n_rows, _costs(numbers, np.arange(2, 2 + n_columns)), row, column)


def _by_columns(name: str, numbers: Floats, n_rows: int, n_columns: int) -> Instance:
    """For each column its cost, a count and its rows."""
    counts_at, column, row = _lists(numbers, 2, 1, ("column", n_columns), ("row", n_rows))
    return classical_instance(name, n_rows, _costs(numbers, counts_at - 1), row, column)


def _by_triples(name: str, numbers: Floats, n_columns: int, n_rows: int) -> Instance:
    """The sizes come in the other order, and then each row's three columns. Every cost is 1."""
    entries, end = numbers[2 : 2 + 3 * n_rows], 2 + 3 * n_rows
    _check_indices(numbers, 2 + np.arange(len(entries)), ("column", n_columns), complete=False)
    if len(numbers) < end:
        raise _Misfit(len(numbers), f"the file is cut short at triple {len(entries) // 3 + 1} of {n_rows}")
    if len(numbers) > end:
        raise _Misfit(end, f"the numbers go on after the last of the {n_rows} triples")
    row, column = np.arange(3 * n_rows) // 3, entries.astype(np.int64) - 1
    return classical_instance(name, n_rows, np.ones(n_columns), row, column)


def _are_steiner_sizes(points: float, triples: float) -> bool:
    return points >= 7 and 6 * triples == points * (points - 1)


def _is_steiner_system(triples: Instance) -> bool:
    """Whether every two columns share exactly one row, which no file of another layout does by chance."""
    if not _are_steiner_sizes(triples.n_columns, triples.n_rows) or triples.n_pairs != 3 * triples.n_rows:
        return False
    columns = triples.column.reshape(-1, 3)
    return len(np.unique(columns[:, [0, 0, 1]] * triples.n_columns + columns[:, [1, 2, 2]])) == columns.size


def _lists(
    numbers: Floats, start: int, lead: int, owners: tuple[str, int], members: tuple[str, int]
) -> tuple[Ints, Ints, Ints]:
    """Walk counted lists, each after `lead` other numbers: where the counts stand, and the entries."""
    (owner, n_owners), (member, n_members) = owners, members
    places, position, end, stop = [], start, len(numbers), None
    for k in range(1, n_owners + 1):
        count = numbers.item(position + lead) if position + lead < end else 0.0
        if not (0 <= count <= n_members and count.is_integer()):
            stop = _Misfit(position + lead, f"{owner} {k} cannot list {count:.15g} of {n_members} {member}s")
        elif position + lead + count >= end:
            stop = _Misfit(end, f"the file is cut short at {owner} {k} of {n_owners}")
        if stop:
            break
        places.append(position + lead)
        position += lead + 1 + int(count)
    counts_at = np.array(places, dtype=np.int64)
    counts = numbers[counts_at].astype(np.int64)
    at = np.arange(counts.sum()) + np.repeat(counts_at + 1 - (np.cumsum(counts) - counts), counts)
    _check_indices(numbers, at, members, complete=not stop and position == end)
    if stop:
        raise stop
    if position < end:
        raise _Misfit(position, f"the numbers go on after the last of the {n_owners} {owner}s")
    return counts_at, np.repeat(np.arange(n_owners), counts), numbers[at].astype(np.int64) - 1


def _check_indices(numbers: Floats, at: Ints, members: tuple[str, int], complete: bool) -> None:
    (member, n_members), entries = members, numbers[at]
    valid = (entries >= 1) & (entries <= n_members) & (entries == np.floor(entries))
    _require(valid, at, numbers, f"a {member} index must be an integer from 1 to {n_members}", complete)


def _costs(numbers: Floats, at: Ints) -> Floats:
    cost = numbers[at]
    _require((cost >= 0) & (cost <= MAX_COST), at, numbers, "a cost must lie in [0, 1e12]", complete=True)
    return cost


def _require(valid: Bools, at: Ints, numbers: Floats, rule: str, complete: bool) -> None:
    if not valid.all():
        position = int(at[np.argmin(valid)])
        raise _Misfit(position, f"{rule}, not {numbers[position]:.15g}", np.inf if complete else None)


def classical_instance(name: str, n_rows: int, cost: Floats, row: Ints, column: Ints) -> Instance:
    n_columns = len(cost)
    pairs = np.sort(row * n_columns + column)
    row, column = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], n_columns)
    rows, columns = range(1, n_rows + 1), range(1, n_columns + 1)
    return Instance.from_pairs(row, column, 0.0, cost=cost, rows=rows, columns=columns, name=name)


def _line_of(text: str, position: int) -> int:
    token = next(islice(re.finditer(r"\S+", text), position, None), None)
    return line_at(text[: token.start()] if token else text.rstrip())
