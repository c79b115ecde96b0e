"""The curves of a DXF drawing, as runs of points in mm. The only module that reads with ezdxf."""

import io
import logging
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ...geometry.arrays import Points
from ...geometry.errors import InputError
from .table import MM_PER_UNIT
from .text import decode

MOST_NESTING, MOST_ENTITIES = 8, 100_000
_UNITS = {1: 25.4, 2: 304.8, 4: 1.0, 5: 10.0, 6: 1000.0, 8: 2.54e-5, 9: 0.0254, 13: 1e-3, 14: 100.0}
_SPACING = 0.02  # modules between the points taken from a long curve
_NOT_OUTLINE = ("center", "centre", "dashdot", "phantom", "defpoints")


def read_dxf(data: bytes, what: str, unit: str | None, module: float) -> list[Points]:
    """One run for each line, arc or spline. Circles, centre lines, dimensions and text are passed over."""
    try:
        document = _document(data, what)
        model = document.modelspace()
        if _count(model, document, 0, {}, what) > MOST_ENTITIES:
            raise InputError(
                f"{what} unfolds to over {MOST_ENTITIES} entities, which is the limit. Keep the outline only."
            )
        scale = MM_PER_UNIT[unit] if unit else _UNITS.get(document.header.get("$INSUNITS", 0), 1.0)
        runs = [scale * _points(entity, module / scale) for entity in _curves(model, document)]
    except InputError:
        raise
    except Exception as error:  # a damaged file fails anywhere within ezdxf, with any kind of error
        raise InputError(f"{what} is not a readable DXF file ({error}). Export it again, as ASCII DXF.") from None
    runs = [run for run in runs if len(run) > 1 and np.isfinite(run).all() and np.abs(run - run[0]).max() > 0]
    if not runs:
        raise InputError(f"{what} has no lines, arcs, polylines or splines in its model space. Draw the outline there.")
    return runs


def _document(data: bytes, what: str) -> Any:
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data))
    lines = decode(data, what)[0].lstrip("\n").split("\n")
    return recover.read(io.BytesIO("\n".join(map(str.rstrip, lines)).encode()), errors="ignore")[0]


def _count(layout: Any, document: Any, depth: int, known: dict[tuple[str, int], int], what: str) -> int:
    """The entities that a layout unfolds to, without unfolding it."""
    if depth > MOST_NESTING:
        raise InputError(f"{what} nests blocks more than {MOST_NESTING} deep, which is the limit. Explode the blocks.")
    total = 0
    for entity in layout:
        if entity.dxftype() == "INSERT":
            key = entity.dxf.name, depth
            if key not in known:
                known[key] = _count(document.blocks.get(entity.dxf.name) or (), document, depth + 1, known, what)
            total += max(known[key], 1) * entity.mcount
        else:
            total += len(entity) if entity.dxftype() in ("LWPOLYLINE", "POLYLINE") else 1
    return total


def _curves(entities: Iterable[Any], document: Any) -> Iterator[Any]:
    for entity in entities:
        kind = entity.dxftype()
        if kind == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _curves(copy.virtual_entities(), document)
        elif kind in ("LWPOLYLINE", "POLYLINE") and _may_be_outline(entity, document):
            yield from (part for part in entity.virtual_entities() if part.dxftype() in ("LINE", "ARC"))
        elif kind in ("LINE", "ARC", "ELLIPSE", "SPLINE") and _may_be_outline(entity, document):
            yield entity


def _may_be_outline(entity: Any, document: Any) -> bool:
    style, name = entity.dxf.linetype, entity.dxf.layer
    layer = document.layers.get(name) if document.layers.has_entry(name) else None
    if layer is not None and style.upper() == "BYLAYER":
        style = layer.dxf.linetype
    hidden = layer is not None and (layer.is_off() or layer.is_frozen())
    return not hidden and not any(word in style.lower() or name.lower().startswith(word) for word in _NOT_OUTLINE)


def _points(entity: Any, module: float) -> Points:
    """Short arcs and spans only stand for a curve through their ends, so their insides are not sampled."""
    kind = entity.dxftype()
    if kind == "LINE":
        return _complex([entity.dxf.start, entity.dxf.end])
    if kind == "SPLINE":
        if len(entity.fit_points) >= 12 and not entity.closed:
            return _complex(entity.fit_points)
        spline = entity.construction_tool()
        knots = np.array(spline.knots())
        knots = np.unique(knots[spline.degree : len(knots) - spline.degree])
        steps = np.abs(np.diff(_complex(spline.points(knots))))
        parts = np.where(steps < 4 * _SPACING * module, 1, np.minimum(steps / (_SPACING * module), 200)).astype(int)
        parts = parts if len(knots) > 2 else np.maximum(parts, 6)
        spans = [np.linspace(a, b, n, endpoint=False) for a, b, n in zip(knots[:-1], knots[1:], parts, strict=True)]
        return _complex(spline.points(np.concatenate([*spans, knots[-1:]])))
    if kind == "ARC":
        sweep = np.radians((entity.dxf.end_angle - entity.dxf.start_angle) % 360)
        length, places = sweep * entity.dxf.radius, entity.angles
    else:
        sweep = (entity.dxf.end_param - entity.dxf.start_param) % (2 * np.pi)
        length, places = sweep * entity.dxf.major_axis.magnitude, entity.params
    short = length < 4 * _SPACING * module and sweep < 0.2
    return _complex(entity.vertices(places(2 if short else int(np.clip(length / (_SPACING * module), 7, 200)))))


def _complex(vertices: Iterable[Any]) -> Points:
    return np.array([complex(vertex[0], vertex[1]) for vertex in vertices])
