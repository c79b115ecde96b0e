"""A study's rows from a CSV design table."""

import re
from typing import Any

from ...geometry.errors import InputError
from ..files.table import Numbers, Row, cell, is_number, split_rows
from ..files.text import decode
from ..keys import KEYS, parse_key

_TRUTH = {
    "true": True,
    "wahr": True,
    "vrai": True,
    "yes": True,
    "false": False,
    "falsch": False,
    "faux": False,
    "no": False,
}
_REMARKS = re.compile(r"#.*|(?:remark|note|comment|description)s?")
_SUMS = re.compile(r"(?:grand )?totals?|sum|summe|average|mean|celkem|spolu|итого", re.I)
_TEXT_KEYS = ("name", "gears.outline", "hardness.traverse", "rack.standard")


def _spelt(unit: str) -> str:
    """A unit as keys end in it."""
    return re.sub(r"[µμ]", "u", re.sub(r"[\s.·()\[\]]", "", unit.lower())).replace("°", "deg")


def _as_ending(bracket: re.Match[str]) -> str:
    """`module (mm)` is module_mm, but `teeth[wheel]` stays."""
    return bracket[0] if bracket[1] in ("pinion", "wheel", "approach", "recess") else "_" + _spelt(bracket[1])


def _key(heading: str) -> str:
    """The section may be left out where only one has that key."""
    text = re.sub(r"\s*[\[(]([^\d\])]+)[\])]$", _as_ending, heading.strip().lower()).replace(" ", "_")
    matches = [key for key in KEYS if key.partition(".")[2] == re.split(r"[.\[]", text)[0]]
    return matches[0].split(".")[0] + "." + text if len(matches) == 1 else text


def _is_key(heading: str) -> bool:
    return ".".join(re.split(r"[.\[]", _key(heading))[:2]) in KEYS


def _is_units(row: Row, keys: list[str]) -> bool:
    """A row under the header that only repeats the keys' own units."""
    units = [(_spelt(text), key) for text, key in zip(row.cells, keys, strict=False) if _spelt(text).strip("-–")]
    return all(f"_{unit}." in f"{key}." for unit, key in units)


def read_design_table(data: bytes, what: str, most: int) -> list[dict[str, Any]]:
    """The inputs of each row, by dotted key. An empty cell leaves the case's own value."""
    text = decode(data, what)[0]
    if text.count("\n") > 2 * most:
        raise InputError(f"{what} has {text.count(chr(10))} lines; a study may have {most} models. Split it.")
    rows = split_rows(text, what, _is_key)
    start = next((i for i, row in enumerate(rows[:30]) if any(map(_is_key, row.cells))), None)
    if start is None:
        wide = next((row for row in rows if len(row.cells) > 1), rows[0] if rows else Row(1, [""]))
        raise InputError(
            f'{what} has no header of case keys: line {wide.line} begins with "{wide.cells[0]}". Head each '
            "column with a key, such as gears.module_mm."
        )
    keys = [_key(heading) for heading in rows[start].cells]
    body = [row for row in rows[start + 1 :] if not row.cells[0].startswith("#") and row.cells != rows[start].cells]
    remarks = [i for i, key in enumerate(keys) if _REMARKS.fullmatch(key)]
    keys = [key for i, key in enumerate(keys) if i not in remarks]
    body = [Row(line, [text for i, text in enumerate(cells) if i not in remarks]) for line, cells in body]
    body = [row for n, row in enumerate(body) if any(row.cells) and not (n == 0 and _is_units(row, keys))]
    if body and _SUMS.fullmatch(body[-1].cells[0].rstrip(":")):
        raise InputError(
            f'{what}, line {body[-1].line}: "{body[-1].cells[0]}" is no design. Remove the row, or rename it.'
        )
    try:
        parsed = [parse_key(key) if key else None for key in keys]
    except InputError as error:
        raise InputError(f"{what}, line {rows[start].line}: {error}") from None
    textual = [key is None or key.dotted in _TEXT_KEYS for key in parsed]
    twice = next((key for key in parsed if key and parsed.count(key) > 1), None)
    if twice or not body:
        raise InputError(
            f"{what} has {f'two columns for {twice.dotted}' if twice else 'no rows under its header'}. "
            "Give each key one column, and each design one row."
        )
    numeric = [Row(line, [c for c, skip in zip(cells, textual, strict=False) if not skip]) for line, cells in body]
    # Where commas part the columns, a point is a decimal mark.
    numbers = Numbers(numeric, what, "," if "," in text.split("\n")[rows[start].line - 1] else ".,")
    designs = []
    for row in body:
        stray = [text for i, text in enumerate(row.cells) if text and (i >= len(keys) or not keys[i])]
        if stray:
            raise InputError(
                f'{what}, line {row.line}: "{stray[0]}" stands under no key. Head its column; if decimal commas split '
                "the numbers, save the table with semicolons."
            )
        designs.append(
            {
                key: cell(row, i) if textual[i] else _value(cell(row, i), key, row.line, numbers)
                for i, key in enumerate(keys)
                if cell(row, i)
            }
        )
    return designs


def _value(text: str, key: str, line: int, numbers: Numbers) -> Any:
    if text.startswith("[") and text.endswith("]"):
        parts = re.split(
            r";" if ";" in text else r",\s+" if numbers.decimal == "," and ", " in text else ",", text[1:-1]
        )
        return [_value(part.strip().strip("\"'"), key, line, numbers) for part in parts]
    if not is_number(text):
        if re.match(r"[+-]?[\d.,]", text):
            numbers.read(text, line)
        return _TRUTH.get(text.lower(), text)
    value, unit = numbers.read(text, line)
    if unit and not parse_key(key).name.endswith("_" + _spelt(unit)):
        raise InputError(
            f'{numbers.what}, line {line}: "{text}" has a unit that is not that of {key}. Give the number alone.'
        )
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
