"""Bar marks, the bar list, and what the yard works from."""

from detailer.schedule.marks import Row, assign_marks, bar_list
from detailer.schedule.pictures import picture
from detailer.schedule.shapes import Shape, shape_of

__all__ = ["Row", "Shape", "assign_marks", "bar_list", "picture", "shape_of"]
