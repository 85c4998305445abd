"""Files: MPS and CPLEX LP models, and MPS bases. `files` and `basis_file` hold the public functions."""
