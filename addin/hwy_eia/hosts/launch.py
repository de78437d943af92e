"""Starting a module of this very package, whatever folder and environment the spreadsheet program has.

A host's working folder is often that of a received workbook, so nothing in it may be imported or read as settings.
"""

import os
import sys
from importlib import import_module
from pathlib import Path


def command(module: str) -> list[str]:
    """The command that runs a module's `main`. -E ignores PYTHONPATH; -P keeps every folder off the import path."""
    return [sys.executable, "-E", "-P", os.path.abspath(__file__), module]


def _main(module: str, *arguments: str) -> None:
    root = str(Path(__file__).parents[2])
    if root not in sys.path:  # an installed package is there already, behind the standard library
        sys.path.insert(0, root)
    os.chdir(sys.prefix)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy's idle threads spin, and hold up the host
    import_module(module).main(*arguments)


if __name__ == "__main__":
    _main(*sys.argv[1:])
