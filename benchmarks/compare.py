"""Run efi and its peers side by side, check every answer, and print the tables of docs/benchmarks.md.

    python benchmarks/compare.py [SUITE ...] [--limit SECONDS] [--peers NAME,...] [--verbose]

The public LPs are read from $EFI_TEST_DATA/lp. The exit status is 1 if efi gives a wrong answer.
"""

import argparse
import csv
import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path
from time import perf_counter
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from awkward_lps import awkward_lps
from generated_plants import generated_plant
from peers import Peer, Timing, installed_peers, load_highs, run_efi, shifted_mean, time_highs
from scipy import sparse
from scipy.sparse.linalg import splu
from supply_chains import supply_chain

import efi
import plantmodel

SHIFT = 0.01  # seconds
AGREEMENT = 1e-6  # between objectives, relative
PLANT_SIZES = ((8, 24), (16, 48), (32, 52))
GENERATED_SEEDS = (101, 102)  # kept out of all tuning
FAR_BEHIND = 20
BOUND_CHANGES = 200
REFERENCE = "HiGHS simplex"
OURS = {"efi": run_efi, "efi, two threads": partial(run_efi, threads=2)}
CHOICE_FOLDERS = ("netlib", "large", "energy")


class Race:
    """Timings by solver. A run that is wrong or unfinished counts as the limit."""

    def __init__(self, settings: argparse.Namespace) -> None:
        self.limit, self.verbose = settings.limit, settings.verbose
        self.peers: dict[str, Peer] = {
            name: peer
            for name, peer in installed_peers().items()
            if name == REFERENCE or not settings.peers or name in settings.peers.split(",")
        }
        self.timings: dict[str, dict[str, Timing]] = {}
        self.wrong: list[str] = []

    def record(
        self, case: str, timings: dict[str, Timing], limit: float, optimum: float | None = None
    ) -> None:
        if optimum is None:  # efi's own answer has passed efi.verify; a peer's is independent of it
            optimum = next((t.objective for t in reversed(timings.values()) if t.objective is not None), None)
        for name, timing in timings.items():
            if timing.objective is None or abs(timing.objective - optimum) > AGREEMENT * (1 + abs(optimum)):
                if name.startswith("efi") and (timing.objective is not None or timing.seconds < self.limit):
                    self.wrong.append(case)
                timings[name] = timing._replace(seconds=limit, objective=None)
        self.timings[case] = timings
        if self.verbose:
            print(
                case,
                *(f"| {name} {t.seconds:.4f} s {t.iterations}" for name, t in timings.items()),
                flush=True,
            )

    def print_means(self, title: str) -> None:
        cases = list(self.timings.values())
        common = [
            case for case in cases if all(case[name].objective is not None for name in ("efi", REFERENCE))
        ]

        def means(name: str) -> np.ndarray:
            solved = [case[name] for case in common if case[name].objective is not None]
            each = [1e6 * timing.seconds / max(timing.iterations, 1) for timing in solved]
            seconds = shifted_mean([case[name].seconds for case in cases], SHIFT)
            return np.array(
                [seconds, shifted_mean([t.iterations for t in solved], 10), shifted_mean(each, 0)]
            )

        print(f"\n{title}\n")
        print("| solver | solved | seconds | against HiGHS simplex | iterations | µs an iteration |")
        print("|---|---|---|---|---|---|")
        for name in cases[0]:
            seconds, iterations, each = means(name)
            solved = sum(case[name].objective is not None for case in cases)
            counts = "| |" if "interior" in name else f"{iterations:,.0f} | {each:.1f} |"
            ratio = seconds / means(REFERENCE)[0]
            print(f"| {name} | {solved}/{len(cases)} | {seconds:.4f} | {ratio:.2f} | {counts}")
        ratios = {case: t["efi"].seconds / t[REFERENCE].seconds for case, t in self.timings.items()}
        worst_first = sorted(ratios, key=ratios.get, reverse=True)
        losses = [f"{case} {ratios[case]:.2f}" for case in worst_first if ratios[case] > 1]
        print(f"\nefi is slower than HiGHS simplex on {len(losses)}: {', '.join(losses) or 'none'}.")

    def print_cases(self, title: str) -> None:
        names = list(next(iter(self.timings.values())))
        print(
            f"\n{title}\n\n| case | efi, seconds | iterations |", *(f"against {name} |" for name in names[1:])
        )
        print("|---" * (len(names) + 2) + "|")
        for case, timings in self.timings.items():
            ours, *others = timings.values()
            ratios = [f"{'< ' * (t.objective is None)}{ours.seconds / t.seconds:.3f} |" for t in others]
            print(
                f"| {case} | {'> ' * (ours.objective is None)}{ours.seconds:.2f} | {ours.iterations:,} |",
                *ratios,
            )


