"""A wall's sections, their enlargements and their ties, as panels."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cached_property

from detailer.drawing.annotation import ENLARGED, captioned
from detailer.drawing.enlargements import Enlargement, enlarged, enlargements
from detailer.drawing.faces import Wall
from detailer.drawing.notes import listed, say, subtitle
from detailer.drawing.panels import Panel, largest, panel
from detailer.drawing.scene import Box, box_of
from detailer.drawing.section import Section, section_view, with_references
from detailer.drawing.ties import pulled_apart, too_small
from detailer.model.messages import Language

_SHORT, _STUBBY = 2500.0, 1000.0
"""A section no longer than these saves too little paper at 1:25, and at 1:20."""


class SectionPanels:
    """Each is drawn when first asked for, and once."""

    def __init__(
        self, wall: Wall, cuts: Sequence[Section], language: Language, name: str, room: Box
    ) -> None:
        self._member, self._faces = wall
        self._cuts, self._language, self._name, self._room = cuts, language, name, room
        self._apart = [cut for cut in cuts if _ties_apart(cut, room)]
        self._sections: dict[int, list[Panel]] = {}
        self._panels: dict[tuple[int, bool], list[Panel]] = {}
        self._details: dict[bool, list[tuple[list[Enlargement], Panel]]] = {}
        boxes = [box_of(section.cut.corners) for section in cuts]
        length = max(max(box.width, box.height) for box in boxes)
        self.compact = ENLARGED if length <= _STUBBY else 20 if length <= _SHORT else 25
        self.roomy = min(self.compact, 20 if length / 20 + 30 < room.width else 25)
        self.closest = ENLARGED if length <= _SHORT else self.roomy

    @cached_property
    def _ties(self) -> list[Panel]:
        return [largest(self._tie_panel, (10, 20, 25, 50), self._room)] if self._apart else []

    def panels(self, scale: int, ends: bool) -> list[Panel]:
        """With details of the junctions and end columns; with `ends`, of the free ends too.

        Sections at the details' own scale need none, and have their ties beneath them.
        """
        key = scale, ends
        if key not in self._panels:
            self._panels[key] = self._referenced(scale, ends)
        return self._panels[key]

    def _referenced(self, scale: int, ends: bool) -> list[Panel]:
        if scale not in self._sections:
            self._sections[scale] = [self._section(cut, scale) for cut in self._cuts]
        close = scale == ENLARGED
        if close and any(view.scale != scale for view in self._sections[scale]):
            return self.panels(20, ends)
        details, views = [] if close else self.details(ends), []
        for cut, view in zip(self._cuts, self._sections[scale], strict=True):
            frames = [
                (alike[0].name, box)
                for alike, _ in details
                for one in alike
                if one.section is cut
                for box in one.windows
            ]
            if view.scale and (frames or cut.neighbours):
                view = panel(
                    view.name, with_references(view.items, cut, view.scale, frames), view.scale
                )
            views.append(view)
        return [*views, *(view for _, view in details), *([] if close else self._ties)]

    def details(self, ends: bool) -> list[tuple[list[Enlargement], Panel]]:
        """Each with the parts that it stands for, which may be of several sections."""
        if ends not in self._details:
            found: dict[Hashable, list[Enlargement]] = defaultdict(list)
            for cut in self._cuts:
                for one in enlargements(cut, self._faces[0].frame, ends):
                    found[one.likeness].append(one)
            drawn = ((alike, self._detail(alike)) for alike in found.values())
            self._details[ends] = [(alike, view) for alike, view in drawn if view.fits(self._room)]
        return self._details[ends]

    def _lines(self, sections: Sequence[Section], scale: int) -> list[str]:
        stories = (story for section in sections for story in section.stories)
        lines = [subtitle(self._language, self._member, stories, scale)]
        if not all(section.one_set_of_marks for section in sections):
            lines.append(say(self._language, "marks_of", story=sections[0].cut.story.name))
        return lines

    def _section(self, section: Section, scale: int) -> Panel:
        with_ties = scale == ENLARGED or not any(section is other for other in self._apart)
        items, scale = section_view(section, self._faces, self._room, scale, with_ties)
        title = say(self._language, "section", number=section.name, name=self._name)
        line = " – ".join(self._lines([section], scale))
        return panel(f"section {section.name}", captioned(items, title, line), scale)

    def _detail(self, alike: Sequence[Enlargement]) -> Panel:
        part = alike[0]
        title = say(self._language, "detail", number=part.name, name=self._name)
        items = enlarged(part, self._faces[0].frame)
        items = captioned(items, title, *self._lines([one.section for one in alike], ENLARGED))
        return panel(f"detail {part.name}", items, ENLARGED, f"section {part.section.name}")

    def _tie_panel(self, scale: int) -> Panel:
        """The ties that are not under their sections, together."""
        language, layers = self._language, [section.cut.ties for section in self._apart]
        items = pulled_apart(layers, scale, min(self._room.width - 5.0, 250.0))
        numbers = listed(language, (section.name for section in self._apart))
        lines = (
            say(language, "of_sections", numbers=numbers),
            say(language, "scale", scale=f"1:{scale}"),
        )
        items = captioned(items, say(language, "ties", name=self._name), " – ".join(lines))
        return panel("ties", items, scale, f"section {self._apart[0].name}")


def _ties_apart(section: Section, room: Box) -> bool:
    """Whether the ties go apart: too small to read, or with no room beneath the section."""
    whole = box_of(section.cut.corners)
    crowded = whole.width / 25 + 40 > room.width or whole.height / 25 + 130 > room.height
    return too_small(section.cut.ties, 25) or (
        crowded and bool(pulled_apart([section.cut.ties], 25, room.width))
    )
