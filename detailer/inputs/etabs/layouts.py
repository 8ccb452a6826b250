"""The tables that are read, and the headers that their columns have had over the versions."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

Measure = Literal["force", "moment", "length", "section", "stress"]
"""`length` is for levels and coordinates, `section` for widths and thicknesses."""


@lru_cache(maxsize=1 << 12)
def squeeze(header: str) -> str:
    """A header or a title without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", header.casefold())


@dataclass(frozen=True)
class Column:
    name: str
    holds: Measure | Literal["label", "angle", "count"] = "label"
    required: bool = True
    also: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Layout:
    titles: tuple[str, ...]
    columns: tuple[Column, ...]
    marks: tuple[str, ...] = ()
    """Where the required headers are common words, one of these must stand in for a lost title."""
    titled: bool = False
    """Other tables have the same headers, so only its title tells it."""

    @cached_property
    def by_header(self) -> dict[str, Column]:
        return {squeeze(name): each for each in self.columns for name in (each.name, *each.also)}

    def has_title(self, title: str) -> bool:
        """A design table's title ends in the name of a code."""
        bare = re.sub(r" - (ACI|CSA|Eurocode) .*", "", title)
        return squeeze(bare) in map(squeeze, self.titles)


FORCE_COLUMNS = ("P", "V2", "V3", "T", "M2", "M3")
_STORY = Column("Story", also=("Storey", "Story Name"))
_PIER = Column("Pier", also=("Pier Label", "Pier Name"))
_CASE = Column("Output Case", also=("Load Case/Combo", "Load", "Load Case"))
_STEPS = (Column("Case Type", required=False), Column("Step Type", required=False))

