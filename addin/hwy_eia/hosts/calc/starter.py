"""Notes how Basic is to reach a worker. Basic can wait for a program to end, but not read what it prints."""

import json
import os
import subprocess
import threading
from pathlib import Path

from hwy_eia.hosts import launch
from hwy_eia.hosts.calc.relay_check import RELAY, relay_can_start

PATIENCE = 60.0  # seconds


def main(address_file: str, program_folder: str | None = None) -> None:
    """Given LibreOffice's `program_folder`, it offers the relay if that can start."""
    if program_folder and relay_can_start(Path(program_folder)):
        command = json.dumps(launch.command("hwy_eia.hosts.calc.relay_worker"))
        address: bytes | None = f"relay {RELAY.as_uri()} {command}\n".encode()
    else:
        address = _start_worker()
    if address:
        with open(address_file, "wb", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
            file.write(address)


def _start_worker() -> bytes | None:
    worker = subprocess.Popen(
        launch.command("hwy_eia.hosts.calc.worker"),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    assert worker.stdout
    overdue = threading.Timer(PATIENCE, worker.kill)
    overdue.start()
    address = next((line for line in worker.stdout if line.startswith(b"hwy-eia ")), None)
    overdue.cancel()
    return address
