"""How efi's time and memory grow with the plant, on one thread and two: the tables of docs/benchmarks.md.

    python benchmarks/large_plants.py [growth] [largest] [bandwidth] [--baseline FOLDER]

FOLDER holds another build of efi, such as an older release's, which is then timed on the same LPs.
Every solve is in a process of its own, and every answer must pass efi.verify.
"""

import argparse
import json
import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from generated_plants import generated_plant
from supply_chains import supply_chain

import efi
import plantmodel
from efi.kernel.processor import usable_instructions
from efi.model.control import Control
from efi.model.program import checked_arrays
from efi.pdhg.method import Restarts
from efi.transforms.presolve import Presolve
from efi.transforms.scaling import Scaling

THREADS = (1, 2)
HELD_BACK_SEEDS = (101, 102)  # kept out of all tuning
SOLVE = """
import json, pickle, sys, efi
def megabytes(name): return int(open("/proc/self/status").read().split(name + ":")[1].split()[0]) / 1024
lp, options = efi.LinearProgram(**pickle.load(open(sys.argv[1], "rb"))), json.loads(sys.argv[2])
efi.solve(efi.LinearProgram(1, [[1]], 1, None, 0, None))
before, solutions = megabytes("VmRSS"), []
while len(solutions) < 3 and sum(s.statistics.seconds for s in solutions) < 8:
    solutions.append(efi.solve(lp, **options))
    memory = memory if len(solutions) > 1 else megabytes("VmHWM") - before
assert solutions[0].status == "optimal" and efi.verify(lp, solutions[0])
print(json.dumps([min(s.statistics.seconds for s in solutions), memory, solutions[0].objective]))
"""


def replicated(name: str, sites: int, periods: int) -> tuple[str, plantmodel.Plant]:
    single = generated_plant(int(name)) if name.isdecimal() else plantmodel.load(name)
    label = f"generated {name}" if name.isdecimal() else name
    return f"{label} {sites} x {periods}", plantmodel.replicate(single, sites, periods)


def pairs() -> list[list[tuple[str, plantmodel.Plant]]]:
    """A plant, and one with about ten times the nonzeros."""
    sizes = (40, 3, 8, 26), (100, 4, 12, 52)
    return [
        [replicated("steel", 16, 48), replicated("steel", 72, 104)],
        [replicated("petroleum", 8, 48), replicated("petroleum", 36, 104)],
        [replicated("101", 8, 24), replicated("101", 36, 52)],
        *(
            [(f"supply chain {seed}, {size[0]} products", supply_chain(*size, seed)) for size in sizes]
            for seed in HELD_BACK_SEEDS
        ),
    ]


def measured(plant: plantmodel.Plant, baseline: str | None = None) -> tuple[int, np.ndarray]:
    """The nonzeros; and the best seconds and the megabytes, for each number of threads and the baseline."""
    lp = plantmodel.build(plant).lp
    parts = ("cost", "matrix", "row_lower", "row_upper", "col_lower", "col_upper", "maximize", "offset")
    runs = [({"threads": count}, {}) for count in THREADS] + [({}, {"PYTHONPATH": baseline})] * bool(baseline)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "lp")).write_bytes(pickle.dumps({name: getattr(lp, name) for name in parts}))
        commands = [([sys.executable, "-c", SOLVE, path, json.dumps(options)], env) for options, env in runs]
        figures = np.array([json.loads(subprocess.check_output(c, env=os.environ | e)) for c, e in commands])
    assert np.allclose(figures[:, 2], figures[0, 2], rtol=1e-8), "the objectives differ"
    return lp.matrix.nnz, figures


def growth(baseline: str | None) -> None:
    print("\n| plant | nonzeros | one thread, s | two, s | growth: nonzeros | one | two |", end="")
    print(" against the baseline: one | two |\n" + "|---" * 9 + "|")
    for (small_name, small), (name, large) in pairs():
        (few, before), (many, after) = measured(small), measured(large, baseline)
        print(f"| {small_name} | {few:,} | {before[0, 0]:.2f} | {before[1, 0]:.2f} | | | | | |")
        cells = [f"{after[k, 0]:.2f}" for k in (0, 1)] + [f"{many / few:.1f}"]
        cells += [f"{after[k, 0] / before[k, 0]:.1f}" for k in (0, 1)]
        cells += [f"{after[k, 0] / after[2, 0]:.2f}" if baseline else "" for k in (0, 1)]
        print(f"| {name} | {many:,} | {' | '.join(cells)} |", flush=True)


def largest(baseline: str | None) -> None:
    print("\n| plant | nonzeros | one thread, s | two, s | MB | bytes a nonzero |\n" + "|---" * 6 + "|")
    for size in ((32, 52), (100, 156)):
        name, plant = replicated("steel", *size)
        nonzeros, ((one, memory, _), (two, _, _)) = measured(plant)
        each = memory * 2**20 / nonzeros
        print(f"| {name} | {nonzeros:,} | {one:.2f} | {two:.2f} | {memory:,.0f} | {each:.0f} |", flush=True)


def bandwidth(baseline: str | None) -> None:
    """A step's least traffic over its time, against NumPy's streaming of as much memory, on one thread."""
    print("\n| plant | instructions | µs a step | MB a step | GB/s | of streaming |\n" + "|---" * 6 + "|")
    every = usable_instructions()
    for size in ((16, 48), (72, 104), (100, 156)):
        name, plant = replicated("steel", *size)
        control = Control.start(efi.Options())
        lp = Scaling().apply(Presolve(control).apply(checked_arrays(plantmodel.build(plant).lp)))
        for os.environ["EFI_INSTRUCTIONS"] in every:
            search = Restarts(lp, control)
            while search.steps < 600:
                search.restart()
            seconds = best_seconds(lambda search=search: search.halpern.take(20)) / 20
            size = search.columns.bytes_touched() + search.rows.bytes_touched()
            block = np.ones(size // 4, np.float32)
            streaming = best_seconds(block.max)
            cells = f"{1e6 * seconds:.0f} | {size / 1e6:.1f} | {size / seconds / 1e9:.0f}"
            print(f"| {name} | {os.environ['EFI_INSTRUCTIONS']} | {cells} | {streaming / seconds:.0%} |")


def best_seconds(job) -> float:
    times = []
    for _ in range(20):
        started = perf_counter()
        job()
        times.append(perf_counter() - started)
    return min(times)


SUITES = {"growth": growth, "largest": largest, "bandwidth": bandwidth}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--baseline", metavar="FOLDER")
    settings = parser.parse_args()
    if unknown := set(settings.suites) - set(SUITES):
        parser.error(f"no suite is called {unknown.pop()!r}")
    for suite in settings.suites or SUITES:
        SUITES[suite](settings.baseline)
