"""The office's pens and lettering, in place of the sheets' own."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from detailer.drawing import lettering
from detailer.drawing.layers import Layer, Pen
from detailer.model.drafting import Drafting, OfficeFont, Stationery


@dataclass(frozen=True)
class House:
    settings: Drafting = field(default_factory=Drafting)
    stationery: Stationery = field(default_factory=Stationery)

    @cached_property
    def pens(self) -> dict[Layer, Pen]:
        """Layers that take one name are one layer, with one colour and weight."""
        names = {layer.value.name: layer.value.name for layer in Layer}
        names |= {own.layer: own.name for own in self.settings.layers if own.name}
        shared: dict[str, Pen] = {}
        for layer in Layer:
            name = names[layer.value.name]
            shared.setdefault(name.casefold(), layer.value._replace(name=name))
        for own in self.settings.layers:
            pen = shared[key := names[own.layer].casefold()]
            shared[key] = pen._replace(
                colour=own.colour or pen.colour, weight=own.weight or pen.weight
            )
        return {
            layer: shared[names[layer.value.name].casefold()]._replace(ink=layer.value.ink)
            for layer in Layer
        }

    def font_for(self, words: str) -> OfficeFont | None:
        """The office's font, if it has every letter; None for the sheets' own."""
        font = self.stationery.font
        letters = set(words) - set(lettering.UNSEEN)
        return font if font and letters <= font.letters else None

    @property
    def office_style(self) -> str:
        return self.settings.text_style or "OFFICE"

    def own_style(self, bold: bool) -> str:
        """Vazirmatn's, which takes the office's name where the office gives no font."""
        named = None if self.stationery.font else self.settings.text_style
        return (named or "VAZIRMATN") + "-BOLD" * bold

    def style(self, words: str, bold: bool) -> str:
        return self.office_style if self.font_for(words) else self.own_style(bold)
