"""From any point near the optimum to an optimal basis."""