PIER_FORCES = Layout(
    ("Pier Forces",),
    (
        _STORY,
        _PIER,
        _CASE,
        *_STEPS,
        Column("Step Number", required=False, also=("Step", "Step Num")),
        Column("Step Label", required=False),
        Column("Location", also=("Loc",)),
        *(Column(name, "force") for name in FORCE_COLUMNS[:3]),
        *(Column(name, "moment") for name in FORCE_COLUMNS[3:]),
    ),
)
PIER_SECTIONS = Layout(
    ("Pier Section Properties",),
    (
        _STORY,
        _PIER,
        Column("Axis Angle", "angle"),
        Column("# Line Objects", "count", required=False, also=("NumLineObj",)),
        Column("Width Bottom", "section", also=("WidthBot",)),
        Column("Thickness Bottom", "section", also=("ThickBot",)),
        Column("Width Top", "section"),
        Column("Thickness Top", "section", also=("ThickTop",)),
        Column("Material", required=False),
        *(Column(f"CG Bottom {axis}", "length", also=(f"CGBot{axis}",)) for axis in "XYZ"),
        *(Column(f"CG Top {axis}", "length") for axis in "XYZ"),
    ),
)
STORIES = Layout(
    ("Story Definitions", "Story Data"),
    (
        Column("Name", also=("Story",)),
        Column("Height", "length"),
        Column("Elevation", "length", required=False),
    ),
    marks=("Master Story", "Similar To", "Elevation"),
)
CONCRETE = Layout(
    ("Material Properties - Concrete Data", "Material Properties - Concrete"),
    (
        Column("Material", also=("Name",)),
        Column("Fc", "stress"),
        Column("LtWtConc", required=False, also=("Lightweight?", "Is Lightweight")),
    ),
)
LOAD_CASES = Layout(
    ("Load Case Definitions - Summary", "Load Cases - Summary"),
    (Column("Name"), Column("Type")),
    marks=("Load Case Type",),
)
_SPANDREL = Column("Spandrel", also=("Spandrel Label", "Spandrel Name"))
SPANDREL_FORCES = Layout(
    ("Spandrel Forces",),
    tuple(_SPANDREL if each is _PIER else each for each in PIER_FORCES.columns),
)
SPANDREL_SECTIONS = Layout(
    ("Spandrel Section Properties",),
    (
        _STORY,
        _SPANDREL,
        *(
            Column(f"{size} {end}", "section", also=(f"{size[:5]}{end}",))
            for end in ("Left", "Right")
            for size in ("Depth", "Thickness")
        ),
        Column("Material", required=False),
        *(Column(f"CG {end} {axis}", "length") for end in ("Left", "Right") for axis in "XYZ"),
    ),
)
SPANDREL_LABELS = Layout(
    ("Spandrel Forces", "Spandrel Section Properties"),
    (_STORY, _SPANDREL),
    marks=("M3", "Depth Left"),
)
SIDES = ("Left", "Right")
PIER_SUMMARY = Layout(
    ("Shear Wall Pier Design Summary", "Shear Wall Pier Summary"),
    (
        _STORY,
        _PIER,
        *(Column(name, required=False) for name in ("Station", "Edge Rebar", "Errors")),
        Column("Rebar Spacing", "section", required=False),
        Column("Required Reinf", "count", required=False, also=("Required Reinf. Percentage",)),
        Column("Current Reinf", "count", required=False, also=("Current Reinf. Percentage",)),
        Column("D/C Ratio", "count", required=False),
        Column("Shear Rebar", "count", required=False),
        *(Column(f"Leg {end}", "length", required=False) for end in ("X1", "Y1", "X2", "Y2")),
        Column("Thickness", "section", required=False),
        *(Column(f"Compressive Stress {side}", "stress", required=False) for side in SIDES),
        *(Column(f"Compressive Stress Limit {side}", "stress", required=False) for side in SIDES),
        *(Column(f"C Depth {side}", "section", required=False) for side in SIDES),
        *(Column(f"Boundary Zone {side}", "section", required=False) for side in SIDES),
    ),
    marks=("Design Type",),
)
_OBJECT = Column("Unique Name")
POINTS = Layout(
    ("Point Object Connectivity",),
    (_OBJECT, *(Column(axis, "length") for axis in "XYZ")),
    marks=("PointBay",),
)
WALL_OBJECTS = Layout(
    ("Wall Object Connectivity",),
    (_OBJECT, _STORY, *(Column(f"UniquePt{n}", required=n < 4) for n in (1, 2, 3, 4))),
    marks=("WallBay",),
)
AREA_PIERS = Layout(
    ("Area Assignments - Pier Labels",),
    (_OBJECT, _STORY, Column("Pier", required=False, also=("Pier Name",))),
    titled=True,
)
AREA_SECTIONS = Layout(
    ("Area Assignments - Section Properties",),
    (_OBJECT, _STORY, Column("Section Property", required=False)),
    titled=True,
)
WALL_PROPERTIES = Layout(
    ("Wall Property Definitions - Specified",),
    (Column("Name"), Column("Material"), Column("Wall Thickness", "section")),
)
BASE_REACTIONS = Layout(
    ("Base Reactions",),
    (_CASE, *_STEPS, Column("FX", "force"), Column("FY", "force")),
    titled=True,
)
STORY_FORCES = Layout(
    ("Story Forces", "Story Shears"),
    (
        _STORY,
        _CASE,
        *_STEPS,
        Column("Location", also=("Loc",)),
        Column("VX", "force"),
        Column("VY", "force"),
    ),
)
STORY_DRIFTS = Layout(
    ("Story Drifts",),
    (
        _STORY,
        _CASE,
        *_STEPS,
        Column("Direction", required=False, also=("Item",)),
        Column("Drift", "count", required=False),
    ),
    marks=("Drift",),
)
STORY_DISPLACEMENTS = Layout(
    ("Story Max Over Avg Displacements", "Story Max/Avg Displacements"),
    (_STORY, _CASE, *_STEPS, Column("Direction"), Column("Maximum", "section")),
    marks=("Average",),
)
CENTRE_DISPLACEMENTS = Layout(
    ("Diaphragm Center Of Mass Displacements",),
    (_STORY, Column("Diaphragm"), _CASE, *_STEPS, Column("UX", "section"), Column("UY", "section")),
)

LAYOUTS = (
    PIER_FORCES,
    PIER_SECTIONS,
    STORIES,
    CONCRETE,
    LOAD_CASES,
    SPANDREL_FORCES,
    SPANDREL_SECTIONS,
    SPANDREL_LABELS,
    PIER_SUMMARY,
    POINTS,
    WALL_OBJECTS,
    AREA_PIERS,
    AREA_SECTIONS,
    WALL_PROPERTIES,
    BASE_REACTIONS,
    STORY_FORCES,
    STORY_DRIFTS,
    STORY_DISPLACEMENTS,
    CENTRE_DISPLACEMENTS,
)
HEADERS = frozenset(header for layout in LAYOUTS for header in layout.by_header)
