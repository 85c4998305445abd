"""The types of arrays, and the size below which a figure in one is zero."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

NOISE = 1e-9  # a flow or a price of this size or less is rounding error, and is shown as zero
