"""The one physical model: every bar is a centreline in space."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from detailer.model.geometry import Frame, Point3

Role = Literal[
    "vertical", "dowel", "horizontal", "u_bar", "hoop", "crosstie", "diagonal", "longitudinal"
]
Zone = Literal["boundary", "web", "beam", "joint"]
End = Literal["plain", "hook", "head", "coupler"]

UPRIGHT: tuple[Role, ...] = ("vertical", "dowel")
TIES: tuple[Role, ...] = ("hoop", "crosstie")

STEEL_DENSITY = 7850e-9  # kg/mm3


def bar_area(diameter: float) -> float:
    return math.pi * diameter * diameter / 4


@dataclass(frozen=True)
class Bar:
    """`count` equal bars: copy i lies at `points + i * step`.

    `points` are the corners of the centreline, hooks included; rounding each by `bend_radius`
    gives the true bar. A 180-degree bend is two corners. A 135-degree bend is one, which lies
    well outside the true bar.
    """

    diameter: float
    fy: float
    role: Role
    zone: Zone
    points: tuple[Point3, ...]
    ends: tuple[End, End] = ("plain", "plain")
    bend_radius: float = 0.0
    count: int = 1
    step: Point3 = (0.0, 0.0, 0.0)
    mark: str = ""
    """Given by the schedule; identical bars share one."""

    @property
    def area(self) -> float:
        return bar_area(self.diameter)

    def moved(self, points: tuple[Point3, ...], count: int, step: Point3) -> Bar:
        """As `dataclasses.replace` gives it, in half the time."""
        return Bar(
            *(self.diameter, self.fy, self.role, self.zone, points, self.ends),
            *(self.bend_radius, count, step, self.mark),
        )

    def copy(self, index: int) -> Bar:
        """One of the bars, alone."""
        dx, dy, dz = (index * part for part in self.step)
        points = tuple((x + dx, y + dy, z + dz) for x, y, z in self.points)
        return self.moved(points, 1, (0.0, 0.0, 0.0))

    def placed(self, frame: Frame) -> Bar:
        """The bar, given in `frame`, in building coordinates; `frame.inverse()` goes back."""
        (cos, sin), (x0, y0), (dx, dy, dz) = frame.direction, frame.origin, self.step
        points = [(x0 + x * cos - y * sin, y0 + x * sin + y * cos, z) for x, y, z in self.points]
        step = (0.0 + dx * cos - dy * sin, 0.0 + dx * sin + dy * cos, dz)
        return self.moved(tuple(points), self.count, step)

    def rounded(self) -> Bar:
        """Without the noise that turning it leaves, so that equal places compare equal."""
        points = tuple((round(x, 4), round(y, 4), z) for x, y, z in self.points)
        dx, dy, dz = self.step
        return self.moved(points, self.count, (round(dx, 6), round(dy, 6), dz))
