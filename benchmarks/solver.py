"""Time `tutor.solve` beside EPANET: `python benchmarks/solver.py`. It exits 1 if a target is missed.

Both sides start from a fresh load, and EPANET's time is openH + initH + runH at accuracy 1e-5. Times are CPU
time, the least of several turns taken alternately. The published networks are read from
../shared/epanet/public, or from the folder given as the argument, and are left out when it is absent.

The ratio follows the counts of steps, so there are two kinds of street network: a lightly loaded one with one
source, and one with a reservoir to every 2,500 junctions, whose nearly idle pipes take us more steps.
"""

import math
import os
import random
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from time import process_time

from epanet import toolkit as en
from streets import street_edges, street_inp

import tutor
from tutor.analysis.study import Study

PUBLIC = Path(__file__).resolve().parents[2] / "shared" / "epanet" / "public"
MOST_MEGABYTES = 600
PEAK_MEMORY = """
import resource, sys, tutor
assert tutor.solve(tutor.load(sys.argv[1])).flows
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
"""


@dataclass(frozen=True)
class Timing:
    reading: float
    solving: float
    steps: int


def one_source_inp(nodes: int) -> str:
    """Return a street network in which one reservoir, at a corner, supplies 100 L/s."""
    rng, side = random.Random(0), round(math.sqrt(nodes))
    lines = ["[JUNCTIONS]", *(f"J{node} 0 {rng.uniform(0, 200 / side**2):.6f}" for node in range(side**2))]
    lines += ["[RESERVOIRS]", "R 100", "[PIPES]", "F R J0 100 600 130"]
    lines += [
        f"P{row} J{start} J{end} {rng.uniform(80, 200):.1f} {rng.choice((150, 200, 250, 300))} "
        f"{rng.randint(90, 140)}"
        for row, (start, end) in enumerate(street_edges(side, rng))
    ]
    return "\n".join([*lines, "[OPTIONS]", "Units LPS", ""])


def ours(path: Path) -> Timing:
    began = process_time()
    network = tutor.load(path)
    read = process_time()
    solution = tutor.solve(network)
    solved = process_time()
    if not solution.converged:
        sys.exit(f"{path.name}: {solution.warnings[0]}")
    return Timing(read - began, solved - read, solution.evaluations)


def epanets(path: Path) -> Timing:
    project = en.createproject()
    began = process_time()
    en.open(project, str(path), os.devnull, "")
    en.setoption(project, en.ACCURACY, 1e-5)
    read = process_time()
    en.openH(project)
    en.initH(project, 0)
    with warnings.catch_warnings(action="ignore"):
        en.runH(project)
    solved = process_time()
    steps = int(en.getstatistic(project, en.ITERATIONS))
    en.deleteproject(project)
    return Timing(read - began, solved - read, steps)


def row(
    name: str, turns: list[tuple[Timing, Timing]], time: Callable[[Timing], float], target: float | None
) -> bool:
    """Print one line of the table, and return whether it meets its target."""
    we, they = (min(map(time, side)) for side in zip(*turns, strict=True))
    met = target is None or we / they <= target
    steps = " / ".join(str(timing.steps) for timing in turns[0])
    mark = f"≤ {target:g}{'' if met else ' MISSED'}" if target else ""
    print(
        f"| {name:<30} | {we * 1e3:8.1f} | {they * 1e3:10.1f} | {we / they:5.2f} | {steps:>7} | {mark:<6} |"
    )
    return met


def race(name: str, path: Path, count: int, target: float | None, with_reading: float | None = None) -> bool:
    turns = [(ours(path), epanets(path)) for _ in range(count)]
    met = row(name, turns, lambda timing: timing.solving, target)
    if with_reading:
        met &= row("  with reading", turns, lambda timing: timing.reading + timing.solving, with_reading)
    return met


def fits_in_memory(path: Path) -> bool:
    if sys.platform == "win32":
        return True
    run = subprocess.run(
        [sys.executable, "-c", PEAK_MEMORY, path], capture_output=True, text=True, check=True
    )
    print(f"Peak memory to read and solve 100,000 nodes: {float(run.stdout):.0f} MB (under {MOST_MEGABYTES})")
    return float(run.stdout) < MOST_MEGABYTES


def whole_study() -> float:
    """Return the time for all that the stepper shows of the paper's network."""
    network = tutor.load("paper")
    began = process_time()
    study = Study(network)
    assert study.outcome and study.spectrum
    return process_time() - began


def main() -> int:
    public = Path(sys.argv[1]) if len(sys.argv) > 1 else PUBLIC
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "streets.inp")
        path.write_text(street_inp(100_000))
        met = fits_in_memory(path)
        print(f"\n| {'Network':<30} | Ours, ms | EPANET, ms | Ratio |   Steps | Target |")
        print(f"|{'-' * 32}|---------:|-----------:|------:|--------:|--------|")
        for sources, inp in (("one source", one_source_inp), ("many sources", street_inp)):
            path.write_text(inp(10_000))
            met &= race(f"streets, 10,000, {sources}", path, 15, 0.8)
            path.write_text(inp(100_000))
            met &= race(f"streets, 100,000, {sources}", path, 5, 0.33, with_reading=1.0)
    for name, target in (("BWSN_Network_2", 2.0), ("Net6", None), ("Net3", None)):
        if (path := public / f"{name}.inp").exists():
            met &= race(name, path, 9, target)
        else:
            print(f"{name} is left out: there is no {path}")
    study = min(whole_study() for _ in range(30))
    print(f"\nThe paper's network, 69 steps with q* and the spectrum: {study * 1e3:.1f} ms")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
