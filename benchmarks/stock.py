"""A flow solved as OpenFOAM's tutorials would: cold start, plain SIMPLE, their linear solvers."""

import os
import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from finbank.cases import stages
from finbank.cases.convergence import MEAN_TOLERANCE, TOLERANCE, State, averaging_window, judge
from finbank.cases.flow import begin, finish
from finbank.cases.flow_case import write_flow_case
from finbank.cases.flow_monitor import follow
from finbank.cases.flow_start import cold_start
from finbank.cases.foamfile import uniform, write_dictionary
from finbank.cases.numerics import Numerics
from finbank.cases.process import SolverError
from finbank.cases.setup import flow_spec
from finbank.cases.snapshots import SolverCase
from finbank.cases.solution import Regions
from finbank.cases.trace import Trace
from finbank.postproc.metrics import measure
from finbank.study.bank import BankCase

# A case that needs more is credited as if it had converged there, which favours stock.
MAX_ITERATIONS = 2000
TUTORIAL = Numerics(consistent=False, velocity=0.7, pressure=0.3, turbulence=0.7)
_SOLUTION = {
    "solvers": {
        "p": {"solver": "GAMG", "smoother": "GaussSeidel", "tolerance": 1e-6, "relTol": 0.1},
        '"(U|k|epsilon|omega)"': {
            "solver": "smoothSolver",
            "smoother": "symGaussSeidel",
            "tolerance": 1e-8,
            "relTol": 0.1,
        },
    },
    "SIMPLE": {"nNonOrthogonalCorrectors": 0},
    "relaxationFactors": {"fields": {"p": 0.3}, "equations": {'".*"': 0.7}},
}


@dataclass(frozen=True, kw_only=True)
class StockRun:
    state: State
    # Up to the iteration that stock is credited with stopping at, and for one heat solve.
    iterations: int
    flow_seconds: float
    heat_seconds: float
    dp: float
    duty: float


def solve_stock(case: BankCase, mesh_folder: Path, folder: Path) -> StockRun | None:
    """None if it diverges."""
    os.environ["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=0"  # In place of finbank's settings.
    spec, gas = flow_spec(case), Regions.load(mesh_folder).gas
    flow, heat = SolverCase(folder / "flow"), folder / "heat"
    for each in (flow.folder, heat):
        each.mkdir(parents=True, exist_ok=True)
    # From rest, as the tutorials start, but for the nudge that unsettles a symmetric flow.
    nudge = 0.3 * spec.velocity if spec.mesh.can_flap else 0
    trace = begin(
        spec, mesh_folder, flow, gas, {**cold_start(spec), "U": uniform(0, nudge, 0)}, TUTORIAL
    )
    write_flow_case(
        spec, flow.folder, TUTORIAL, end=MAX_ITERATIONS, write_every=TUTORIAL.sample_every
    )
    write_dictionary(flow.folder / "system" / "fvSolution", _SOLUTION)
    try:
        follow(spec, flow, gas, trace, partial(_verdict, can_flap=spec.mesh.can_flap))
    except SolverError:
        return None
    iterations = int(trace.times[first_sample_within_tolerance(trace, can_flap=spec.mesh.can_flap)])
    seconds = execution_times(flow.folder / "log.simpleFoam")[iterations - 1]

    has_converged = trace.state != "moving"
    if not has_converged and spec.mesh.can_flap:
        trace.state = "oscillating"
    finish(spec, flow, trace, TUTORIAL)
    trace.save(flow.folder)
    stages.solve_heat(case, mesh_folder, flow.folder, heat)
    numbers = measure(case, mesh_folder, flow.folder, heat).numbers
    return StockRun(
        state=trace.state if has_converged else "moving",
        iterations=iterations,
        flow_seconds=seconds,
        heat_seconds=Trace.load(heat).seconds / len(trace.kept),
        dp=numbers["dp"],
        duty=numbers["duty"],
    )


def _verdict(histories: list[list[float]], shift: float, *, can_flap: bool) -> State:
    """Stock runs on well past the tolerance, to learn what value it was heading for."""
    state = judge(histories, shift, tolerance=TOLERANCE / 3)
    # Between symmetry planes, a swing is only the slow dying away of the start.
    return state if can_flap or state == "settled" else "moving"


def first_sample_within_tolerance(trace: Trace, *, can_flap: bool) -> int:
    """From where every history stays at its last value or, if it swings, at its last mean."""
    histories = np.array(list(trace.series.values()))
    first = _first_within(histories, TOLERANCE)
    if trace.state == "settled" or not can_flap:
        return first
    counts = range(1, len(trace.times) + 1)
    means = np.stack([histories[:, averaging_window(count)].mean(axis=1) for count in counts], 1)
    return min(first, _first_within(means, MEAN_TOLERANCE))


def _first_within(histories: np.ndarray, tolerance: float) -> int:
    outside = (np.abs(histories / histories[:, -1:] - 1) > tolerance).any(axis=0)
    return int(np.flatnonzero(outside).max(initial=-1)) + 1


def execution_times(log: Path) -> list[float]:
    """The solver's CPU seconds by the end of each iteration."""
    return [float(each) for each in re.findall(r"ExecutionTime = (\S+)", log.read_text())]
