import os
import shutil

import pytest

from hwy_eia.hosts.calc.install import install
from hwy_eia.hosts.calc.office import program_folder
from hwy_eia.hosts.calc.relay_check import relay_can_start
from tests.support.libreoffice import environment_for, make_profile


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    profile = make_profile(tmp_path_factory.mktemp("calc") / "配置 profile")
    install(profile)
    return profile


@pytest.fixture(params=["relay", "basic"])
def way(request):
    """Each way from a cell to a worker in turn."""
    with environment_for(request.param):
        if request.param == "relay" and not (os.environ.get("CI") or relay_can_start(program_folder())):
            pytest.skip("needs a Linux distribution's LibreOffice, with python3-uno")
        yield request.param


@pytest.fixture
def profile(installed, tmp_path):
    return shutil.copytree(installed, tmp_path / installed.name)
