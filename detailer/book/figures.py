"""The section, and strength against demand, as pictures."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from detailer.book.blocks import Figure
from detailer.book.numbers import decimal, quantity
from detailer.book.plate import INK, POINT, WIDTH, Plate, text_width
from detailer.book.reinforcement import end_bars, web_bars
from detailer.book.words import RIGHT_TO_LEFT_MARK, Words, printable
from detailer.drawing.cut import Cut
from detailer.model.bars import TIES
from detailer.model.geometry import Frame
from detailer.model.members import Contour, Interaction, Station

CONTOURS_ACROSS = 3
_DIAGRAMS_ACROSS = 4
DIAGRAMS = 2 * _DIAGRAMS_ACROSS
_NAVY, _RED, _GREY, _CONCRETE, _GRID = "#1f4e8c", "#c0281c", "#7f8c9d", "#f0f1f3", "#d5d9df"
_LARGEST_SCALE = 1 / 10
_DOT, _TICK_TEXT = 0.9, 6.5

_Box = tuple[float, float, float, float]
"""Left, bottom, width and height, in mm on the page."""
_Points = NDArray[np.float64]
_ToPage = Callable[[ArrayLike], _Points]


def _directed(say: Words, key: str, **values: str) -> str:
    return RIGHT_TO_LEFT_MARK * say.right_to_left + say(f"figure_text.{key}", **values)


def _draw_cut(plate: Plate, cut: Cut, box: _Box, x: float, scale: float) -> _ToPage:
    """The part of the cut from `x` on, at `scale` mm of page to a mm."""
    ys = [y for _, y in cut.outline]
    origin = np.array([x, (min(ys) + max(ys)) / 2])

    def page(points: ArrayLike) -> _Points:
        return np.asarray((np.asarray(points) - origin) * scale + (box[0], box[1] + box[3] / 2))

    plate.window = box
    plate.area(page(cut.outline), _CONCRETE, 0.6)
    frame = cut.story.legs[0].frame if cut.story.legs else Frame()
    for hole in cut.story.holes:
        plate.area(page([frame.to_local(*corner) for corner in hole]), "white", 0.6)
    # Ties last: where hoops and horizontal bars share a plane, the hoops must show.
    for tie in sorted(cut.ties, key=lambda tie: tie.bar.role in TIES):
        colour = _RED if tie.bar.role in TIES else _NAVY
        plate.line(page(tie.path), colour, max(0.8 * tie.bar.diameter * scale / POINT, 0.35))
    if cut.bars:
        sizes = [max(bar.bar.diameter * scale, 0.5) for bar in cut.bars]
        plate.dots(page([bar.centre for bar in cut.bars]), sizes, INK)
    plate.window = None
    return page


def _dimensions(plate: Plate, cut: Cut, page: _ToPage) -> None:
    corners = page(cut.outline)
    (left, low), (right, high) = corners.min(axis=0), corners.max(axis=0)
    above, beside = high + 3, left - 3
    plate.line([(left - 1, above), (right + 1, above)], _GREY, 0.5)
    plate.line([(beside, low - 1), (beside, high + 1)], _GREY, 0.5)
    for x, y in ((left, low), (right, high)):
        plate.line([(x, above - 1), (x, above + 1)], _GREY, 0.5)
        plate.line([(beside - 1, y), (beside + 1, y)], _GREY, 0.5)
    length, depth = np.ptp(cut.outline, axis=0)
    plate.text(((left + right) / 2, above + 1.8), f"{length:.0f}")
    plate.text((beside - 1, (low + high) / 2), f"{depth:.0f}", along=1)


def _number_legs(plate: Plate, cut: Cut, page: _ToPage) -> None:
    """As the checks name them, each with a point towards its end."""
    frame = cut.story.legs[0].frame
    for number, leg in enumerate(cut.story.legs, 1):
        x, y = page(frame.to_local(*leg.frame.to_building(leg.length / 2, 0)))
        along = page(frame.to_local(*leg.end)) - (x, y)
        along = along / np.hypot(*along)
        across = 1.5 * along[::-1] * (-1, 1)
        plate.area(np.add((x, y), [along + across, 4.5 * along, along - across]), INK)
        plate.dots((x, y), 3.8, "white", 0.5)
        plate.text((x, y), str(number))


def section_figure(say: Words, cut: Cut, caption: str) -> Figure:
    """The whole section and, where it is long, each end again enlarged."""
    xs, ys = np.array(cut.outline).T
    length, depth = float(np.ptp(xs)), float(np.ptp(ys))
    scale = min((WIDTH - 26) / length, (18 if length > 4 * depth else 85) / depth, _LARGEST_SCALE)
    hoops = [tie.box for tie in cut.ties if tie.bar.role == "hoop"]
    depths = [min(box[2] - xs.min(), xs.max() - box[0]) for box in hoops]
    half = WIDTH / 2 - 4
    zoom = min(half / (max(depths, default=2 * depth) + 250), 20 / depth, _LARGEST_SCALE)
    enlarged = len(end_bars(cut)) == 2 and zoom > 1.4 * scale
    lower = depth * zoom + 7 if enlarged else 0
    upper = depth * scale + 13
    plate = Plate(upper + lower)
    margin = (WIDTH / scale - length) / 2
    page = _draw_cut(plate, cut, (0, lower, WIDTH, upper), xs.min() - margin, scale)
    _dimensions(plate, cut, page)
    if len(cut.story.legs) > 1:
        _number_legs(plate, cut, page)
        return plate.figure(caption)
    vertical, horizontal = web_bars(cut)
    marked = {"vertical": f"\u200e{vertical}\u200e", "horizontal": f"\u200e{horizontal}\u200e"}
    key = "horizontals" if vertical == "–" else "web"
    web = _directed(say, key, **marked)
    plate.text((WIDTH / 2, lower + 3.5), web)
    starts = xs.min() - 1 / zoom, xs.max() - (half - 1) / zoom
    for index, (bars, ties) in enumerate(end_bars(cut)):
        words = ",  ".join(each for each in (bars, ties) if each != "–")
        reach = max(length * scale / 2, text_width(web, 7.5) / 2 + 6 + text_width(words, 7.5))
        if enlarged:
            box, reach = (2 + index * (half + 4), 4.5, half, lower - 6), WIDTH / 2 - 3
            _draw_cut(plate, cut, box, starts[index], zoom)
        if words:
            plate.text(
                (WIDTH / 2 + (2 * index - 1) * reach, 2.5 if enlarged else 3.5), words, index
            )
    return plate.figure(caption)


def _chart(plate: Plate, box: _Box, points: ArrayLike, across: str, up: str) -> _ToPage:
    """A grid that holds `points` and the origin of x."""
    values = np.reshape(points, (-1, 2))
    low, high = np.minimum(values.min(axis=0), (0, np.inf)), values.max(axis=0)
    margin = 0.04 * np.where(high > low, high - low, 1)
    low, high = low - margin * (low[0] < 0, 0.5), high + margin
    left, bottom, width, height = box

    def page(points: ArrayLike) -> _Points:
        return np.asarray((np.asarray(points) - low) / (high - low) * box[2:] + box[:2])

    widest = 0.0
    for axis, most in enumerate((round(width / 12), round(height / 7))):
        for tick in MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(low[axis], high[axis]):
            if not low[axis] <= tick <= high[axis]:
                continue
            at, words = page((tick, tick))[axis], decimal(tick, 6).replace("-", "−")
            if axis:
                plate.line([(left, at), (left + width, at)], _GRID, 0.3)
                plate.text((left - 1, at), words, 1, _TICK_TEXT)
                widest = max(widest, text_width(words, _TICK_TEXT))
            else:
                plate.line([(at, bottom), (at, bottom + height)], _GRID, 0.3)
                plate.text((at, bottom - 2), words, 0.5, _TICK_TEXT)
    plate.area(page([low, (high[0], low[1]), high, (low[0], high[1])]), "", 0.5)
    if across:
        plate.text((left + width / 2, bottom - 6), across)
    if up:
        plate.text((left - widest - 4, bottom + height / 2), up, turned=True)
    return page


def _legend(say: Words, plate: Plate, nominal: bool) -> None:
    kinds = [("nominal", _GREY)] * nominal + [("capacity", _NAVY), ("demand", _RED)]
    names = [_directed(say, key) for key, _ in kinds]
    x, y = (WIDTH - sum(text_width(name, 7.5) + 14 for name in names)) / 2, plate.height - 2.5
    for (key, colour), name in zip(kinds, names, strict=True):
        if key == "demand":
            plate.dots((x + 4, y), _DOT, colour)
        else:
            plate.line([(x, y), (x + 6, y)], colour, 1.1, key == "nominal")
        plate.text((x + 7.5, y), name, along=0)
        x += text_width(name, 7.5) + 14


def _closed(points: Sequence[tuple[float, float]]) -> _Points:
    return np.reshape([*points, *points[:1]], (-1, 2))


def _interaction(plate: Plate, box: _Box, diagram: Interaction, *titles: str) -> None:
    nominal, design = (_closed(each) / (1e6, 1e3) for each in (diagram.nominal, diagram.design))
    demands = np.reshape(diagram.demands, (-1, 2)) / (1e6, 1e3)
    page = _chart(plate, box, np.vstack([nominal, design, demands]), *titles)
    plate.line(page(nominal), _GREY, 1.1, dashed=True)
    plate.line(page(design), _NAVY, 1.1)
    plate.dots(page(demands), _DOT, _RED)


def _over_height(
    say: Words, plate: Plate, boxes: Sequence[_Box], stations: Sequence[Station]
) -> None:
    levels = [station.z / 1e3 for station in stations]
    moments = np.array([(s.moment, s.moment_capacity) for s in stations]) / 1e6
    shears = np.array([(s.shear, s.shear_capacity) for s in stations]) / 1e3
    for box, values, title in zip(boxes, (moments, shears), ("moment", "shear"), strict=True):
        finite = np.nan_to_num(np.abs(values), posinf=0)
        demand, capacity = (np.column_stack([column, levels]) for column in finite.T)
        level = _directed(say, "level") if box is boxes[0] else ""
        page = _chart(plate, box, [demand, capacity], _directed(say, title), level)
        plate.line(page(capacity), _NAVY, 1.1)
        plate.line(page(demand), _RED, 0.8)
        plate.dots(page(demand), _DOT, _RED)


def strength_figure(
    say: Words, diagram: Interaction | None, stations: Sequence[Station], caption: str
) -> Figure:
    """The P-M diagram and the envelopes over the height, side by side."""
    plate = Plate(60)
    if diagram:
        box = (17, 9, 59, 45) if stations else (46, 9, 90, 45)
        _interaction(plate, box, diagram, _directed(say, "moment"), _directed(say, "axial"))
    if stations:
        lefts, width = ((90, 133), 35) if diagram else ((26, 96), 60)
        _over_height(say, plate, [(left, 9, width, 45) for left in lefts], stations)
    _legend(say, plate, nominal=bool(diagram))
    return plate.figure(caption)


def diagrams_figure(
    say: Words, diagrams: Sequence[tuple[str, Interaction]], caption: str
) -> Figure:
    """Up to `DIAGRAMS` small P-M diagrams, each under the name of its wall."""
    width, height = WIDTH / _DIAGRAMS_ACROSS, 34
    plate = Plate(4 + height * math.ceil(len(diagrams) / _DIAGRAMS_ACROSS))
    for index, (name, diagram) in enumerate(diagrams):
        row, column = divmod(index, _DIAGRAMS_ACROSS)
        column = _DIAGRAMS_ACROSS - 1 - column if say.right_to_left else column
        left, bottom = column * width + 10, plate.height - (row + 1) * height
        _interaction(plate, (left, bottom, width - 13, height - 9), diagram, "", "")
        leg = "".join(filter(str.isdigit, diagram.where))
        title = f"{name}, {diagram.story}" + f" ({leg})" * bool(leg)
        plate.text((left + (width - 13) / 2, bottom + height - 7), printable(title))
    _legend(say, plate, nominal=True)
    return plate.figure(caption)


def contour_figure(say: Words, contours: Sequence[Contour], caption: str) -> Figure:
    """Up to `CONTOURS_ACROSS` slices of the design surface, each with the demands near it."""
    plate = Plate(58)
    for index, contour in enumerate(contours):
        left = WIDTH * (index + 0.5) / len(contours) - 13
        design, demands = _closed(contour.design) / 1e6, np.reshape(contour.demands, (-1, 2)) / 1e6
        points = np.vstack([design, demands, (0, 0)])
        page = _chart(plate, (left, 9, 39, 39), points, "M3 (kN·m)", "M2 (kN·m)")
        plate.line(page(design), _NAVY, 1.1)
        plate.dots(page(demands), _DOT, _RED)
        plate.text((left + 19.5, 50.5), f"P = {quantity(contour.axial, 'N')}")
    _legend(say, plate, nominal=False)
    return plate.figure(caption)
