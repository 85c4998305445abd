"""efi as a Pyomo solver. Importing this puts it into both of Pyomo's solver factories."""

from efi.interfaces.pyomo import Efi, LegacyEfi

__all__ = ["Efi", "LegacyEfi"]
