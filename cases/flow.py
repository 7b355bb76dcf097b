"""The flow stage: iterate until pressure drop and wall shear have settled."""

import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import cast

import numpy as np

from finbank.cases.convergence import (
    FEWEST_OSCILLATING_SAMPLES,
    TOLERANCE,
    averaging_window,
    band,
    judge,
)
from finbank.cases.flow_case import copy_mesh, write_flow_case, write_flow_fields
from finbank.cases.flow_monitor import follow, held_times, resumed
from finbank.cases.flow_start import Start, cold_start, mapped_start, neighbour_start
from finbank.cases.mesh_check import non_orthogonality
from finbank.cases.neighbours import Neighbour
from finbank.cases.numerics import (
    CAUTIOUS,
    SAFE,
    SETTLING,
    SMOOTHING,
    Numerics,
    default_numerics,
    step_seconds,
)
from finbank.cases.process import SolverError
from finbank.cases.setup import AnyFlow, FlowSpec, has_slow_wake
from finbank.cases.snapshots import SolverCase, clear_times
from finbank.cases.trace import Trace, report_progress
from finbank.cases.unsteady_flow import begin_unsteady, march
from finbank.geometry.measures import RegionMeasures
from finbank.geometry.spec import MeshSpec

MAX_ITERATIONS = 2000
# Flapping wakes remember their start for hundreds of steps, and longest with no fins to damp them.
FEWEST_FINNED_SAMPLES, FEWEST_PLAIN_SAMPLES = 80, 160

# The start mesh has this share of the cells in each direction, and need not settle as closely.
START_REFINEMENT = 0.5
START_TOLERANCE = 0.01
START_ITERATIONS = 200
# On the start mesh, in all, for a slow wake. The stop rule cannot see it, so this is a count.
WAKE_ITERATIONS = 500


def solve_flow(
    spec: AnyFlow,
    mesh_folder: Path,
    folder: Path,
    *,
    ranks: int = 1,
    neighbour: Neighbour | None = None,
) -> None:
    began = time.monotonic()
    gas = RegionMeasures.load(mesh_folder / "gas.npz")
    case = SolverCase(folder, ranks)
    # Only a tube bank is ever solved in time.
    bank = cast(FlowSpec, spec)
    trace = resumed(case, len(gas.volumes))
    if trace is None or not trace.is_timed:
        trace = _solve_steady(spec, mesh_folder, case, gas, trace, neighbour)
        if spec.unsteady:
            trace = begin_unsteady(bank, case, trace)
    if spec.unsteady:
        march(bank, case, gas, trace)
    trace.seconds += time.monotonic() - began
    trace.save(folder)


def _solve_steady(
    spec: AnyFlow,
    mesh_folder: Path,
    case: SolverCase,
    gas: RegionMeasures,
    trace: Trace | None,
    neighbour: Neighbour | None,
) -> Trace:
    start = cold_start(spec)
    usual = default_numerics(spec, non_orthogonality(mesh_folder))
    numerics = SAFE if trace and trace.is_retry else usual
    try:
        if trace is None:
            start = _developed_start(spec, gas, case.folder, neighbour)
            trace = begin(spec, mesh_folder, case, gas, start, numerics)
            if isinstance(spec.mesh, MeshSpec) and not spec.mesh.can_flap:
                _smooth(spec, case, gas, trace)
        iterate(spec, case, gas, trace, numerics)
    except SolverError as error:
        cause = str(error).splitlines()[0]
        numerics, trace = SAFE, begin(spec, mesh_folder, case, gas, start, SAFE)
        trace.is_retry = True
        trace.notes.append(f"solved again with safer numerics after: {cause}")
        iterate(spec, case, gas, trace, numerics)
    finish(spec, case, trace, numerics)
    return trace


def begin(
    spec: AnyFlow,
    mesh_folder: Path,
    case: SolverCase,
    gas: RegionMeasures,
    start: Start,
    numerics: Numerics,
) -> Trace:
    Trace.discard(case.folder)
    clear_times(case.folder)
    copy_mesh(mesh_folder, "gas", case.folder / "constant")
    write_flow_case(spec, case.folder, numerics, end=1, write_every=1)
    write_flow_fields(spec, case.folder / "0", list(gas.patches), start)
    case.decompose()
    return Trace(solver=numerics.solver, ranks=case.ranks, time_step=step_seconds(spec, numerics))


def _smooth(spec: AnyFlow, case: SolverCase, gas: RegionMeasures, trace: Trace) -> None:
    steps = SMOOTHING.sample_every
    if (spec.max_iterations or MAX_ITERATIONS) >= 2 * steps:
        write_flow_case(spec, case.folder, SMOOTHING, end=steps, write_every=steps)
        follow(spec, case, gas, trace, judge, log=f"log.{trace.solver}.first")


