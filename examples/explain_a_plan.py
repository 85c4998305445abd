"""Solve a plant, ask what its equipment is worth, then ask too much of it and read why that fails."""

import plantmodel

plan = plantmodel.solve("food-manufacture")
print(plan)
print(plan.costs.groupby("category")["value"].sum())
print(plan.marginal_values_of("veg-line").to_string(index=False))
print("Wrote", plan.write("food-plan")[0])

orders = plan.plant.tables["sell"].assign(min=500)
overbooked = plantmodel.solve(plan.plant.replace(sell=orders), start=plan)
print(*overbooked.explanation, sep="\n")
