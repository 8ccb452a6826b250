"""Gathers single bars into rows: one record with a count and a step."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable

from detailer.model.bars import Bar


def gather(bars: Iterable[Bar]) -> list[Bar]:
    """Equal bars that start at one level become rows along x or y, evenly spaced."""
    groups: dict[object, list[Bar]] = defaultdict(list)
    for bar in bars:
        x, y, _ = bar.points[0]
        shape = tuple((round(p[0] - x, 2), round(p[1] - y, 2), round(p[2], 2)) for p in bar.points)
        groups[bar.diameter, bar.fy, bar.role, bar.zone, bar.ends, shape].append(bar)
    rows = []
    for group in groups.values():
        along_x = _rows(group, 0)
        along_y = _rows(group, 1) if 3 * len(along_x) > len(group) else along_x
        rows += along_y if len(along_y) < len(along_x) else along_x
    return rows


def _rows(bars: list[Bar], axis: int) -> list[Bar]:
    rows: list[Bar] = []
    for bar in sorted(bars, key=lambda b: (round(b.points[0][1 - axis], 1), b.points[0][axis])):
        if rows:
            row = rows[-1]
            dx, dy, _ = offset = [a - b for a, b in zip(bar.points[0], row.points[0], strict=True)]
            if row.count == 1 and abs(offset[1 - axis]) < 0.01:
                rows[-1] = row.moved(row.points, 2, (dx, dy, 0.0))
                continue
            if row.count > 1 and math.dist(offset, [row.count * part for part in row.step]) < 0.01:
                rows[-1] = row.moved(row.points, row.count + 1, row.step)
                continue
        rows.append(bar)
    return rows
