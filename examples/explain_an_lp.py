"""Check an optimum, find how far its prices hold, and explain an order that cannot be met.

The figures are illustrative.
"""

import efi

products = ["plate", "sheet", "bar"]
limits = ["furnace", "mill", "shears"]
lp = efi.LinearProgram(
    cost=[5, 4, 2],
    matrix=[[1, 1, 1], [2, 1, 1], [1, 0, 0]],
    row_lower=None,
    row_upper=[8, 12, 7],
    col_lower=0,
    col_upper=None,
    maximize=True,
    row_names=limits,
    col_names=products,
)

solution = efi.solve(lp)
print(f"Profit {solution.objective:g}; the proof holds: {efi.verify(lp, solution).ok}")

ranges = efi.ranging(lp, solution)
for name, dual, (low, high) in zip(limits, solution.duals, ranges.rhs, strict=True):
    print(f"An hour of the {name} is worth {dual:g}, from {low:g} to {high:g} hours")
for name, (low, high) in zip(products, ranges.cost, strict=True):
    print(f"The plan stays the best while {name} earns from {low:g} to {high:g}")

ordered = lp.replace(col_lower=[6, 1, 0])
conflict = efi.conflict(ordered)
print("\nOrders for 6 of plate and 1 of sheet cannot be met. These conflict:")
for names, members in ((limits, conflict.rows), (products, conflict.columns)):
    for index, side in members:
        print(f"  the {side} bound of {names[index]}")

relief = efi.relaxation(ordered, col_weights=float("inf"))
for index, _, change in relief.rows:
    print(f"To keep the orders, give the {limits[index]} {change:g} more hour(s)")
print(f"The profit is then {efi.solve(relief.lp).objective:g}")
