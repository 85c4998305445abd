"""Fit alpha, beta and gamma to one solve, and let the paper's two policies drive the next."""

import efi
import plantmodel

lp = plantmodel.build(plantmodel.replicate("steel", sites=3, periods=4)).lp
first = efi.solve(lp, method="dual", update="elementary", trace=True)
curve = efi.CostCurve.fit(first, "work")
print(f"t = {curve.alpha:.0f} + {curve.beta:.0f} I + {curve.gamma:.1f} I^2")
print(f"R^2 = {curve.r_squared:.2f}; single cycles lie about {curve.drift:.0%} above or below that")

N = first.iterations
print(f"best interval {curve.interval:.1f}, or {curve.inversions(N)} inversions in {N} iterations")
plan = efi.plan_reinversions(curve, {N // 2: 0.25, N: 0.5, 2 * N: 0.25})

policies = {
    "every iteration": 1,
    "the closed form": curve.whole_interval,
    "the dynamic program": plan.points,
    "the default": None,
    "every 500": 500,
}
for name, policy in policies.items():
    solution = efi.solve(lp, method="dual", update="elementary", reinversion=policy)
    print(f"{name:<20}{solution.statistics.work / solution.iterations:>8,.0f} work per iteration")
