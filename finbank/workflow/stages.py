"""What each stage does. Each imports its own libraries, so that a lone job loads no others."""

import importlib
from contextlib import suppress
from pathlib import Path

from finbank.postproc.outcome import Outcome
from finbank.study.bank import BankCase
from finbank.study.exchanger import ExchangerCase
from finbank.workflow.jobs import SOLVER_STAGES, Job
from finbank.workflow.records import Record

# What a stage is likely to import. Not VTK, whose OpenGL must start in the process that draws.
_CASE_WRITERS = ("finbank.cases.stages", "PyFoam.Basics.FoamFileGenerator")
_LIBRARIES = {
    "mesh": (*_CASE_WRITERS, "finbank.cases.meshing"),
    "flow": (*_CASE_WRITERS, "finbank.cases.flow", "finbank.workflow.neighbours", "scipy.spatial"),
    "heat": (*_CASE_WRITERS, "finbank.cases.heat"),
    "metrics": ("finbank.postproc.metrics",),
    "pictures": ("finbank.postproc.pictures",),
}


def load_libraries(stage: str) -> None:
    for name in _LIBRARIES[stage]:
        # The job meets the same fault, and records it.
        with suppress(Exception):
            importlib.import_module(name)


def perform(folder: Path, job: Job, ranks: int) -> Record:
    case = job.solve.case
    mesh, flow, heat = (folder / Job(stage, job.solve).folder for stage in SOLVER_STAGES)

    if job.stage == "metrics":
        outcome = _measure(case, mesh, flow, heat)
        if outcome.status == "failed":
            return Record(error=outcome.error or "the solution could not be measured")
        return Record(outcome=outcome)

    if job.stage == "pictures":
        drawn = _draw(case, mesh, heat)
        return Record(pictures={name: str(drawn[name].relative_to(folder)) for name in drawn})

    from finbank.cases.stages import build_mesh, solve_flow, solve_heat
    from finbank.workflow.neighbours import solved_neighbour

    if job.stage == "mesh":
        build_mesh(case, mesh)
    elif job.stage == "flow":
        solve_flow(case, mesh, flow, ranks=ranks, neighbour=solved_neighbour(folder, job.solve))
    else:
        solve_heat(case, mesh, flow, heat, ranks=ranks)
    return Record()


def _measure(case: BankCase | ExchangerCase, mesh: Path, flow: Path, heat: Path) -> Outcome:
    if isinstance(case, BankCase):
        from finbank.postproc.metrics import measure

        return measure(case, mesh, flow, heat)
    from finbank.cases.shell.setup import shell_case
    from finbank.design.rating import rate_case
    from finbank.postproc.shell.metrics import measure_shell

    as_meshed = rate_case(shell_case(case).exchanger)
    return measure_shell(case, mesh, flow, heat, rating=as_meshed, required=rate_case(case))


def _draw(case: BankCase | ExchangerCase, mesh: Path, heat: Path) -> dict[str, Path]:
    if isinstance(case, BankCase):
        from finbank.postproc.pictures import draw_pictures

        return draw_pictures(case, mesh, heat)
    from finbank.postproc.shell.pictures import draw_shell_pictures

    return draw_shell_pictures(case, heat)
