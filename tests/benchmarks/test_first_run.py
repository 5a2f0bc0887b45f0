"""The first run after an installation, which compiles the inner loops."""

import os
import subprocess
import sys


def test_the_default_run_with_an_empty_cache(benchmark, tmp_path):
    """Target: 30 s."""
    command = [sys.executable, "-m", "ruscp_bench", f"results_dir={tmp_path / 'results'}"]
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    run = benchmark.pedantic(
        lambda: subprocess.run(command, env=environment, capture_output=True, text=True, check=True), rounds=1
    )

    assert "Compiling" in run.stderr + run.stdout
