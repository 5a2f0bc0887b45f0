import subprocess
import sys
from datetime import UTC

import pyarrow as pa
from hypothesis import given, settings
from hypothesis import strategies as st

from ruscp_bench.store.schema import RUNS, table_of

VALUES = {
    "message": st.text(),
    "nodes": st.integers(-(2**63), 2**63 - 1),
    "bound": st.floats(allow_nan=False),
    "verified": st.booleans(),
    "started_at": st.datetimes(timezones=st.just(UTC)),
}
ROWS = st.fixed_dictionaries({}, optional={name: st.none() | values for name, values in VALUES.items()})


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.lists(ROWS, max_size=20))
def test_tables_are_those_that_arrow_builds(rows):
    """For every type of column in the schemas, with nulls and gaps."""
    assert {RUNS.field(name).type for name in VALUES} == set(RUNS.types)
    table = table_of(rows, RUNS)

    table.validate(full=True)
    assert table.equals(pa.Table.from_pylist(rows, RUNS))


def test_a_run_does_not_import_pandas(tmp_path):
    """That import is what `table_of` exists to save."""
    code = (
        "import sys; from ruscp_bench.cli.main import main; "
        "sys.exit(main(sys.argv[1:]) or 'pandas' in sys.modules)"
    )
    arguments = ["instance=example", "formulation=compact", f"results_dir={tmp_path}"]

    assert subprocess.run([sys.executable, "-c", code, *arguments], check=False).returncode == 0
