"""Makes the pictures in docs/images from the samples: `python docs/pictures.py [NAME...]`.

The page of the book needs LibreOffice (`soffice`) and `pdftoppm`.
"""

from __future__ import annotations

import io
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from PIL import Image

import detailer
from detailer.book import book_bytes
from detailer.drawing import Sheet, plan_sheets, sheet_png
from detailer.model.members import Result

ROOT = Path(__file__).resolve().parents[1]
WIDTH = 2600
"""In pixels: a 2 mm label on an A1 sheet can just be read."""
MOST_BYTES = 400_000


@cache
def sample(name: str) -> Result:
    return detailer.detail(detailer.load_project(ROOT / "samples" / name / "project.toml"))


def kinds(sheet: Sheet) -> set[str]:
    return {placed.panel.name.split()[0] for placed in sheet.panels}


def picture_of(sheet: Sheet) -> bytes:
    return sheet_png(sheet, WIDTH * 25.4 / sheet.size[0])


def wall_sheet() -> bytes:
    """Of the sheets that hold one wall, that with the most kinds of view."""
    sheets = [sheet for sheet in plan_sheets(sample("tower"), "fa") if len(sheet.members) == 1]
    return picture_of(max(sheets, key=lambda sheet: len(kinds(sheet))))


def coupling_beam() -> bytes:
    """The sheet with the views of the first beam, which has diagonal bars."""
    result = sample("coupled")
    first = next(member.name for member in result.members if member.coupling)
    sheets = (sheet for sheet in plan_sheets(result, "fa") if first in sheet.members)
    return picture_of(next(sheet for sheet in sheets if "beam" in kinds(sheet)))


def book_page() -> bytes:
    """The page with the most numbers put into formulas."""
    with tempfile.TemporaryDirectory() as folder:

        def run(*command: str) -> bytes:
            return subprocess.run(command, cwd=folder, check=True, capture_output=True).stdout

        Path(folder, "book.docx").write_bytes(book_bytes(sample("tower"), "fa"))
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        run("soffice", profile, "--headless", "--convert-to", "pdf", "book.docx")
        pages = run("pdftotext", "book.pdf", "-").split(b"\f")
        times = "×".encode()
        page = str(1 + max(range(len(pages)), key=lambda index: pages[index].count(times)))
        return run("pdftoppm", "-png", "-r", "120", "-f", page, "-l", page, "book.pdf")


def small(picture: bytes) -> bytes:
    """With as many colours as keep the file light."""
    image = Image.open(io.BytesIO(picture)).convert("RGB")
    for colours in (128, 64, 32, 16):
        stream = io.BytesIO()
        fewer = image.quantize(colours, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        fewer.save(stream, "PNG", optimize=True)
        if stream.tell() < MOST_BYTES:
            break
    return stream.getvalue()


PICTURES = {"wall-sheet": wall_sheet, "coupling-beam": coupling_beam, "book-page": book_page}

if __name__ == "__main__":
    (ROOT / "docs" / "images").mkdir(exist_ok=True)
    for name in sys.argv[1:] or PICTURES:
        (ROOT / "docs" / "images" / f"{name}.png").write_bytes(small(PICTURES[name]()))
