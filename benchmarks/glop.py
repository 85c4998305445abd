"""python glop.py FILE.mps SECONDS: solve with GLOP, and print [seconds, iterations, objective or null]."""

import json
import sys
from time import perf_counter

from ortools.linear_solver import pywraplp
from ortools.linear_solver.python import model_builder

model = model_builder.Model()
model.import_from_mps_file(sys.argv[1])
solver = pywraplp.Solver.CreateSolver("GLOP")
solver.LoadModelFromProto(model.export_to_proto())
solver.SetTimeLimit(int(1000 * float(sys.argv[2])))
started = perf_counter()
optimal = solver.Solve() == pywraplp.Solver.OPTIMAL
seconds = perf_counter() - started
print(json.dumps([seconds, solver.iterations(), solver.Objective().Value() if optimal else None]))
