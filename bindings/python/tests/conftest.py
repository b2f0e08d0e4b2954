import os
import shutil
import sysconfig

import pytest

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture
def command():
    """The one that the wheel has installed."""
    return shutil.which("eliminant", path=sysconfig.get_path("scripts"))
