"""Runs in LibreOffice's own Python, and carries calls from Basic to a worker that it starts. It calculates nothing.

That Python has none of our packages, and may be older than ours. Basic loads this file by its address, so nothing is
registered. Run as a script, it only shows that it can load.
"""

from __future__ import annotations

import json
import pickle
import runpy
import socket
from pathlib import Path
from subprocess import DEVNULL, Popen
from typing import Any

import unohelper
from com.sun.star.script import ArrayWrapper, XInvocation

PATIENCE = 60.0  # seconds, for one call
stay_awake = runpy.run_path(str(Path(__file__).with_name("awake.py")))["stay_awake"]


class Relay(unohelper.Base, XInvocation):  # type: ignore[misc]
    """Basic hands an XInvocation any number of arguments as they are, which is its quickest kind of call."""

    def __init__(self, command: list[str]) -> None:
        self._line, theirs = socket.socketpair()
        with theirs:
            self._worker = Popen(command, stdin=theirs.fileno(), stdout=DEVNULL, stderr=DEVNULL)
        self._line.settimeout(PATIENCE)
        self._replies = self._line.makefile("rb")

    def hasProperty(self, _: str) -> bool:
        return False

    def hasMethod(self, _: str) -> bool:
        return True

    def invoke(self, method: str, arguments: tuple[Any, ...], *_: Any) -> tuple[Any, tuple[()], tuple[()]]:
        return getattr(self, method)(*arguments), (), ()

    def ask(self, *name_and_cells: Any) -> Any:
        try:
            self._line.sendall(pickle.dumps(name_and_cells, 4))
            stay_awake(self._line)
            result = pickle.load(self._replies)
        except Exception:  # a late answer must never be taken for the next call's; Basic makes a new relay
            self._worker.kill()
            self._worker.wait()
            raise
        # Unwrapped, Basic would make an array of arrays, which is no table to Calc.
        return ArrayWrapper(True, result) if isinstance(result, tuple) else result

    def ask_first(self, count: int, name: str, cells: tuple[Any, ...]) -> Any:
        return self.ask(name, *cells[:count])


def getComponentFactory(command: str, *_: Any) -> Relay:
    """LibreOffice's loader calls this with Basic's first argument, and hands Basic whatever it returns."""
    return Relay(json.loads(command))
