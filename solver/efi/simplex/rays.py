"""From a ray of the scaled LP to one of the LP as given, without the entries that are only rounding error."""

import numpy as np

from efi.kernel.tolerances import RAY_NOISE
from efi.model.arrays import Floats
from efi.transforms.scaling import Scaled


def farkas_ray(scaled: Scaled, multipliers: Floats) -> Floats:
    leant_on = np.where(multipliers > 0, scaled.lp.row_lower, scaled.lp.row_upper)
    return _without_noise(multipliers * np.isfinite(leant_on)) * scaled.row_scale


def improving_ray(scaled: Scaled, rates: Floats) -> Floats:
    ahead = np.where(rates > 0, scaled.lp.col_upper, scaled.lp.col_lower)
    return _without_noise(rates * np.isinf(ahead)) * scaled.col_scale


def _without_noise(ray: Floats) -> Floats:
    return np.where(np.abs(ray) > RAY_NOISE * np.abs(ray).max(initial=0), ray, 0.0)
