"""A Pyomo model solved by efi, with prices, ranges and a conflict. Nothing of efi is imported."""

import pyomo.environ as pyo

model = pyo.ConcreteModel()
model.make = pyo.Var(["plate", "sheet"], within=pyo.NonNegativeReals)
plate, sheet = model.make.values()
model.profit = pyo.Objective(expr=5 * plate + 4 * sheet, sense=pyo.maximize)
model.furnace = pyo.Constraint(expr=plate + sheet <= 8)
model.mill = pyo.Constraint(expr=2 * plate + sheet <= 12)
model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)

solver = pyo.SolverFactory("efi")
pyo.assert_optimal_termination(solver.solve(model))
print(f"profit {model.profit():g} from {plate.value:g} plate and {sheet.value:g} sheet")
for constraint, (low, high) in solver.ranging().rhs.items():
    print(f"an hour of the {constraint} is worth {model.dual[constraint]:g}, from {low:g} to {high:g} hours")

model.order = pyo.Constraint(expr=plate >= 7)
results = solver.solve(model, load_solutions=False)
print(f"\nwith an order for 7 plate, the model is {results.solver.termination_condition}:")
print(solver.conflict())
print(solver.relaxation(move_variable_bounds=False))
