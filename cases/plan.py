"""What a case will take, and the names under which its mesh, flow and heat solution are kept."""

import hashlib
import json
from dataclasses import asdict, dataclass, replace
from functools import cache

from finbank.cases.neighbours import family
from finbank.cases.setup import FlowSpec, flow_spec, has_closed_wakes, has_slow_wake
from finbank.geometry.estimate import estimate_cells
from finbank.study.bank import BankCase
from finbank.study.errors import StudyError

# Raise this when a change to meshes or numerics moves a result by more than the solver's
# tolerance, so that stored solutions are not reused.
# Keys made with an earlier number must stay as they were: they find what users have stored.
METHOD_VERSION = 4
# Later methods changed only the banks that `_last_method` names. All else keeps this one's keys.
UNCHANGED_SINCE = 2
MAX_CELLS = 8_000_000

# Measured on one core of the benchmark machine; see docs/performance.md.
CELL_ITERATIONS_PER_SECOND = 6e5
_KILOBYTES_PER_CELL = 1.6

_estimate_cells = cache(estimate_cells)


@dataclass(frozen=True, kw_only=True)
class CasePlan:
    mesh_key: str
    flow_key: str
    heat_key: str
    cells: int
    seconds: dict[str, float]
    memory_mb: int
    family: str = ""


def plan_case(case: BankCase, method: int = METHOD_VERSION) -> CasePlan:
    flow = _flow_by_method(case, method)
    cells = _estimate_cells(flow.mesh)
    if cells > MAX_CELLS and method == METHOD_VERSION:
        raise StudyError(
            f"the mesh would have about {cells:,} cells, and the limit is {MAX_CELLS:,}: "
            f"lower layout.rows ({case.bank.layout.rows}), mesh.level ({case.model.mesh_level}) "
            f"or model.width ({flow.mesh.half_pitches / 2:g})"
        )
    method = min(method, _last_method(flow))
    # Tube length and tubes per row only scale the duty, but stay in the key with the rest.
    heat = {"flow": asdict(flow), "case": asdict(replace(case, model=type(case.model)()))}
    shape = f"{case.bank.fin_type.replace('none', 'plain')}_{case.bank.layout.angle:.0f}deg"
    speed = f"{shape}_{case.gas.velocity:.3g}m-s".replace(".", "p").replace("+", "")
    iterations, heat_iterations = _typical_iterations(flow)
    sweep = cells / CELL_ITERATIONS_PER_SECOND
    return CasePlan(
        mesh_key=content_key(shape, asdict(flow.mesh), method),
        flow_key=content_key(speed, asdict(flow), method),
        heat_key=content_key(speed, heat, method),
        cells=cells,
        seconds={
            "mesh": 1 + 10 * sweep,
            "flow": 2 + iterations * sweep,
            "heat": 1 + heat_iterations * sweep,
        },
        memory_mb=memory_mb(cells),
        family=content_key(shape, asdict(shared), method) if (shared := family(flow)) else "",
    )


def _last_method(flow: FlowSpec) -> int:
    """The last method to change how this flow is solved."""
    if has_slow_wake(flow):
        return 4
    return 3 if flow.mesh.bank.fin and flow.mesh.can_flap else UNCHANGED_SINCE


def _flow_by_method(case: BankCase, method: int) -> FlowSpec:
    """Before method 3, closed wakes got a whole pitch whatever their fins."""
    if method < 3 and has_closed_wakes(case.bank) and case.model.width is None:
        case = replace(case, model=replace(case.model, width=1))
    return flow_spec(case)


def _typical_iterations(flow: FlowSpec) -> tuple[int, int]:
    """The work of the flow and of the heat stage, each in iterations of the steady flow."""
    if flow.unsteady:
        return 2500, 2500
    if not flow.mesh.can_flap:
        return 200 if has_slow_wake(flow) else 160, 20
    # A whole pitch oscillates, and is averaged.
    return (450, 50) if flow.mesh.bank.fin else (850, 50)


def memory_mb(cells: int) -> int:
    return round(300 + _KILOBYTES_PER_CELL * cells / 1000)


def content_key(name: str, content: object, method: int) -> str:
    # Ten figures, so that 0.024 m and 24 mm are one value whatever their last bit.
    def rounded(text: str) -> float:
        return float(f"{float(text):.10g}")

    canonical = json.loads(json.dumps(content), parse_float=rounded, parse_int=rounded)
    text = json.dumps([method, canonical], sort_keys=True)
    return f"{name}_{hashlib.sha256(text.encode()).hexdigest()[:10]}"
