"""Points, and frames that turn about the vertical."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

Point2 = tuple[float, float]
Point3 = tuple[float, float, float]


@lru_cache(maxsize=256)
def _direction(degrees: float) -> Point2:
    # Adding zero makes -0.0 and 0.0, which are one key, give one answer.
    return math.cos(math.radians(degrees)), math.sin(math.radians(degrees)) + 0.0


@dataclass(frozen=True)
class Frame:
    """Plan axes at `origin`, with x at `angle` degrees from the building's X. z is unchanged."""

    origin: Point2 = (0.0, 0.0)
    angle: float = 0.0

    @property
    def direction(self) -> Point2:
        return _direction(self.angle)

    def to_building(self, x: float, y: float) -> Point2:
        cos, sin = _direction(self.angle)
        return self.origin[0] + x * cos - y * sin, self.origin[1] + x * sin + y * cos

    def to_local(self, x: float, y: float) -> Point2:
        cos, sin = _direction(self.angle)
        x, y = x - self.origin[0], y - self.origin[1]
        return x * cos + y * sin, y * cos - x * sin

    def inverse(self) -> Frame:
        """The building's axes as seen from this frame."""
        return Frame(self.to_local(0.0, 0.0), -self.angle)


@dataclass(frozen=True)
class Leg:
    """A straight stretch of wall in plan: its centreline and its thickness."""

    start: Point2
    end: Point2
    thickness: float

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def frame(self) -> Frame:
        """Axes at the start, with x along the leg."""
        dx, dy = self.end[0] - self.start[0], self.end[1] - self.start[1]
        return Frame(self.start, math.degrees(math.atan2(dy, dx)))

    @property
    def outline(self) -> tuple[Point2, ...]:
        """The corners, anticlockwise."""
        frame, length, half = self.frame, self.length, self.thickness / 2
        corners = ((0.0, -half), (length, -half), (length, half), (0.0, half))
        return tuple(frame.to_building(x, y) for x, y in corners)


@dataclass(frozen=True)
class Column:
    """A rectangular column cast with a wall: `size` is along its own x and y, at `angle`."""

    centre: Point2
    size: Point2
    angle: float = 0.0

    @property
    def outline(self) -> tuple[Point2, ...]:
        """The corners, anticlockwise."""
        frame, (x, y) = Frame(self.centre, self.angle), self.size
        corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        return tuple(frame.to_building(i * x / 2, j * y / 2) for i, j in corners)
