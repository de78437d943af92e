"""Waiting for the next message without sleeping. The relay loads this too, so it imports nothing of ours."""

import os
import select
import socket
import sys
import time

_LONGEST = 0.0005  # seconds


def stay_awake(line: socket.socket) -> None:
    """In a recalculation the next message comes at once, and waking an idle core costs more than most calls do.

    Yielding lets the other side run when no core is free. Only Linux was measured.
    """
    if sys.platform == "linux":
        watch, until = select.poll(), time.monotonic() + _LONGEST
        watch.register(line, select.POLLIN)
        while not watch.poll(0) and time.monotonic() < until:
            os.sched_yield()
