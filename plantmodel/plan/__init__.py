"""The plan: `results` and `infeasibility`, `report` on those, and `Plan` over all."""
