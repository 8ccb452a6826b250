"""A picture drawn in mm on the page, straight onto matplotlib's rasteriser.

A matplotlib figure with axes takes several times as long, and a large book has hundreds.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Bbox
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from detailer.book.blocks import Figure
from detailer.model.geometry import Point2
from detailer.model.messages import resource

WIDTH = 172.0  # mm on the page
POINT = 25.4 / 72
INK, NAVY, RED, GREY = "#111111", "#1f4e8c", "#c0281c", "#7f8c9d"
DPI = 200
_PIXELS = DPI / 25.4
_HALF_CAPITAL = 0.355  # ems

Box = tuple[float, float, float, float]
"""Left, bottom, width and height, in mm on the page."""
Points = NDArray[np.float64]
ToPage = Callable[[ArrayLike], Points]


@cache
def _font() -> FontProperties:
    """Given in full, so that a user's matplotlibrc does not change the book."""
    fontManager.addfont(resource("fonts", "Vazirmatn-Regular.ttf"))
    plain: dict[str, Any] = dict.fromkeys(("style", "variant", "weight", "stretch"), "normal")
    return FontProperties(family=["Vazirmatn", "DejaVu Sans"], size=10, **plain)


@lru_cache(maxsize=2048)
def _outline(words: str) -> tuple[Path, float]:
    """In ems, from the left end of the baseline; and the width."""
    points, codes = text_to_path.get_text_path(_font(), words, ismath=False)
    corners = np.reshape(points, (-1, 2)) / text_to_path.FONT_SCALE
    return Path(corners, codes if len(codes) else None), float(corners[:, 0].max(initial=0))


def text_width(words: str, size: float) -> float:
    return _outline(words)[1] * size * POINT


def png_bytes(picture: Image.Image) -> bytes:
    stream = BytesIO()
    picture.convert("RGB").save(stream, "PNG", compress_level=3)
    return stream.getvalue()


class Plate:
    """`WIDTH` wide, with y upwards. Line weights and text sizes are in points."""

    def __init__(self, height: float) -> None:
        self.height = height
        self.window: Box | None = None
        """The part that may be drawn on."""
        self._raster = RendererAgg(round(WIDTH * _PIXELS), round(height * _PIXELS), DPI)
        self._pixels = Affine2D().scale(_PIXELS)
        self.area([(-1, -1), (WIDTH + 1, -1), (WIDTH + 1, height + 1), (-1, height + 1)], "white")

    def _draw(
        self, path: Path, fill: str = "", edge: str = INK, weight: float = 0, dashed: bool = False
    ) -> None:
        corners = np.asarray(path.vertices)
        pen = self._raster.new_gc()
        pen.set_foreground(edge)
        pen.set_linewidth(weight)
        pen.set_snap(bool(weight) and len(corners) == 2 and not np.ptp(corners, axis=0).all())
        if dashed:
            pen.set_dashes(0, [4, 2])
        if self.window:
            pen.set_clip_rectangle(Bbox.from_bounds(*np.multiply(self.window, _PIXELS)))
        self._raster.draw_path(pen, path, self._pixels, to_rgba(fill) if fill else None)

    def line(self, points: ArrayLike, colour: str, weight: float, dashed: bool = False) -> None:
        self._draw(Path(np.reshape(points, (-1, 2))), "", colour, weight, dashed)

    def area(self, points: ArrayLike, fill: str, weight: float = 0) -> None:
        corners = np.reshape(points, (-1, 2))
        self._draw(Path(np.vstack([corners, corners[:1]]), closed=True), fill, INK, weight)

    def dots(
        self, centres: ArrayLike, sizes: Sequence[float] | float, fill: str, weight: float = 0
    ) -> None:
        circle, at = Path.unit_circle(), np.reshape(centres, (-1, 1, 2))
        if len(at):
            corners = at + np.reshape(sizes, (-1, 1, 1)) / 2 * np.asarray(circle.vertices)
            codes = np.tile(np.asarray(circle.codes), len(at))
            self._draw(Path(corners.reshape(-1, 2), codes), fill, INK, weight)

    def text(
        self, at: Point2, words: str, along: float = 0.5, size: float = 7.5, turned: bool = False
    ) -> None:
        """`at` is halfway up the capitals, and the share `along` of the way from the left."""
        path, width = _outline(words)
        place = Affine2D().translate(-along * width, -_HALF_CAPITAL).scale(size * POINT)
        self._draw(place.rotate_deg(90 * turned).translate(*at).transform_path(path), INK)

    def figure(self, caption: str) -> Figure:
        picture = Image.fromarray(np.asarray(self._raster.buffer_rgba()))
        return Figure(caption, png_bytes(picture), (WIDTH, self.height))
