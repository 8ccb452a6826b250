"""ETABS's model text (.e2k and .$et), versions 9.7 to 22."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from detailer.inputs import limits
from detailer.inputs.etabs.model_loads import combinations, load_cases
from detailer.inputs.etabs.statements import REMEDY, Definition, Definitions, definitions
from detailer.inputs.etabs.structure import Area, FrameSection, Line, Material, Structure
from detailer.inputs.text import tidy
from detailer.model.building import Story
from detailer.model.errors import InputError
from detailer.model.geometry import Point3
from detailer.model.units import unit_factor

_FORCE_NAMES = {"ton": "tonf", "kg": "kgf"}
_SHELL_MODIFIERS = {
    name.lower(): (f"{name}MOD", f"PROPMOD{name}")
    for name in ("F11", "F22", "F12", "M11", "M22", "M12", "V13", "V23")
}
_FRAME_MODIFIERS = {
    "a": ("AMOD", "PROPMODA"),
    "t": ("JMOD", "PROPMODT"),
    "i22": ("I2MOD", "PROPMODI22"),
    "i33": ("I3MOD", "PROPMODI33"),
}
_LOST_LETTERS = (
    "ETABS writes ? for letters that the computer's code page lacks. Give the stories Latin names, "
    "or set Windows's language for non-Unicode programs to Persian, and export again."
)
_NOTHING = Definition([])


class _Units(NamedTuple):
    length: float
    stress: float


def parse_model(text: str, file: str) -> Structure:
    found = definitions(text, file)
    for keyword in ("UNITS", "STORY"):
        if not found[keyword]:
            raise InputError(file, "", f"this is not ETABS model text: it has no {keyword}", REMEDY)
    if "END OF MODEL FILE" not in text.upper():
        raise InputError(file, "", 'the text is cut short of "$ END OF MODEL FILE"', REMEDY)
    if len(found["LINEASSIGN"]) + len(found["AREAASSIGN"]) > limits.MODEL_OBJECTS:
        cause = f"the model has more than {limits.MODEL_OBJECTS:,} lines and areas"
        raise InputError(file, "", cause, "Export it without the floors' mesh.")
    units = _units(found["UNITS"][()])
    levels = _levels(found, units.length)
    names, z = list(levels), list(levels.values())
    grid = _Grid(found, units.length, {name: index for index, name in enumerate(names)}, z)
    sections = {name: _section(name, found, units.length) for (name,) in found["FRAMESECTION"]}
    return Structure(
        file=file,
        version=next((each.text("VERSION") for each in found["PROGRAM"].values()), ""),
        stories=tuple(map(Story, names[1:], z, z[1:])),
        base=names[0],
        lines=tuple(_line(each, grid, sections) for each in found["LINEASSIGN"].values()),
        areas=tuple(_area(each, grid) for each in found["AREAASSIGN"].values()),
        materials={n: _material(n, each, units.stress) for (n,), each in found["MATERIAL"].items()},
        cases=load_cases(found),
        combinations=combinations(found),
    )


def _units(units: Definition) -> _Units:
    force, length, *_ = (word.lower() for word in (*units.statements[0].words, "", ""))
    try:
        millimetres = unit_factor(length, "length")
        newtons = unit_factor(_FORCE_NAMES.get(force, force), "force")
    except ValueError as error:
        raise units.error(str(error)) from None
    return _Units(millimetres, newtons / millimetres**2)


def _levels(found: Definitions, scale: float) -> dict[str, float]:
    """The base and each story's top, from the bottom up."""
    *stories, ((base,), lowest) = found["STORY"].items()
    for (name,), story in found["STORY"].items():
        if sum("HEIGHT" in each.values or "ELEV" in each.values for each in story.statements) > 1:
            cause = f"two stories are named {name}"
            raise story.error(cause, _LOST_LETTERS if "?" in name else "Rename one in ETABS.")
    if len(stories) > limits.STORIES:
        raise lowest.error(f"the model has more than {limits.STORIES} stories", "Check the file.")
    if (z := lowest.number("ELEV", scale=scale)) is None or not stories:
        raise lowest.error("the stories do not end with a base and its ELEV")
    levels = {base: round(z, 3)}
    for (name,), story in reversed(stories):
        if "ELEV" in story.holders and "HEIGHT" not in story.holders:
            raise story.error("the model has several towers", "Export one tower at a time.")
        if (height := story.number("HEIGHT", scale=scale) or 0.0) < 1:
            raise story.error(f"the story {name} has no height")
        z += height
        levels[name] = round(z, 3)
    return levels


