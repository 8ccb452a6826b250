"""Which of its places each leader of a section takes, so that none crosses another or a bar."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from detailer.drawing.annotation import Pointer, Side
from detailer.drawing.scene import Box, box_of
from detailer.model.geometry import Point2

_ASIDES = (0.0, 1.5, -1.5, 2.6, -2.6)
_APART = (2.5, 1.0, 0.3)
"""The room on paper between leaders: wanted, enough, and the least at which they are two."""
_LONG = 35.0


class Label(NamedTuple):
    words: str
    mark: str
    places: Sequence[tuple[Side, Point2]]
    """What it may point to and from where, on paper, the best first."""


def routed(labels: Sequence[Label], bars: Sequence[Box] = ()) -> Iterator[tuple[Side, Pointer]]:
    """Those with the least choice choose first. `bars` are kept clear of where they can be."""
    taken: list[Box] = []
    view = box_of(at for label in labels for _, at in label.places) if labels else Box(0, 0, 0, 0)

    def hindrance(route: list[Box]) -> int:
        """0 for a route that is clear of everything."""
        wide = [part.grown(_APART[0]) for part in route]
        near = [box for box in taken if any(part.meets(box) for part in wide)]
        close = sum(
            weight
            for gap, weight in zip(_APART, (1, 2, 8), strict=True)
            if any(part.grown(gap).meets(box) for part in route for box in near)
        )
        return close + 4 * any(route[-1].meets(bar) for bar in bars)

    for label in sorted(labels, key=lambda label: len(label.places)):
        best, least = None, math.inf
        for aside, (side, at) in ((aside, place) for aside in _ASIDES for place in label.places):
            if least <= 1.5 * bool(aside):
                break
            route = _route(side, at, aside)
            run = abs(getattr(view, side) - at[side in ("top", "bottom")])
            # A long leader bars the way of many others.
            if (cost := hindrance(route) + 1.5 * bool(aside) + min(run // _LONG, 3)) < least:
                best, least = (side, Pointer(at, label.words, label.mark, aside), route), cost
        if best:
            taken += best[2]
            yield best[:2]


def _route(side: Side, at: Point2, aside: float) -> list[Box]:
    """Round its step aside, if it takes one, and along its run out of the view."""
    way, (x, y), reach = 1 if side in ("top", "right") else -1, at, max(abs(aside), 0.2)
    knee, end = (x + way * reach, y + aside), (way * math.inf, y + aside)
    if side in ("top", "bottom"):
        knee, end = (x + aside, y + way * reach), (x + aside, way * math.inf)
    return [box_of((at, knee)), box_of((knee, end))][not aside :]
