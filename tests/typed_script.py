"""A user's script, for mypy --strict against the installed wheel. It is never run.

Each `type: ignore` names an error that mypy must find on that line, or it reports the comment as unused.
"""

from typing import assert_type

import efi
import plantmodel
from efi.pyomo import Efi, Proof

lp = efi.LinearProgram([1], [[1]], 1, None, 0, None)
solution = efi.solve(lp, efi.Options(time_limit=1), method="dual")
assert_type(solution, efi.Solution)
assert_type(solution.objective, float | None)
assert_type(solution.statistics.trace, efi.Trace | None)
assert_type(efi.Solver(presolve=False).solve(lp).residuals, efi.Residuals | None)
assert_type(efi.conflict(efi.read("model.mps")).irreducible, bool)
assert_type(Efi().proof(), Proof)

efi.slove(lp)  # type: ignore[attr-defined]
efi.solve("no LP")  # type: ignore[arg-type]
efi.solve(lp, time_limt=1)  # type: ignore[call-arg]
efi.solve(lp, time_limit="soon")  # type: ignore[arg-type]
efi.solve(lp, method="duel")  # type: ignore[arg-type]
efi.Solver(presovle=False)  # type: ignore[call-arg]
efi.Options(invers="product")  # type: ignore[call-arg]
efi.factorize([[1]], pivoting="markovitz")  # type: ignore[arg-type]
print(solution.objectve)  # type: ignore[attr-defined]
print(solution.statistics.wrok)  # type: ignore[attr-defined]

plan = plantmodel.solve(plantmodel.load("steel"), time_limit=5)
assert_type(plan, plantmodel.Plan)
assert_type(plan.solution, efi.Solution)

plantmodel.slove("steel")  # type: ignore[attr-defined]
plantmodel.solve(3)  # type: ignore[arg-type]
plantmodel.solve("steel", time_limt=5)  # type: ignore[call-arg]
plantmodel.compare("steel", sovler="highs")  # type: ignore[call-arg]
print(plan.objectve)  # type: ignore[attr-defined]