def public_lps(folder: str) -> Iterator[tuple[Path, dict[str, str]]]:
    path = Path(os.environ["EFI_TEST_DATA"], "lp", folder)
    with (path / "expected.csv").open() as file:
        yield from ((path / entry["file"], entry) for entry in csv.DictReader(file))


def plants(sizes: tuple[tuple[int, int], ...]) -> Iterator[tuple[str, plantmodel.PlantLP]]:
    singles = {name: plantmodel.load(name) for name in ("steel", "petroleum")}
    singles |= {f"generated {seed}": generated_plant(seed) for seed in GENERATED_SEEDS}
    for sites, periods in sizes:
        for name, plant in singles.items():
            yield f"{name} {sites} x {periods}", plantmodel.build(plantmodel.replicate(plant, sites, periods))


def public_suite(folder: str, race: Race) -> None:
    for path, entry in public_lps(folder):
        lp, solvers = efi.read(path), OURS | {"efi, pivots alone": partial(run_efi, method="dual")}
        timings = {name: run(lp, race.limit) for name, run in (solvers | race.peers).items()}
        race.record(path.name.split(".")[0], timings, race.limit, float(entry["objective"]))
    race.print_means(folder)


def plant_suite(race: Race) -> None:
    for case, model in plants(PLANT_SIZES):
        race.record(case, *against_highs(model.lp, race))
    chain = plantmodel.build(supply_chain(40, 3, 8, 26, GENERATED_SEEDS[0]))
    race.record("supply chain, 40 products", *against_highs(chain.lp, race))
    race.print_cases("Replicated plants")


def energy_suite(race: Race) -> None:
    for path, entry in public_lps("energy"):
        race.record(path.name.split(".")[0], *against_highs(efi.read(path), race), float(entry["objective"]))
    race.print_cases("Energy models")


def against_highs(lp: efi.LinearProgram, race: Race) -> tuple[dict[str, Timing], float]:
    """The timings, and HiGHS's limit: it is stopped once it is far behind, since it might need hours."""
    timings = {name: run(lp, race.limit) for name, run in OURS.items()}
    limit = min(race.limit, max(FAR_BEHIND * timings["efi"].seconds, 5.0))
    return timings | {name: run(lp, limit) for name, run in race.peers.items() if "HiGHS" in name}, limit


def choice_suite(race: Race) -> None:
    """The default against the best method named, on LPs that take it over 0.1 s. The best of two runs."""
    lps = {path.name.split(".")[0]: path for kind in CHOICE_FOLDERS for path, _ in public_lps(kind)}
    lps |= {case: model.lp for case, model in plants(PLANT_SIZES[:2])} | awkward_lps()
    ratios = {}
    for case, lp in lps.items():
        lp = efi.read(lp).replace(integer=None) if isinstance(lp, Path) else lp

        def seconds(limit: float, lp: efi.LinearProgram = lp, **options: Any) -> float:
            first = efi.solve(lp, time_limit=limit, **options).statistics.seconds
            is_short = first < min(limit, 2)
            return (
                min(first, efi.solve(lp, time_limit=limit, **options).statistics.seconds)
                if is_short
                else first
            )

        if (one := seconds(race.limit, threads=1)) > 0.1:
            two, best = seconds(race.limit, threads=2), seconds(one, method="pdhg", threads=1)
            best_of_two = seconds(best, method="pdhg", threads=2)
            pivots = min(seconds(min(best, one), method=method) for method in ("dual", "primal"))
            is_pivots = pivots < min(best, one)
            best, best_of_two = (min(pivots, t) if is_pivots else t for t in (best, best_of_two))
            ratios[case] = one / best, two / best_of_two
            if race.verbose:
                print(
                    case,
                    f"{one:.2f} s",
                    "pivots" if is_pivots else "pdhg",
                    np.round(ratios[case], 2),
                    flush=True,
                )
    print(f"\nOver the best method, on {len(ratios)} LPs\n\n| threads | mean | worst |\n|---|---|---|")
    for k, column in enumerate(np.transpose(list(ratios.values()))):
        worst = [f"{case} {ratio:.2f}" for ratio, case in sorted(zip(column, ratios, strict=True))[:-5:-1]]
        print(f"| {k + 1} | {shifted_mean(column, 0):.2f} | {', '.join(worst)} |")