def iterate(
    spec: AnyFlow,
    case: SolverCase,
    gas: RegionMeasures,
    trace: Trace,
    numerics: Numerics,
    *,
    tolerance: float = TOLERANCE,
) -> None:
    limit = spec.max_iterations or MAX_ITERATIONS
    every = min(numerics.sample_every, limit)
    write_flow_case(spec, case.folder, numerics, end=limit // every * every, write_every=every)
    wary = numerics == SAFE or "cyclic" in spec.mesh.edges.values()
    if numerics == SAFE:
        # It creeps so slowly that the usual tolerance would leave it 2% short.
        tolerance /= 3
    fewest = FEWEST_OSCILLATING_SAMPLES
    if numerics.time_step and isinstance(spec.mesh, MeshSpec):
        fewest = FEWEST_FINNED_SAMPLES if spec.mesh.bank.fin else FEWEST_PLAIN_SAMPLES
    verdict = partial(judge, tolerance=tolerance, wary=wary, fewest_oscillating=fewest)
    follow(spec, case, gas, trace, verdict)


def finish(spec: AnyFlow, case: SolverCase, trace: Trace, numerics: Numerics) -> None:
    """Take each flow to be kept one step on with a tight pressure solve, to conserve its mass."""
    chosen = _typical_times(trace) if trace.state == "oscillating" else trace.times[-1:]
    tight = replace(numerics, tight_pressure=True)
    case.keep_only(held_times(trace))
    kept: list[str] = []
    for now in chosen:
        end = trace.steps_to(now) + 1
        write_flow_case(spec, case.folder, tight, start=now, end=end, write_every=1)
        kept += case.snapshots(trace.solver, log=f"log.{trace.solver}.last")
    trace.kept = kept
    case.keep_only(trace.kept)
    case.reconstruct()
    last = trace.steps_to(trace.times[-1])
    write_flow_case(spec, case.folder, numerics, start="0", end=last, write_every=last)


def _typical_times(trace: Trace) -> list[str]:
    """Flows spread evenly over the oscillation's range of wall shear: few give a good mean."""
    shear = trace.series["shear"]
    window, held = shear[averaging_window(len(shear))], held_times(trace)
    count = 2 if band(window) < 0.02 else 6
    unused = dict(zip(held, shear[-len(held) :], strict=True))
    for target in np.quantile(window, (np.arange(count) + 0.5) / count):
        del unused[min((abs(value - target), now) for now, value in unused.items())[1]]
    return [now for now in held if now not in unused]


def _developed_start(
    spec: AnyFlow, gas: RegionMeasures, folder: Path, neighbour: Neighbour | None
) -> Start:
    if neighbour is None:
        return _coarse_start(spec, gas, folder)
    report_progress(folder, f"starting from {neighbour.flow_folder.name}")
    return neighbour_start(spec, neighbour, gas)


def _coarse_start(spec: AnyFlow, gas: RegionMeasures, folder: Path) -> Start:
    """Let the flow develop on a much coarser mesh, where iterations cost little."""
    from finbank.cases.meshing import write_mesh  # Loads gmsh, which a resumed solve can spare.

    mesh = replace(spec.mesh, refinement=spec.mesh.refinement * START_REFINEMENT)
    coarse = replace(spec, mesh=mesh, max_iterations=START_ITERATIONS)
    mesh_folder, case = folder / "start" / "mesh", SolverCase(folder / "start" / "flow")
    report_progress(folder, "developing the flow on a coarse mesh")
    write_mesh(mesh, mesh_folder)
    coarse_gas = RegionMeasures.load(mesh_folder / "gas.npz")
    trace = begin(coarse, mesh_folder, case, coarse_gas, cold_start(coarse), CAUTIOUS)
    iterate(coarse, case, coarse_gas, trace, CAUTIOUS, tolerance=START_TOLERANCE)
    start = mapped_start(spec, case.folder / trace.times[-1], coarse_gas, gas)
    if has_slow_wake(spec):
        trace.state = "moving"
        write_flow_case(coarse, case.folder, SETTLING, end=WAKE_ITERATIONS, write_every=50)
        # If this fails, the rougher start still serves.
        with suppress(SolverError):
            follow(coarse, case, coarse_gas, trace, lambda *_: "moving", log="log.simpleFoam.wake")
            start = mapped_start(spec, case.folder / trace.times[-1], coarse_gas, gas)
    case.keep_only(trace.times[-1:])
    return start
