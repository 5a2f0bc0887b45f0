import importlib
import os
import random
import subprocess
import sys

import numba
import pytest

PROGRAM = """
import sys
from numba.extending import is_jitted
from ruscp_bench import load_instance, solve
from ruscp_bench.formulations import *

def loaded():
    ours = [module for name, module in list(sys.modules.items()) if "ruscp_bench.formulations" in name]
    wrapped = [getattr(f, "__wrapped__", None) for module in ours for f in vars(module).values()]
    return len(ours), sum(len(kernel.signatures) for kernel in wrapped if is_jitted(kernel))

methods, city = {methods}, load_instance("city30")
methods[0].prepare()
before = loaded()
for method in methods:
    solve(city, alpha=0.95, gamma=2, formulation=method, seed=1)
    solve(city, budget=100, formulation=method)
assert loaded() == before and before[1] > 0, (before, loaded())
"""


@pytest.mark.parametrize(
    "methods",
    [
        "[Cuts()]",
        "[CutsStrong(), CompactStrong(), CutsStrong(hull=False), CutsStrong(hull=False, submodular=False)]",
    ],
)
def test_nothing_is_compiled_or_loaded_on_the_clock(methods):
    """`prepare` leaves no kernel or module for the first solve of a process to pay for."""
    result = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(methods=methods)], capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr


KERNEL = """
from ruscp_bench.formulations.compiled import compiled

@compiled
def double(x):
    return 2 * x
"""
DAMAGE = {
    "empty": lambda data: b"",
    "cut": lambda data: data[: len(data) // 2],
    "garbage": lambda data: random.Random(0).randbytes(len(data)),
    "zeros inside": lambda data: data[: len(data) // 4] + bytes(64) + data[len(data) // 4 + 64 :],
}


@pytest.mark.parametrize("suffix", ["nbi", "nbc", "crc"])
@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
def test_a_damaged_cache_is_rebuilt(tmp_path, monkeypatch, suffix, damage):
    """The kernel is compiled again, and the next process finds a sound cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (tmp_path / "kernel.py").write_text(KERNEL)
    monkeypatch.syspath_prepend(tmp_path)

    def cache_hits():
        double = importlib.import_module("kernel").double
        assert (double(21), double(0.25)) == (42, 0.5)
        del sys.modules["kernel"]
        return sum(double.__wrapped__.stats.cache_hits.values())

    assert (cache_hits(), cache_hits()) == (0, 2)
    file = max(tmp_path.rglob(f"*.{suffix}"))
    file.write_bytes(damage(file.read_bytes()))
    assert (cache_hits(), cache_hits()) == (0, 2)


def test_the_first_compilation_is_announced_once(tmp_path):
    """A log tells why the first run is slow, and later runs stay silent."""
    program = "from ruscp_bench.formulations import Cuts; Cuts().prepare()"
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.run(
            [sys.executable, "-c", program], env=environment, capture_output=True, text=True, check=True
        )
        for _ in range(2)
    )
    assert (first.stderr.count("Compiling"), second.stderr) == (1, "")
