"""What a beam puts inside its walls."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from detailer.codes.beams import head_diameter
from detailer.model.bars import Bar


def heads_of(bar: Bar) -> Iterator[Bar]:
    """Each head as a stub of its own diameter, to be kept clear like a bar."""
    for end, (tip, before) in zip(bar.ends, (bar.points[:2], bar.points[:-3:-1]), strict=True):
        if end == "head":
            shares = [part * bar.diameter / math.dist(tip, before) for part in (0.45, 0.55)]
            points = tuple(
                (x + (u - x) * share, y + (v - y) * share, z + (w - z) * share)
                for share in shares
                for (x, y, z), (u, v, w) in [(tip, before)]
            )
            size = head_diameter(bar.diameter)
            yield replace(bar, diameter=size, points=points, ends=("plain", "plain"))


def embedded(bars: Sequence[Bar]) -> list[Bar]:
    """The bars that leave the span, and their heads."""
    inside = [bar for bar in bars if bar.role in ("diagonal", "longitudinal", "u_bar")]
    return [*inside, *(head for bar in inside for head in heads_of(bar))]
