"""The drawing set as one vector PDF, with a page and a bookmark for each sheet.

Written directly, with each glyph stored once: a general plotting library takes seconds a sheet.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable, Iterator, Sequence

from matplotlib.path import Path

from detailer.drawing.inking import Ink, Nib, Ring, inked
from detailer.drawing.panels import Sheet
from detailer.drawing.scene import Circle

_POINTS = 72 / 25.4
_ARC = 0.5523
"""Where the control points of a quarter circle lie, in radii."""
_CATALOGUE, _PAGES, _BOOKMARKS, _RESOURCES, _INFO, _FIRST = range(1, 7)


def pdf_bytes(sheets: Sequence[Sheet], title: str = "") -> bytes:
    """Each page has its paper's size. The same sheets always give the same bytes."""
    glyphs: dict[Path, int] = {}
    pages = [_FIRST + 3 * index for index in range(len(sheets))]
    objects: list[bytes] = []
    for sheet, page in zip(sheets, pages, strict=True):
        width, height = (side * _POINTS for side in sheet.size)
        inks = inked(sheet, colour=False).items()
        content = (line for nib, ink in inks for line in _plotted(nib, ink, glyphs))
        links = f"/Prev {page - 1} 0 R" * (page != pages[0])
        links += f"/Next {page + 5} 0 R" * (page != pages[-1])
        objects += [
            f"<</Type/Page/Parent {_PAGES} 0 R/MediaBox[0 0 {width:.3f} {height:.3f}]"
            f"/Resources {_RESOURCES} 0 R/Contents {page + 1} 0 R>>".encode(),
            _stream("", [f"{_POINTS:.7f} 0 0 {_POINTS:.7f} 0 0 cm 1 J 1 j", *content]),
            f"<</Title{_text(f'{sheet.number}  {sheet.title}')}/Parent {_BOOKMARKS} 0 R"
            f"{links}/Dest[{page} 0 R/Fit]>>".encode(),
        ]
    named = "".join(f"/G{i} {_FIRST + len(objects) + i} 0 R" for i in glyphs.values())
    form = "/Type/XObject/Subtype/Form/BBox[-3 -3 6 3]/Resources<<>>"
    objects += [_stream(form, _glyph(path)) for path in glyphs]
    ends = f"/First {pages[0] + 2} 0 R/Last {pages[-1] + 2} 0 R" if pages else ""
    head = [
        # A print dialog would otherwise shrink the page, and with it every scale.
        f"<</Type/Catalog/Pages {_PAGES} 0 R/Outlines {_BOOKMARKS} 0 R/PageMode/UseOutlines"
        "/ViewerPreferences<</PrintScaling/None>>>>",
        f"<</Type/Pages/Count {len(pages)}/Kids[{' '.join(f'{page} 0 R' for page in pages)}]>>",
        f"<</Type/Outlines{ends}/Count {len(pages)}>>",
        f"<</XObject<<{named}>>>>",
        f"<</Title{_text(title)}/Creator(detailer)>>",
    ]
    return _file([*(entry.encode() for entry in head), *objects])


def _file(objects: Sequence[bytes]) -> bytes:
    data = bytearray(b"%PDF-1.6\n%\xe2\xe3\xcf\xd3\n")
    table = f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(data):010} 00000 n \n"
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    trailer = f"trailer\n<</Size {len(objects) + 1}/Root {_CATALOGUE} 0 R/Info {_INFO} 0 R>>\n"
    return bytes(data) + f"{table}{trailer}startxref\n{len(data)}\n%%EOF\n".encode()


def _stream(entries: str, lines: Iterable[str]) -> bytes:
    packed = zlib.compress("\n".join(lines).encode())
    head = f"<<{entries}/Filter/FlateDecode/Length {len(packed)}>>\nstream\n"
    return head.encode() + packed + b"\nendstream"


def _text(words: str) -> str:
    return f"<FEFF{words.encode('utf-16-be', 'replace').hex()}>"


def _plotted(nib: Nib, ink: Ink, glyphs: dict[Path, int]) -> Iterator[str]:
    shade = " ".join(f"{int(part, 16) / 255:.3f}" for part in re.findall(r"\w\w", nib.colour))
    yield f"{shade} RG {shade} rg {nib.weight:g} w"
    yield from (f"{_ring(stroke)} S" for stroke in ink.strokes)
    yield from (f"{_circle(circle)} {'f' if circle.filled else 'S'}" for circle in ink.circles)
    yield from (f"{' '.join(map(_ring, rings))} f*" for rings in ink.fills)
    for run, matrix in ink.words:
        yield "q {:.3f} {:.3f} {:.3f} {:.3f} {:.2f} {:.2f} cm".format(*matrix)
        for path, x, y in run.glyphs:
            yield f"q 1 0 0 1 {x:.3f} {y:.3f} cm/G{glyphs.setdefault(path, len(glyphs))} Do Q"
        yield "Q"


def _ring(points: Ring) -> str:
    first, *others = (f"{x:.2f} {y:.2f}" for x, y in points)
    return f"{first} m {' l '.join(others or [first])} l"


def _circle(circle: Circle) -> str:
    (x, y), r = circle.at, circle.radius
    parts = [f"{x + r:.2f} {y:.2f} m"]
    for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        for u, v in ((r, _ARC * r), (_ARC * r, r), (0, r)):
            parts.append(f"{x + u * cos - v * sin:.2f} {y + u * sin + v * cos:.2f}")
        parts.append("c")
    return " ".join(parts)


def _glyph(path: Path) -> Iterator[str]:
    x = y = 0.0
    for points, code in path.iter_segments(simplify=False):
        if code == Path.CLOSEPOLY:
            yield "h"
            continue
        values = list(points)
        if code == Path.CURVE3:
            # PDF has only cubic curves.
            u, v, a, b = values
            values = [(x + 2 * u) / 3, (y + 2 * v) / 3, (a + 2 * u) / 3, (b + 2 * v) / 3, a, b]
        x, y = values[-2:]
        verb = "m" if code == Path.MOVETO else "l" if code == Path.LINETO else "c"
        yield f"{' '.join(f'{value:.4f}' for value in values)} {verb}"
    yield "f"
