"""Views of the bars, and the sheets that hold them."""

from detailer.drawing.dxf import companion_files, sheet_bytes
from detailer.drawing.panels import Sheet
from detailer.drawing.pdf import pdf_bytes
from detailer.drawing.plot import sheet_png
from detailer.drawing.sheets import plan_sheets

__all__ = ["Sheet", "companion_files", "pdf_bytes", "plan_sheets", "sheet_bytes", "sheet_png"]
