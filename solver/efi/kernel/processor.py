"""What this processor offers: vector instructions, and cores.

A kernel that works on lanes is compiled once for each set of instructions, and all give the same results. The
environment variable EFI_INSTRUCTIONS names the widest that may be used.
"""

import os
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING

import cython

from efi.kernel.errors import InputError

if TYPE_CHECKING:
    from cython.cimports.efi.kernel.processor import has_avx2, has_avx512

INSTRUCTIONS = ("portable", "avx2", "avx512")


def usable_instructions() -> tuple[str, ...]:
    """From the narrowest to the widest."""
    widest = os.environ.get("EFI_INSTRUCTIONS") or "avx512"
    if widest not in INSTRUCTIONS:
        raise InputError(f"EFI_INSTRUCTIONS must be one of {', '.join(INSTRUCTIONS)}, not {widest!r}")
    count = 1
    if cython.compiled:
        count = 3 if has_avx512() else 2 if has_avx2() else 1
    return INSTRUCTIONS[: min(count, INSTRUCTIONS.index(widest) + 1)]


def widest_variant(module: ModuleType) -> ModuleType:
    for instructions in reversed(usable_instructions()[1:]):
        if find_spec(name := f"{module.__name__}_{instructions}"):
            return import_module(name)
    return module


def usable_cores() -> int:
    """Those that the process may run on, or fewer if OMP_NUM_THREADS says so, as in a pool of workers."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    asked = os.environ.get("OMP_NUM_THREADS", "")
    return min(cores, int(asked)) if asked.isdecimal() and int(asked) else cores
