import os
import venv
from pathlib import Path

import pytest

from hwy_eia.hosts.calc import starter
from hwy_eia.hosts.calc.office import program_folder
from hwy_eia.hosts.calc.relay_check import relay_can_start
from tests.support.libreoffice import needs_libreoffice, only_by_relay

pytestmark = [needs_libreoffice, only_by_relay, pytest.mark.usefixtures("way")]  # `way` restores the environment


def test_the_starter_offers_the_relay_in_a_plain_environment(tmp_path):
    starter.main(str(tmp_path / "note"), str(program_folder()))
    assert (tmp_path / "note").read_text().startswith("relay file:///")


def test_not_with_a_virtual_environment_first_on_the_path(tmp_path):
    venv.create(tmp_path, symlinks=True)
    os.environ["PATH"] = f"{tmp_path / 'bin'}:{os.environ['PATH']}"
    assert not relay_can_start(program_folder())


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PATH", "/usr/bin:/bin:"),
        ("PYTHONPATH", "/nowhere:."),
        ("PYTHONPATH", ""),
        ("PYTHONUSERBASE", "x"),
        ("PYTHONHOME", "/nowhere"),
    ],
)
def test_not_with_a_setting_that_searches_the_working_folder_or_breaks_python(name, value):
    os.environ[name] = value
    assert not relay_can_start(program_folder())


def test_not_when_another_pythons_library_would_be_loaded(tmp_path):
    libraries = [each for depth in ("", "*/") for each in Path("/usr").glob(f"lib*/{depth}libpython3.*.so.1.0")]
    for library in libraries:
        if not (tmp_path / library.name).exists():
            (tmp_path / library.name).symlink_to(library)
    os.environ["LD_LIBRARY_PATH"] = str(tmp_path)
    assert libraries and not relay_can_start(program_folder())


def test_not_for_a_libreoffice_without_python(tmp_path):
    assert not relay_can_start(tmp_path)
