"""Results folders that were solved with an earlier release's meshes or numerics."""

import shutil
from pathlib import Path

from finbank.cases.plan import METHOD_VERSION
from finbank.study.errors import FinbankError
from finbank.workflow.folder import REPORT, STUDY_AS_GIVEN, TABLE
from finbank.workflow.inputs import read_plan
from finbank.workflow.planning import plan_for


def earlier_results(folder: Path) -> Path | None:
    """Where the folder's table and report belong, if an earlier method made them."""
    if not (folder / TABLE).is_file():
        return None
    try:
        for solve in read_plan(folder)[:1]:
            for method in range(1, METHOD_VERSION):
                if plan_for(solve.case, method).heat_key == solve.keys["heat"]:
                    return folder / f"method-{method}"
    except FinbankError:
        # With no plan, or one that is no longer possible, nothing says what made the table.
        return None
    return None


def keep_earlier_results(folder: Path) -> None:
    """A run is about to replace them, and could never make them again."""
    if place := earlier_results(folder):
        place.mkdir(exist_ok=True)
        for name in (TABLE, REPORT, STUDY_AS_GIVEN):
            if (folder / name).is_file():
                shutil.copy2(folder / name, place / name)
