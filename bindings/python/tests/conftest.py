import os
import shutil
import signal
import sysconfig

import pytest

os.environ["MPLBACKEND"] = "Agg"
# A shell starts a background job with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def command():
    """The one that the wheel has installed."""
    return shutil.which("eliminant", path=sysconfig.get_path("scripts"))
