"""The jobs that take one design, by the name of their command."""

from collections.abc import Callable

from ..case import Case
from ..result import Result
from .closed_form import geometry_case
from .contact_run import run_case
from .mesh_cycle import cycle_case
from .wear_life import wear_case

COMMANDS: dict[str, Callable[[Case], Result]] = {
    "run": run_case,
    "cycle": cycle_case,
    "geometry": geometry_case,
    "wear": wear_case,
}