@dataclass(frozen=True)
class _Grid:
    """What places an object: its points, and the levels of the stories."""

    found: Definitions
    scale: float
    stories: dict[str, int]
    levels: list[float]

    def shape(self, keyword: str, assigned: Definition) -> Definition:
        name, story = assigned.statements[0].names
        if story not in self.stories:
            raise assigned.error(f"{name} is assigned to {story}, which is not a story")
        if (name,) not in self.found[keyword]:
            raise assigned.error(f"{name} is assigned, but no {keyword} defines it")
        return self.found[keyword][name,]

    def place(self, user: Definition, point: str, story: str, below: str) -> Point3:
        if not (defined := self.found["POINT"].get((tidy(point),))):
            raise user.error(f'no POINT defines "{point}"')
        statement = defined.statements[0]
        if len(statement.words) < 2:
            raise statement.error(f'the point "{point}" has no coordinates')
        x, y, drop, *_ = (statement.to_number(w) * self.scale for w in (*statement.words[:3], "0"))
        index = self.stories[story] - int(user.statements[0].to_number(below))
        if not 0 <= index < len(self.levels):
            raise user.error(f"in {story}, this object reaches past the model's stories")
        return x, y, self.levels[index] - drop


def _material(name: str, material: Definition, stress: float) -> Material:
    kind = material.text("DESIGNTYPE", "TYPE").lower()
    fc = material.number("FC", scale=stress) if kind == "concrete" else None
    light = material.text("LIGHTWEIGHT", "ISLIGHTWEIGHT").lower() == "yes"
    return Material(name, kind, fc, light)


def _section(name: str, found: Definitions, scale: float) -> FrameSection:
    section = found["FRAMESECTION"][name,]
    shapes: dict[str, Literal["rectangle", "circle"]] = {
        "rectangular": "rectangle",
        "circle": "circle",
    }
    shape = section.text("SHAPE").lower().removeprefix("concrete ")
    depth = section.number("D", scale=scale) or 0.0
    width = depth if shape == "circle" else section.number("B", scale=scale) or 0.0
    kind = shapes.get(shape) if min(depth, width) > 0 else None
    return FrameSection(name, section.text("MATERIAL"), kind or "other", depth, width)


def _modifiers(
    keys: dict[str, tuple[str, str]], section: Definition, assigned: Definition
) -> dict[str, float]:
    product: dict[str, float] = {}
    for name, (of_section, of_object) in keys.items():
        for factor in (section.number(of_section), assigned.number(of_object)):
            if factor is not None:
                product[name] = product.get(name, 1.0) * factor
    return product


def _label(assigned: Definition, key: str) -> str:
    label = assigned.text(key)
    return "" if label.lower() == "none" else label


def _line(assigned: Definition, grid: _Grid, sections: dict[str, FrameSection]) -> Line:
    name, story = assigned.statements[0].names
    shape = grid.shape("LINE", assigned)
    if len(shape.statements[0].words) < 4:
        raise shape.error(f"the line {name} lacks its points")
    kind, first, second, below = shape.statements[0].words[:4]
    section = assigned.text("SECTION")

    def offset(end: str) -> Point3:
        x, y, z = (assigned.number(f"OFFSET{a}{end}", scale=grid.scale) or 0.0 for a in "XYZ")
        return x, y, z

    return Line(
        name=name,
        story=story,
        kind=kind.lower(),
        start=grid.place(shape, first, story, below),
        end=grid.place(shape, second, story, "0"),
        section=sections.get(section),
        angle=assigned.number("ANG") or 0.0,
        pier=_label(assigned, "PIER"),
        spandrel=_label(assigned, "SPANDREL"),
        cardinal_point=int(assigned.number("CARDINALPT") or 10),
        offsets=(offset("I"), offset("J")),
        local_offsets=assigned.text("OFFSETSYS").lower() == "local",
        modifiers=_modifiers(
            _FRAME_MODIFIERS, grid.found["FRAMESECTION"].get((section,), _NOTHING), assigned
        ),
    )


def _area(assigned: Definition, grid: _Grid) -> Area:
    name, story = assigned.statements[0].names
    shape = grid.shape("AREA", assigned)
    # A long outline runs on over several statements.
    kind, size, *words = (*(w for each in shape.statements for w in each.words), "", "")
    count, words = int(shape.statements[0].to_number(size)), words[:-2]
    if not 3 <= count <= len(words):
        raise shape.error(f"the area {name} lacks its points")
    if count > (limits.PANEL_CORNERS if _label(assigned, "PIER") else limits.CORNERS):
        raise shape.error(f"the area {name} has too many corners, {count:,}", "Divide it.")
    below = words[count : 2 * count]
    if len(below) < count:
        if kind.lower() == "panel":
            raise shape.error(f"the panel {name} lacks the stories of its corners")
        below = ["0"] * count
    section = grid.found["SHELLPROP"].get((assigned.text("SECTION"),), _NOTHING)
    thickness = section.number(
        "WALLTHICKNESS", "SLABTHICKNESS", "TM", "DECKSLABDEPTH", "SLABDEPTH", scale=grid.scale
    )
    return Area(
        name=name,
        story=story,
        kind=kind.lower(),
        corners=tuple(grid.place(shape, p, story, n) for p, n in zip(words, below, strict=False)),
        thickness=thickness or 0.0,
        material=section.text("MATERIAL", "CONCMATERIAL"),
        pier=_label(assigned, "PIER"),
        spandrel=_label(assigned, "SPANDREL"),
        opening=assigned.text("OPENING").lower() == "yes",
        cardinal_point=assigned.text("CARDINALPOINT").lower() or "middle",
        modifiers=_modifiers(_SHELL_MODIFIERS, section, assigned),
    )
