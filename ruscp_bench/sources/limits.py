"""The largest input we read. Each limit is far above real use and is checked before memory is taken."""

from ruscp_bench.problem import InputError

#: Bytes of one file, after unpacking.
MAX_BYTES = 2**30
#: Rows of an instance, and likewise its columns.
MAX_LABELS = 10_000_000
#: Pairs of a generated instance, and lines of a table.
MAX_PAIRS = 50_000_000
#: Columns of a table; Excel's own limit.
MAX_TABLE_COLUMNS = 16_384
#: Cells of an xls or ods sheet, empty ones included, since it is read in one piece; the limit of xls.
MAX_SHEET_CELLS = 2**24
#: The header of a table must stand within this many lines of the top.
MAX_TITLE_LINES = 100
#: Characters of each of those lines, which are all tried as the header.
MAX_LINE_CHARACTERS = 2**22


def check_size(origin: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{origin}: the content is larger than the limit of {MAX_BYTES:,} bytes")


def check_length(origin: str, lines: int) -> None:
    if lines > MAX_PAIRS:
        raise InputError(f"{origin}: more lines than the limit of {MAX_PAIRS:,}")
