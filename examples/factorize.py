"""The paper's 4 x 4 example: its elimination form, as tables, as matrices and as a picture."""

import numpy as np

import efi

matrix = np.eye(4) - 0.5 * np.roll(np.eye(4), 1, axis=0)
form = efi.factorize(matrix, pivoting="diagonal")
inverse = form.solve(np.eye(4))
print(f"nonzeros: matrix {np.count_nonzero(matrix)}, inverse {np.count_nonzero(inverse)}, form {form.nnz}\n")
print(form.tables())

product = np.linalg.multi_dot([factor.toarray() for factor in (*form.B, form.P, *reversed(form.R))])
print("\nB_1 ... B_4 P R_3 ... R_1 is the inverse:", np.allclose(product, inverse))
form.plot().savefig("elimination.png")
