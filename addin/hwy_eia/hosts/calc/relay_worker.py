"""Answers the relay that started it, in pickles over a socket that only the two hold. It ends when that closes."""

import os
import pickle
import socket
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from hwy_eia.hosts.calc.awake import stay_awake
from hwy_eia.hosts.calc.wire import error_value
from hwy_eia.hosts.calc.zeros import answer_despite_zeros
from hwy_eia.hosts.calls import Refusal


def main() -> None:
    with socket.socket(fileno=os.dup(sys.stdin.fileno())) as line, suppress(EOFError, ConnectionError):
        while True:
            name, *cells = pickle.load(sys.stdin.buffer)
            line.sendall(pickle.dumps(reply(name, cells), 4))
            stay_awake(line)


def reply(name: str, cells: Sequence[Any]) -> Any:
    for cell in cells:
        # Calc stops a call itself for an error in a cell. One inside a computed array arrives as a NaN.
        if isinstance(cell, tuple) and (faults := [each for row in cell for each in row if each != each]):
            return faults[0]
    # Basic turns whole numbers into integers.
    return _plain(answer_despite_zeros(name, [float(cell) if type(cell) is int else cell for cell in cells]))


def _plain(result: Any) -> Any:
    """In Python's own types, since the relay could not unpickle ours or numpy's."""
    if isinstance(result, list):
        return tuple(map(_plain, result))
    if isinstance(result, Refusal):
        return error_value(result)
    return str(result or "") if result is None or isinstance(result, str) else float(result)
