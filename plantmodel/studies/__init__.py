"""Questions that take many solves, or that are about the model and not its plan."""