def again_suite(race: Race) -> None:
    """1% of the prices, or of the limits on sales, change by up to a fifth. Each solver keeps its state."""
    rng = np.random.default_rng(0)
    for case, model in plants(PLANT_SIZES[:1]):
        lp, sales = model.lp, np.flatnonzero(model.columns["kind"] == "sell")
        solver, highs = solved_by_both(lp)
        for turn, what in enumerate(("prices", "demands") * 3):
            among = np.flatnonzero(lp.cost) if what == "prices" else sales
            chosen = np.sort(rng.choice(among, max(1, len(among) // 100), replace=False)).astype(np.int32)
            factor = np.ones(len(lp.cost))
            factor[chosen] = rng.uniform(0.8, 1.2, len(chosen))
            if what == "prices":
                lp = lp.replace(cost=lp.cost * factor)
                highs.changeColsCost(len(chosen), chosen, lp.cost[chosen])
            else:
                lp = lp.replace(col_lower=lp.col_lower * factor, col_upper=lp.col_upper * factor)
                highs.changeColsBounds(len(chosen), chosen, lp.col_lower[chosen], lp.col_upper[chosen])
            timings = {"efi": run_efi(lp, race.limit, solver.solve), REFERENCE: time_highs(highs, race.limit)}
            race.record(f"{case} {what} {turn // 2 + 1}", timings, race.limit)
    race.print_means("Solving again")


def bound_suite(race: Race) -> None:
    """One upper bound changes at a time. The ratios are of all the time taken."""
    print("\nOne bound\n\n| plant | change | efi, ms | HiGHS, ms | ratio | with no pivot | ratio on those |")
    print("|---" * 7 + "|")
    for name, what in product(("steel", "petroleum"), ("a flow is capped", "a limit on sales moves")):
        model = plantmodel.build(plantmodel.replicate(plantmodel.load(name), 8, 12))
        lp, rng = model.lp.replace(), np.random.default_rng(0)
        sales = np.flatnonzero((model.columns["kind"] == "sell") & np.isfinite(lp.col_upper))
        solver, highs = solved_by_both(lp)
        race.timings = {}
        for turn in range(BOUND_CHANGES):
            if what == "a flow is capped":
                room = solver.solve(lp).x - lp.col_lower
                j = rng.choice(np.flatnonzero(room > 1e-3))
                lp.col_upper[j] = lp.col_lower[j] + 0.9 * room[j]
            else:
                j = rng.choice(sales)
                lp.col_upper[j] = max(lp.col_lower[j], model.lp.col_upper[j] * rng.uniform(0.8, 1.2))
            highs.changeColBounds(j, lp.col_lower[j], lp.col_upper[j])
            timings = {"efi": run_efi(lp, race.limit, solver.solve), REFERENCE: time_highs(highs, race.limit)}
            race.record(f"{name}, {what} {turn}", timings, race.limit)
        runs = race.timings.values()
        times = 1e3 * np.array([[timing.seconds for timing in run.values()] for run in runs])
        idle = np.array([run["efi"].iterations == 0 for run in runs])
        (ours, theirs), idle_ratio = times.mean(axis=0), np.divide(*times[idle].sum(axis=0))
        figures = f"{ours:.1f} | {theirs:.1f} | {ours / theirs:.2f} | {idle.mean():.0%} | {idle_ratio:.2f}"
        print(f"| {name} | {what} | {figures} |")


def solved_by_both(lp: efi.LinearProgram) -> tuple[efi.Solver, Any]:
    solver, highs = efi.Solver(), load_highs(lp)
    solver.solve(lp)
    highs.run()
    return solver, highs


def fill_suite(race: Race) -> None:
    ratios = []
    for path, _ in public_lps("netlib"):
        lp = efi.read(path)
        solution = efi.solve(lp, time_limit=race.limit, relax_integrality=True)
        if solution.status == "optimal":
            basic = np.append(solution.basis.col_status, solution.basis.row_status) == efi.BasisStatus.BASIC
            basis = sparse.hstack((lp.matrix, -sparse.eye_array(lp.matrix.shape[0])), format="csc")[:, basic]
            ours, theirs = efi.factorize(basis), splu(basis)
            fill = ours.nnz / (theirs.L.count_nonzero() + theirs.U.count_nonzero() - basis.shape[0])
            ratios.append((fill, best_seconds(efi.factorize, basis) / best_seconds(splu, basis)))
    fill, seconds = np.exp(np.log(ratios).mean(axis=0))
    print(
        f"\nInverse of {len(ratios)} optimal bases against SuperLU: nonzeros {fill:.2f}, time {seconds:.2f}"
    )
    print("More nonzeros on {}, more time on {}.".format(*(np.array(ratios) > 1).sum(axis=0)))


def best_seconds(function: object, argument: object) -> float:
    seconds = []
    for _ in range(3):
        started = perf_counter()
        function(argument)
        seconds.append(perf_counter() - started)
    return min(seconds)


MEMORY_SCRIPTS = {
    "idle": "pass",
    "efi": "import efi; assert efi.solve(efi.read(sys.argv[1]), relax_integrality=True).status == 'optimal'",
    "HiGHS": "import highspy; h = highspy.Highs(); h.silent(); h.setOptionValue('threads', 1);"
    "h.setOptionValue('solver', 'simplex'); h.setOptionValue('solve_relaxation', True);"
    "h.readModel(sys.argv[1]); h.run(); assert h.getModelStatus() == highspy.HighsModelStatus.kOptimal",
}


def memory_suite(race: Race) -> None:
    """Peak resident memory to import, read and solve, above an idle interpreter's (Linux)."""
    print("\n| LP | efi, MB | HiGHS, MB | ratio |\n|---|---|---|---|")
    for path in sorted((path for path, _ in public_lps("large")), key=lambda path: -path.stat().st_size)[:5]:
        peak = {}
        for name, script in MEMORY_SCRIPTS.items():
            program = (
                f"import sys; {script}; print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
            )
            peak[name] = (
                int(subprocess.check_output([sys.executable, "-c", program, path]).split()[-1]) / 1024
            )
        ours, theirs = peak["efi"] - peak["idle"], peak["HiGHS"] - peak["idle"]
        print(f"| {path.name.split('.')[0]} | {ours:.0f} | {theirs:.0f} | {ours / theirs:.2f} |", flush=True)


SUITES = {
    "netlib": partial(public_suite, "netlib"),
    "large": partial(public_suite, "large"),
    "energy": energy_suite,
    "plants": plant_suite,
    "choice": choice_suite,
    "again": again_suite,
    "bound": bound_suite,
    "fill": fill_suite,
    "memory": memory_suite,
}
OWN_DATA = ("plants", "again")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--limit", type=float, default=60.0, help="seconds for each run")
    parser.add_argument("--peers", help="only these, beside HiGHS simplex")
    parser.add_argument("--verbose", action="store_true", help="print each run")
    settings = parser.parse_args()
    if unknown := set(settings.suites) - set(SUITES):
        parser.error(f"no suite is called {unknown.pop()!r}")
    run_efi(efi.LinearProgram([1, 1], [[1, 2], [2, 1]], 1, None, 0, None), 1)  # loads the kernels
    wrong = []
    for name in settings.suites or SUITES:
        if name in OWN_DATA or os.environ.get("EFI_TEST_DATA"):
            SUITES[name](race := Race(settings))
            wrong += race.wrong
        else:
            print(f"\n{name}: skipped, since EFI_TEST_DATA does not name the folder of public LPs")
    if wrong:
        print(f"\nWRONG: {', '.join(wrong)}")
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main())
