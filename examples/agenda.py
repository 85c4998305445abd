"""Choose the pivots from the zero pattern alone, and use them for two matrices of that pattern."""

import numpy as np

import efi

arrowhead = 4 * np.eye(5)
arrowhead[0, 1:] = arrowhead[1:, 0] = 1
for rule in "markowitz", "min-fill", "diagonal":
    agenda = efi.Agenda(arrowhead, pivoting=rule)
    print(f"{rule:<10} foretells {agenda.nnz} nonzeros and {agenda.operations} operations")

agenda = efi.Agenda(arrowhead)
print("steps that failed the test:", efi.factorize(arrowhead, agenda=agenda).failed_steps)

row, column = agenda.pivots[1]
arrowhead[row, column] = 1e-9
form = efi.factorize(arrowhead, agenda=agenda)
print("and with a tiny second pivot:", form.failed_steps)
print("still accurate:", np.allclose(arrowhead @ form.solve(np.ones(5)), 1))
