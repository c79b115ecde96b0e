"""CSV files that open cleanly in pandas and in a spreadsheet."""

import csv
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any


def flat(value: Any, prefix: str = "") -> dict[str, Any]:
    """Nested results under dotted keys; a list of two is (pinion, wheel), and longer lists are left out."""
    if isinstance(value, list | tuple):
        if len(value) != 2:
            return {}
        names = (
            ("x", "y")
            if prefix.endswith("_xy_mm.")
            else ("approach", "recess")
            if "path_radius" in prefix
            else ("pinion", "wheel")
        )
        value = dict(zip(names, value, strict=True))
    found: dict[str, Any] = {}
    for name, part in value.items():
        if isinstance(part, list | tuple | dict):
            found |= flat(part, f"{prefix}{name}.")
        else:
            found[prefix + name] = part
    return found


def rows_of(columns: Mapping[str, Any], **fixed: Any) -> Iterator[dict[str, Any]]:
    """Arrays of one length as rows, each behind the same fixed cells."""
    for values in zip(*(column.tolist() for column in columns.values()), strict=True):
        yield fixed | dict(zip(columns, values, strict=True))


def _cell(value: Any) -> Any:
    """An apostrophe keeps a spreadsheet from reading text as a formula."""
    if isinstance(value, str):
        text = " ".join(value.splitlines())
        return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith("\t") else text
    return value


def write_csv(path: Path, rows: Iterable[Mapping[str, Any]]) -> None:
    """With a byte-order mark only where there is text that Excel would otherwise misread."""
    listed = list(rows)
    columns = list(dict.fromkeys(key for row in listed for key in row))
    # Where a section is null in one row and filled in another, the null needs no column of its own.
    columns = [
        key
        for key in columns
        if not any(other.startswith(key + ".") for other in columns) or any(row.get(key) is not None for row in listed)
    ]
    lines = [[_cell(key) for key in columns], *([_cell(row.get(key)) for key in columns] for row in listed)]
    plain = all(cell.isascii() for line in lines for cell in line if isinstance(cell, str))
    with path.open("w", newline="", encoding="utf-8" if plain else "utf-8-sig") as stream:
        csv.writer(stream).writerows(lines)
