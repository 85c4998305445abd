"""From a checked plant to a labelled LP, one array operation for each block of the matrix."""
