"""An ETABS model as plain records, in N, mm and MPa, in the building's axes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from detailer.model.building import Story
from detailer.model.geometry import Point3

NO_OFFSET: Point3 = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Material:
    name: str
    kind: str
    """In lower case: "concrete", "steel", "rebar", "masonry"..."""
    fc: float | None = None
    lightweight: bool = False


@dataclass(frozen=True)
class FrameSection:
    name: str
    material: str
    shape: Literal["rectangle", "circle", "other"]
    depth: float = 0.0
    """Along axis 2: a beam's height, a circle's diameter."""
    width: float = 0.0


@dataclass(frozen=True)
class Line:
    """A frame object in one story. A column starts at its foot."""

    name: str
    story: str
    kind: str
    """In lower case: "column", "beam", "brace" or "line"."""
    start: Point3
    end: Point3
    section: FrameSection | None = None
    angle: float = 0.0
    """Degrees about its own axis. A column's axis 2 lies at this angle from X."""
    pier: str = ""
    spandrel: str = ""
    cardinal_point: int = 10
    """ETABS's numbering: 1 to 3 bottom, 4 to 6 middle, 7 to 9 top, 10 the centroid."""
    offsets: tuple[Point3, Point3] = (NO_OFFSET, NO_OFFSET)
    """From the points to the member's ends: along X, Y, Z, or 1, 2, 3 if `local_offsets`."""
    local_offsets: bool = False
    modifiers: Mapping[str, float] = field(default_factory=dict, hash=False)
    """The section's times the object's, by "a", "i22", "i33", "t"... Absent means 1."""


@dataclass(frozen=True)
class Area:
    """A shell object in one story."""

    name: str
    story: str
    kind: str
    """In lower case: "panel" for a wall, "floor", "ramp" or "area"."""
    corners: tuple[Point3, ...]
    thickness: float = 0.0
    material: str = ""
    pier: str = ""
    spandrel: str = ""
    opening: bool = False
    cardinal_point: str = "middle"
    modifiers: Mapping[str, float] = field(default_factory=dict, hash=False)
    """The section's times the object's, by "f11", "f22", "f12", "m11"... Absent means 1."""


class Term(NamedTuple):
    name: str
    factor: float


@dataclass(frozen=True)
class LoadCase:
    name: str
    kind: str
    """In lower case: "linear static", "response spectrum", "modal - eigen"..."""
    seismic: bool = False
    """It is a spectrum or a ground motion, or holds a seismic pattern."""
    for_drift: bool = False
    """It holds a seismic pattern that is meant for drift alone."""


@dataclass(frozen=True)
class LoadCombination:
    name: str
    kind: Literal["add", "envelope", "absolute", "srss", "range"]
    terms: tuple[Term, ...]
    """Load cases and other combinations. None of them leads back to this one."""
    designs: frozenset[str] = frozenset()
    """The designs that use it for strength, in lower case: "wall", "concrete", "steel"."""


@dataclass(frozen=True)
class Structure:
    file: str
    version: str
    stories: tuple[Story, ...]
    """From the bottom up, without the base."""
    base: str
    """The name of the level under the lowest story."""
    lines: tuple[Line, ...] = ()
    areas: tuple[Area, ...] = ()
    materials: Mapping[str, Material] = field(default_factory=dict, hash=False)
    cases: Mapping[str, LoadCase] = field(default_factory=dict, hash=False)
    combinations: Mapping[str, LoadCombination] = field(default_factory=dict, hash=False)
    """Each comes after those that it holds."""

    def is_concrete(self, line: Line) -> bool:
        material = self.materials.get(line.section.material) if line.section else None
        return material is not None and material.kind == "concrete"
