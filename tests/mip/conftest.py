import numpy as np
import pytest

import efi
from efi.mip.campaign import Campaign
from efi.mip.effort import FULL
from efi.mip.formulation import Formulation
from efi.mip.presolving import presolved
from efi.mip.root import Root
from efi.model.control import Control
from efi.model.program import checked_arrays


@pytest.fixture(autouse=True)
def quiet_arithmetic():
    """As efi.solve has it."""
    with np.errstate(all="ignore"):
        yield


@pytest.fixture
def root_of():
    """The solved root of a program, before any cut or heuristic."""

    def make(lp, stages=None, **options):
        mip = Formulation(lp, checked_arrays(lp)).mip
        campaign = Campaign(mip, Control.start(efi.Options(**options)), stages, None)
        campaign.check()
        root = Root(presolved(mip, np.inf, FULL, campaign.control, campaign.clock), campaign)
        root.solve()
        return root

    return make
