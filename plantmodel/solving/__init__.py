"""From an LP to its solution: the choice of solver, and where efi starts."""
