"""Count the wrong and the missing verdicts of efi and HiGHS on small LPs with a wide range of numbers.

python benchmarks/verdicts.py [--count 100000] [--size 7]

right         The status is the exact one, and the objective within the tolerance of the exact one: for the LP
              in doubles, or for the fractions that those were rounded from. A point also meets its bounds.
borderline    The LP has no exact optimum, but only just: it is feasible with its bounds moved out by the
              tolerance, or bounded with its costs changed in the 14th digit. The answer fits that LP.
no verdict    Any status but optimal, infeasible or unbounded.
wrong         Anything else.
"""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import highspy
import numpy as np
from exact_answers import Answer, ExactLP, exact_answer, exactly, fractions
from peers import highs_lp
from wide_lps import wide_lp

import efi

TOLERANCE, ROUNDING, COST_ROUNDING = Fraction(1, 10**7), Fraction(1, 10**12), Fraction(1, 10**14)
GRADES = ("right", "borderline", "no verdict", "wrong")
HEIGHT = {"unbounded": -np.inf, "infeasible": np.inf}


class Claim(NamedTuple):
    status: str
    objective: float | None
    x: np.ndarray | None


def by_efi(lp: efi.LinearProgram, **options: object) -> Claim:
    solution = efi.solve(lp, **options)
    return Claim(solution.status, solution.objective, solution.x)


def by_highs(lp: efi.LinearProgram) -> Claim:
    """By default HiGHS refuses entries from 1e15, so that limit is lifted."""
    highs = highspy.Highs()
    for option, value in {
        "output_flag": False,
        "threads": 1,
        "large_matrix_value": 1e30,
        "time_limit": 5.0,
    }.items():
        highs.setOptionValue(option, value)
    highs.passModel(highs_lp(lp))
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    x = np.array(highs.getSolution().col_value) if status == "optimal" else None
    return Claim(status, highs.getObjectiveValue(), x)


def grade(drawn: ExactLP, claim: Claim) -> str:
    if claim.status not in ("optimal", *HEIGHT):
        return "no verdict"
    given = exactly(drawn.rounded())
    if claim.x is not None and not _meets_bounds(given, fractions(claim.x)):
        return "wrong"
    claimed = HEIGHT.get(claim.status, claim.objective)
    slack = 0 if claim.status in HEIGHT else TOLERANCE * (1 + abs(claimed))
    highest = _height(exact_answer(given))
    if claimed - slack <= highest <= claimed + slack:
        return "right"
    if claimed - slack <= _height(exact_answer(drawn)) <= claimed + slack:
        return "right"
    if abs(highest) < np.inf:
        return "wrong"
    if claim.status == "optimal" and claimed > highest:
        highest = _height(exact_answer(_held_near(given, fractions(claim.x))))
    is_between = _height(exact_answer(_moved_out(given))) - slack <= claimed <= highest + slack
    return "borderline" if is_between and claim.status != "infeasible" else "wrong"


def _height(answer: Answer) -> Fraction | float:
    return HEIGHT.get(*answer)


def _meets_bounds(lp: ExactLP, x: np.ndarray) -> bool:
    for bounds, level, terms in ((lp.columns, x, abs(x)), (lp.rows, lp.matrix @ x, abs(lp.matrix) @ abs(x))):
        if ([[1], [-1]] * (bounds - level) > TOLERANCE * (1 + abs(bounds)) + ROUNDING * terms).any():
            return False
    return True


def _moved_out(lp: ExactLP) -> ExactLP:
    rows, columns = (bounds + [[-1], [1]] * (TOLERANCE + ROUNDING * abs(bounds)) for bounds in lp[2:])
    return lp._replace(rows=rows, columns=columns)


def _held_near(lp: ExactLP, x: np.ndarray) -> ExactLP:
    """With a charge on each column's distance from x, as small as the rounding of its cost."""
    count, charge = len(x), COST_ROUNDING * abs(lp.cost)
    unit, nothing = fractions(np.eye(count)), 0 * lp.matrix
    return ExactLP(
        np.concatenate((lp.cost, charge, charge)),
        np.block([[lp.matrix, nothing, nothing], [unit, -unit, unit]]),
        np.hstack((lp.rows, [x, x])),
        np.hstack((lp.columns, fractions([[0, np.inf]] * 2 * count).T)),
    )


def grades(seed: int, size: int) -> tuple[str, str]:
    drawn = wide_lp(seed, size)
    return grade(drawn, by_efi(drawn.rounded())), grade(drawn, by_highs(drawn.rounded()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument(
        "--size", type=int, default=7, help="the most rows and columns, before the traits add some"
    )
    args = parser.parse_args()
    seeds = range(args.first, args.first + args.count)
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(partial(grades, size=args.size), seeds, chunksize=100))
    print("| solver |", " | ".join(GRADES), "|\n" + "|---" * (1 + len(GRADES)) + "|")
    for solver, column in zip(("efi", "HiGHS"), zip(*results, strict=True), strict=True):
        counts = Counter(column)
        print(f"| {solver} |", " | ".join(f"{counts[name]:,}" for name in GRADES), "|")
    if wrong := [seed for seed, (ours, _) in zip(seeds, results, strict=True) if ours == "wrong"]:
        raise SystemExit(f"efi is wrong on the seeds {wrong}")


if __name__ == "__main__":
    main()
