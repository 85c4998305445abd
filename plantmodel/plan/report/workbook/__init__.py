"""plan.xlsx: a summary, grids with periods across, the sensitivity report and the long tables."""
