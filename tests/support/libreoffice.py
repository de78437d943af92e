"""Headless LibreOffice, in a profile of its own that never trusts a cached value."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from unittest.mock import patch

import pytest

from hwy_eia.hosts.calc.office import never_trust_saved_values

SOFFICE = shutil.which("soffice")
# In CI a missing LibreOffice must fail these tests, not skip them.
needs_libreoffice = pytest.mark.skipif(not SOFFICE and not os.environ.get("CI"), reason="LibreOffice is not installed")

only_by_relay = pytest.mark.parametrize("way", ["relay"], indirect=True)


def make_profile(folder):
    never_trust_saved_values(folder)
    return folder


def environment_for(way):
    """A context in which calls go through the "relay", or through "basic" alone."""
    if way == "basic":
        return patch.dict(os.environ, PYTHONPATH=".")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "LD_"))}
    return patch.dict(os.environ, kept | {"PATH": "/usr/bin:/bin"}, clear=True)


def convert(path, suffix="xlsx", profile=None):
    """Open, recalculate and save a file. The copy is in a folder beside it."""
    folder = path.parent / "libreoffice"
    copy = folder / f"{path.stem}.{suffix}"
    copy.unlink(missing_ok=True)  # LibreOffice can fail and still exit with 0
    with tempfile.TemporaryDirectory() as scratch:
        profile = profile or make_profile(Path(scratch))
        options = [
            f"-env:UserInstallation={profile.as_uri()}",
            "--headless",
            "--convert-to",
            suffix,
            "--outdir",
            folder,
        ]
        subprocess.run([SOFFICE or "soffice", *options, path], check=True, capture_output=True, timeout=600)
    return copy
