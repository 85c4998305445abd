"""Why there is no best plan: the conflict and the ways out, or the money-making loop."""
