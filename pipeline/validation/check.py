"""One figure beside its independent value."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

DATA = Path(__file__).parent


@dataclass(frozen=True)
class Check:
    source: str
    what: str
    expected: float
    result: float
    tolerance: float
    relative: bool = True

    @property
    def error(self) -> float:
        return float(self.result / self.expected - 1 if self.relative else self.result - self.expected)

    @property
    def passed(self) -> bool:
        return abs(self.error) <= self.tolerance

    def entry(self) -> dict[str, Any]:
        return {
            "source": self.source,
            "what": self.what,
            "expected": float(self.expected),
            "result": float(self.result),
            "error": self.error,
            "tolerance": self.tolerance,
            "relative": self.relative,
            "passed": self.passed,
        }


def to_last_digit(source: str, what: str, printed: str, result: float) -> Check:
    """The result must round to the printed value."""
    return Check(source, what, float(printed), result, 0.5 * 10.0 ** -len(printed.partition(".")[2]), relative=False)


def table(name: str) -> list[dict[str, float]]:
    with (DATA / name).open(encoding="utf-8") as stream:
        return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(stream)]
