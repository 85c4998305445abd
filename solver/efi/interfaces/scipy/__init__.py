"""efi behind the arguments and the results of scipy.optimize.linprog and milp."""
