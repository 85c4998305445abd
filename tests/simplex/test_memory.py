"""Each runs in a process of its own, so that it can read or cap that process's memory."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = [pytest.mark.memory_use, pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")]

PRELUDE = """
import gc, resource, sys
sys.path.append("../benchmarks")  # as pytest does
import efi, oracle
def megabytes(kind):
    return int(open("/proc/self/status").read().split(kind + ":")[1].split()[0]) / 1024
"""


def run(script):
    done = subprocess.run(
        [sys.executable, "-c", PRELUDE + script],
        cwd=Path(__file__).parents[1],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_ten_thousand_solves_leak_nothing():
    blocks, growth = run("""
lps = [oracle.random_lp(seed) for seed in range(50)]
def solve(times):
    for k in range(times):
        efi.solve(lps[k % 50], presolve=k % 3 > 0)
    gc.collect()
    return sys.getallocatedblocks(), megabytes("VmRSS")
before, after = solve(300), solve(10_000)
print(after[0] - before[0], after[1] - before[1])
""")
    assert int(blocks) < 1000 and float(growth) < 1  # 100 bytes lost in each solve would exceed this


def test_running_out_of_memory_is_a_memory_error():
    outcomes = run("""
small, large = oracle.packing_lp(20), oracle.packing_lp(30_000)
efi.solve(small)
for room in (1, 4, 8, 12, 16, 20):
    resource.setrlimit(resource.RLIMIT_AS, (int((megabytes("VmSize") + room) * 2**20), -1))
    try:
        print(efi.solve(large, iteration_limit=1).status)
    except MemoryError:
        print("MemoryError")
    resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
print(efi.solve(small).status)
""")
    assert outcomes[0] == "MemoryError" and outcomes[-1] == "optimal"
