"""A view from the sheets as a figure of the book."""

from __future__ import annotations

from collections.abc import Sequence
from io import BytesIO

from PIL import Image

from detailer.book.blocks import Figure
from detailer.book.plate import DPI, WIDTH, png_bytes
from detailer.drawing.plot import view_png
from detailer.drawing.scene import Item, extent


def scene_figure(items: Sequence[Item], caption: str, tallest: float = 200.0) -> Figure:
    """At its own scale, or shrunk to the page's width or to `tallest` mm."""
    box = extent(items).grown(1.0)
    shrink = min(1.0, WIDTH / box.width, tallest / box.height)
    png = view_png(items, DPI, box)
    size = box.width * shrink, box.height * shrink
    return Figure(caption, png_bytes(Image.open(BytesIO(png))), size)
