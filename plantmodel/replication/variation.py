"""Seeded differences between the copies of a plant, as factors with an axis of sites and one of periods.

    capacity = size(s) * spread(name, s)
    demand   = size(s) * spread(item, s) * (1 + season(item, s, t)) * noise(item, s, t)
    price    = spread(item, s) * (1 + PRICE_RESPONSE * season(item, s, t)) * noise(item, s, t)
    season   = swing * cos(2 pi (month(t) - peak - shift(s)) / 12)

Each name draws from a stream of its own, so a new item or a further site leaves the others' spreads as they
were. The first site has no spread, and a single period has no season and no noise.
"""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from plantmodel.arrays import Floats

SIZE_SPREAD = 0.3
CAPACITY_SPREAD = 0.25
DEMAND_SPREAD = 0.35
PRICE_SPREAD = 0.05
DEMAND_NOISE = 0.05
PRICE_NOISE = 0.01
PRICE_RESPONSE = 0.15

MONTHS = 12
USUAL_SWING = 0.25  # of an item that the seasons table does not list
USUAL_PEAK = 7
PEAK_SPREAD = 2.0  # months, between such items
SITE_SHIFT = 1.0  # months, between sites


@dataclass(frozen=True)
class Variation:
    sites: int
    periods: int
    seed: int
    periods_per_year: int
    seasons: Mapping[str, tuple[float, float]]  # item: its swing, and the month of its peak

    def draws(self, key: str, *shape: int) -> Floats:
        """Numbers between -1 and 1 that depend on the seed and the key alone."""
        return np.random.default_rng([self.seed, zlib.crc32(key.encode())]).uniform(-1, 1, shape)

    def size(self) -> Floats:
        return 1 + SIZE_SPREAD * self._by_site("size")

    def capacity(self, name: str) -> Floats:
        return self.size() * (1 + CAPACITY_SPREAD * self._by_site(f"capacity {name}"))

    def demand(self, item: str) -> Floats:
        level = self.size() * (1 + DEMAND_SPREAD * self._by_site(f"demand {item}"))
        return level * (1 + self._season(item)) * (1 + DEMAND_NOISE * self._noise(f"demand noise {item}"))

    def price(self, item: str) -> Floats:
        spread = 1 + PRICE_SPREAD * self._by_site(f"price {item}")
        level = spread * (1 + PRICE_RESPONSE * self._season(item))
        return level * (1 + PRICE_NOISE * self._noise(f"price noise {item}"))

    def share_of_peak(self, item: str = "") -> Floats:
        """The item's season, or with no item the whole plant's, scaled to reach 1 at its height."""
        level = 1 + self._season(item)
        return level / level.max(axis=1, keepdims=True)

    def _by_site(self, key: str) -> Floats:
        draws = self.draws(key, self.sites, 1)
        draws[0] = 0
        return draws

    def _noise(self, key: str) -> Floats:
        return self.draws(key, self.sites, self.periods) * (self.periods > 1)

    def _season(self, item: str) -> Floats:
        if self.periods == 1:
            return np.zeros((self.sites, 1))
        usual = USUAL_SWING, USUAL_PEAK + PEAK_SPREAD * self.draws(f"peak {item}", 1)[0]
        swing, peak = self.seasons.get(item, usual)
        # A horizon shorter than a year still passes through all the seasons.
        month = 1 + MONTHS * np.arange(self.periods) / min(self.periods, self.periods_per_year)
        return swing * np.cos(2 * np.pi * (month - peak - SITE_SHIFT * self._by_site("shift")) / MONTHS)
