"""Whether LibreOffice's own Python can be started safely, from this process's environment.

It takes its library from the first python3 on PATH. If that is a virtual environment's or another installation's,
LibreOffice can crash, with any unsaved work. So it is tried in another process first, and any doubt counts as no.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

RELAY = Path(__file__).with_name("relay.py")
_SEARCH_PATHS = ("PATH", "PYTHONPATH", "PYTHONHOME", "PYTHONUSERBASE", "PYTHONPYCACHEPREFIX", "LD_LIBRARY_PATH")
_PATIENCE = 10.0  # seconds


def relay_can_start(program_folder: Path) -> bool:
    if sys.platform != "linux" or _searches_the_working_folder():
        return False
    try:
        python = _system_python_of(program_folder)
        if python is None:
            return False
        # Under the bare name it looks for its library just as the embedded one does.
        _output(["python3", str(RELAY)], python)
    except (OSError, subprocess.SubprocessError):
        return False
    return True


def _searches_the_working_folder() -> bool:
    """That is often a received workbook's, and LibreOffice's Python cannot be told to ignore these settings.

    An empty one counts: LibreOffice appends it to its own PYTHONPATH, where it means the working folder.
    """
    settings = (os.environ[name] for name in _SEARCH_PATHS if name in os.environ)
    return not all(os.path.isabs(folder) for setting in settings for folder in setting.split(os.pathsep))


def _system_python_of(program_folder: Path) -> str | None:
    """None if LibreOffice would load any other Python than the system's, as no program then stands in for it."""
    libraries = _output(["ldd", str(program_folder / "libpyuno.so")], "/usr/bin/ldd")
    found = re.search(rb"=> (?:/usr)?/lib(?:64|/[\w-]+-linux-\w+)?/lib(python3\.\d+)\.so", libraries)
    return f"/usr/bin/{found[1].decode()}" if found else None


def _output(command: list[str], program: str) -> bytes:
    return subprocess.run(
        command, executable=program, stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE, check=True
    ).stdout
