"""The three stages that take a case to solved fields. Each imports only what it needs."""

from pathlib import Path

from finbank.cases.neighbours import Neighbour
from finbank.cases.setup import AnyFlow, flow_spec
from finbank.study.bank import BankCase
from finbank.study.exchanger import ExchangerCase


def build_mesh(case: BankCase | ExchangerCase, folder: Path) -> None:
    from finbank.cases.mesh_check import check_mesh
    from finbank.cases.meshing import write_mesh

    write_mesh(_flow_spec(case).mesh, folder)
    check_mesh(folder)


def solve_flow(
    case: BankCase | ExchangerCase,
    mesh_folder: Path,
    folder: Path,
    *,
    ranks: int = 1,
    neighbour: Neighbour | None = None,
) -> None:
    from finbank.cases import flow

    flow.solve_flow(_flow_spec(case), mesh_folder, folder, ranks=ranks, neighbour=neighbour)


def solve_heat(
    case: BankCase | ExchangerCase,
    mesh_folder: Path,
    flow_folder: Path,
    folder: Path,
    *,
    ranks: int = 1,
) -> None:
    if isinstance(case, BankCase):
        from finbank.cases import heat

        heat.solve_heat(case, flow_spec(case), mesh_folder, flow_folder, folder, ranks)
    else:
        from finbank.cases.shell import heat as shell_heat
        from finbank.cases.shell.setup import shell_case

        shell_heat.solve_heat(shell_case(case), mesh_folder, flow_folder, folder)


def _flow_spec(case: BankCase | ExchangerCase) -> AnyFlow:
    if isinstance(case, BankCase):
        return flow_spec(case)
    from finbank.cases.shell.setup import shell_case

    return shell_case(case).flow
