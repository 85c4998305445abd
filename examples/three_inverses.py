"""One simplex method on one LP, with each of the paper's forms of inverse."""

import efi
import plantmodel

lp = plantmodel.build(plantmodel.replicate("steel", sites=2, periods=3)).lp
forms = {
    "explicit": {"inverse": "explicit"},
    "product form": {"inverse": "product"},
    "elimination, elementary": {"update": "elementary"},
    "elimination, Forrest-Tomlin": {},
}
print(f"{'':<28}{'objective':>16}{'nonzeros':>10}{'work per iteration':>20}")
for name, options in forms.items():
    solution = efi.solve(lp, method="dual", presolve=False, **options)
    nonzeros, work = solution.statistics.inverse_nonzeros, solution.statistics.work / solution.iterations
    print(f"{name:<28}{solution.objective:>16,.2f}{nonzeros:>10,}{work:>20,.0f}")
