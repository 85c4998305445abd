"""Branch and cut beside HiGHS, each on one thread: the tables under "Whole numbers" in docs/benchmarks.md.

    python benchmarks/whole_numbers.py [plants] [heavy] [public] [mixing]

`public` needs EFI_TEST_DATA. Every point of efi's must pass efi.verify, and neither solver's bound may cut
off the other's point.
"""

import argparse
import csv
import math
import os
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import highspy
from peers import highs_lp, shifted_mean
from plants_with_set_ups import plants

import efi
import plantmodel

EARLY, LATE, PUBLIC_LIMIT, SHIFT = 10.0, 100.0, 60.0, 0.5
AGREEMENT = 1e-5
MIXING_OPTIMUM = 5730


class Ending(NamedTuple):
    seconds: float
    objective: float  # NaN without a point
    bound: float

    @property
    def gap(self) -> float:
        return abs(self.objective - self.bound) / abs(self.objective)


def run_highs(lp: efi.LinearProgram, limit: float) -> Ending:
    highs, model = highspy.Highs(), highs_lp(lp)
    model.integrality_ = [
        highspy.HighsVarType(kind) for kind in (lp.integer + 2 * lp.semicontinuous).tolist()
    ]
    for option, value in {"output_flag": False, "threads": 1, "time_limit": limit}.items():
        highs.setOptionValue(option, value)
    highs.passModel(model)
    started = perf_counter()
    highs.run()
    seconds, info = perf_counter() - started, highs.getInfo()
    has_point = info.primal_solution_status == highspy.kSolutionStatusFeasible
    return Ending(seconds, info.objective_function_value if has_point else math.nan, info.mip_dual_bound)


def run_plant(
    plant: plantmodel.Plant | str, limit: float
) -> tuple[efi.LinearProgram, Ending, list[efi.Progress]]:
    """With the periods as stages, as plantmodel gives them."""
    model, history = plantmodel.build(plant), list[efi.Progress]()
    blocks = efi.Blocks(*(labels["period"].cat.codes.to_numpy() for labels in (model.rows, model.columns)))
    found = efi.solve(model.lp, blocks=blocks, time_limit=limit, threads=1, callback=history.append)
    assert found.objective is not None and found.bound is not None and efi.verify(model.lp, found)
    return model.lp, Ending(found.statistics.seconds, found.objective, found.bound), history


def compare_plants(heavy: bool) -> None:
    print(f"| plant | switches | efi at {EARLY:g} s | at {LATE:g} s | bound | gap | HiGHS | bound | gap |")
    for name, plant in plants(heavy).items():
        lp, ours, history = run_plant(plant, LATE)
        theirs, sense = run_highs(lp, LATE), -1 if lp.maximize else 1
        early = [progress.objective for progress in history if progress.seconds <= EARLY][-1]
        cells = [name, f"{lp.integer.sum():,}", f"{early:,.0f}"]
        for one, other in (ours, theirs), (theirs, ours):
            assert not sense * (one.bound - other.objective) > AGREEMENT * abs(other.objective)
            cells += f"{one.objective:,.0f}", f"{one.bound:,.0f}", f"{one.gap:.2%}"
        print("|", " | ".join(cells), "|", flush=True)


def compare_public() -> None:
    """Those that HiGHS is listed as solving within ten seconds."""
    folder, times = Path(os.environ["EFI_TEST_DATA"], "mip"), {}
    for known in csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines()):
        if float(known["highs_seconds"]) <= EARLY:
            lp = efi.read(folder / known["file"])
            found = efi.solve(lp, time_limit=PUBLIC_LIMIT, threads=1)
            assert found.status == known["status"] and (found.x is None or efi.verify(lp, found)), known[
                "file"
            ]
            times[known["file"]] = found.statistics.seconds, run_highs(lp, PUBLIC_LIMIT).seconds
    ours, theirs = (shifted_mean(seconds, SHIFT) for seconds in zip(*times.values(), strict=True))
    print(
        f"{len(times)} programs: efi {ours:.3f} s, HiGHS {theirs:.3f} s, ratio {ours / theirs:.2f}; slower on"
    )
    for name, (ours, theirs) in times.items():
        if ours > theirs:
            print(f"  {name}: {ours:.3f} s against {theirs:.3f} s")


def compare_mixing() -> None:
    lp, ours, history = run_plant("mixing-and-packing", PUBLIC_LIMIT)
    reached = next((each.seconds for each in history if each.objective < MIXING_OPTIMUM + 0.5), math.nan)
    theirs = run_highs(lp, PUBLIC_LIMIT)
    print(f"efi {ours.objective:,.0f} after {reached:.1f} s, gap {ours.gap:.2%}")
    print(f"HiGHS {theirs.objective:,.0f}, gap {theirs.gap:.2%}")


SUITES = {
    "plants": lambda: compare_plants(heavy=False),
    "heavy": lambda: compare_plants(heavy=True),
    "public": compare_public,
    "mixing": compare_mixing,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", metavar="suite", help=", ".join(SUITES))
    for suite in parser.parse_args().suites or SUITES:
        SUITES[suite]()
