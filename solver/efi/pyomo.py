"""efi as a Pyomo solver. Importing this puts it into both of Pyomo's solver factories."""

from typing import TYPE_CHECKING

from efi import lazy
from efi.interfaces.pyomo import Efi as Efi, LegacyEfi as LegacyEfi

if TYPE_CHECKING:
    from efi.interfaces.pyomo.explanations import (
        Bound as Bound,
        Conflict as Conflict,
        Move as Move,
        Proof as Proof,
        Ranging as Ranging,
        Relaxation as Relaxation,
    )
    from efi.interfaces.pyomo.results import EfiResults as EfiResults

_NAMES = {
    "interfaces.pyomo": "Efi LegacyEfi",
    "interfaces.pyomo.explanations": "Bound Conflict Move Proof Ranging Relaxation",
    "interfaces.pyomo.results": "EfiResults",
}
lazy.export(__name__, _NAMES)
