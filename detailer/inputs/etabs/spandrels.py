"""The Spandrel Section Properties table."""

from __future__ import annotations

import math
from dataclasses import dataclass

from detailer.inputs.etabs.layouts import SIDES
from detailer.inputs.etabs.records import Export, Origin
from detailer.inputs.etabs.tables import StatedUnits, Table
from detailer.model.geometry import Point3


@dataclass(frozen=True)
class SpandrelSection:
    """Pairs are (left, right)."""

    depths: tuple[float, float]
    thicknesses: tuple[float, float]
    centroids: tuple[Point3, Point3]
    material: str
    origin: Origin

    @property
    def figures(self) -> tuple[float, ...]:
        return (*self.depths, *self.thicknesses, *self.centroids[0], *self.centroids[1])


def read_spandrel_sections(
    tables: list[Table], units: StatedUnits, export: Export
) -> dict[tuple[str, str], SpandrelSection]:
    """By label and story."""
    sections: dict[tuple[str, str], SpandrelSection] = {}
    names = [f"{size} {end}" for size in ("Depth", "Thickness") for end in SIDES]
    names += [f"CG {end} {axis}" for end in SIDES for axis in "XYZ"]
    for table in tables:
        numbers = zip(*(table.numbers(name, units) for name in names), strict=True)
        labels = zip(*map(table.labels, ("Spandrel", "Story", "Material")), strict=True)
        for row, ((label, story, material), values) in enumerate(zip(labels, numbers, strict=True)):
            v = [round(value, 3) + 0.0 for value in values]
            section = SpandrelSection(
                depths=(v[0], v[1]),
                thicknesses=(v[2], v[3]),
                centroids=((v[4], v[5], v[6]), (v[7], v[8], v[9])),
                material=material and export.materials.add(material),
                origin=Origin(table, row),
            )
            key = export.spandrels.add(label), export.stories.add(story)
            first = sections.setdefault(key, section)
            if math.dist(first.figures, section.figures) > 1 or first.material != section.material:
                raise section.origin.conflict(first.origin, f"the section of {label} at {story}")
    return sections
