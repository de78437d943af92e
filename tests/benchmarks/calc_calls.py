"""10,000 HWY_ calls in headless LibreOffice Calc, on Linux, through the relay and without it.

Each figure is the time to open, recalculate and save a sheet, less that of the same sheet with a built-in formula.
It includes the worker's start. The cases take turns, so that a slow minute on a shared machine falls on them all.
"""

import os
import tempfile
import time
from pathlib import Path

import numpy as np
import xlsxwriter

from hwy_eia.hosts.calc.install import install
from hwy_eia.hosts.calc.office import program_folder
from hwy_eia.hosts.calc.relay_check import relay_can_start
from tests.support.libreoffice import convert, environment_for, make_profile

CALLS, ROUNDS = 10_000, 7
BUILT_IN = "=LOG10(A{0})"
FORMULAS = [
    "=HWY_POINT_NOISE(90,5,A{0})",
    "=HWY_NOISE(572,92,258,114,72,72,A{0})",
    "=HWY_NOISE(572+A{0},92+A{0},258+A{0},114,72,72,A{0})",
]
WAYS = ["relay", "basic"]


def timed(formula, way, folder, profile):
    with xlsxwriter.Workbook(folder / "calls.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for row in range(CALLS):
            sheet.write_row(row, 0, [10 + row / 50, formula.format(row + 1)])
    with environment_for(way):
        start = time.perf_counter()
        saved = convert(folder / "calls.xlsx", "csv", profile)
        spent = time.perf_counter() - start
    results = {float(line.split(",")[1]) for line in saved.read_text().splitlines()}
    assert len(results) == CALLS and all(results)
    return spent


def main():
    for way in WAYS:
        with environment_for(way):
            assert relay_can_start(program_folder()) == (way == "relay"), "install python3-uno"
    times = {(BUILT_IN, "relay"): []} | {(formula, way): [] for way in WAYS for formula in FORMULAS}
    with tempfile.TemporaryDirectory() as scratch:
        profile = make_profile(Path(scratch, "profile"))
        install(profile)
        for _ in range(ROUNDS):
            for (formula, way), spent in times.items():
                spent.append(timed(formula, way, Path(scratch), profile))
    baseline = np.median(times.pop((BUILT_IN, "relay")))
    print(f"{'':54}  best median  worst")
    for (formula, way), spent in times.items():
        figures = np.percentile(spent, [0, 50, 100]) - baseline
        print(f"{formula.format(1):48}{way:6}", *(f"{each:5.1f} " for each in figures), "s")
    print(f"Load {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")


if __name__ == "__main__":
    main()
