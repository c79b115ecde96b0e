"""One position's fields, with the part of the result document that describes them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ..geometry.tooth import GEARS
from .vtu import Snapshot


def field_file(label: str, gear: int) -> str:
    return f"fields/{label}-{GEARS[gear]}.vtu"


@dataclass(frozen=True, eq=False)
class Frame:
    label: str
    entry: Mapping[str, Any]
    make: Callable[[int], Snapshot]

    @cached_property
    def bodies(self) -> tuple[Snapshot, Snapshot]:
        return self.make(0), self.make(1)

    def write(self, folder: Path) -> None:
        (folder / "fields").mkdir(exist_ok=True)
        for gear, body in enumerate(self.bodies):
            body.write(folder / field_file(self.label, gear))
