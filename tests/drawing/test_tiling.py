from itertools import chain, combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from detailer.drawing.packing import Group, pack
from detailer.drawing.panels import Panel
from detailer.drawing.scene import Box
from detailer.drawing.tables import Table
from detailer.drawing.tiling import GAP, Room

ROOM = Room(Box(0, 0, 400, 280), (150, 40))


def blank(name, width, height, follows=""):
    return Panel(name, (), Box(0, 0, width, height), follows=follows)


def names(sheets):
    return [[placed.panel.name for share in sheet for placed in share.panels] for sheet in sheets]


SIZES = st.lists(st.tuples(st.floats(10, 390), st.floats(10, 225)), min_size=1, max_size=6)


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.lists(SIZES, min_size=1, max_size=4))
def test_every_panel_is_placed_once_in_the_room_and_clear_of_the_rest(groups):
    forms = [
        [blank(f"k{i} {g}", *size) for i, size in enumerate(own)] for g, own in enumerate(groups)
    ]
    sheets = pack([Group([form]) for form in forms], ROOM)
    assert sorted(chain(*names(sheets))) == sorted(p.name for form in forms for p in form)
    for sheet in sheets:
        boxes = [placed.box for share in sheet for placed in share.panels]
        assert all(
            b.left > -1e-6 < b.bottom and b.right < 400.001 and b.top < 280.001 for b in boxes
        )
        pairs = combinations([*boxes, Box(250, 0, 400, 40)], 2)
        assert not any(a.grown(GAP - 0.01).meets(b) for a, b in pairs)


def test_an_exact_fit_round_the_title_block_is_found():
    form = [blank("a", 240, 280), blank("b", 150, 120), blank("c", 60, 108)]
    assert names(pack([Group([form])], ROOM)) == [["a", "b", "c"]]


@pytest.mark.parametrize(
    ("widths", "expected"),
    [
        ((240, 240, 130), ["a", "bc"]),
        ((240, 240, 130, 130), ["a", "b", "cd"]),
        ((240, 380, 60), ["ac", "b"]),
    ],
)
def test_groups_keep_their_order_unless_one_would_leave_a_sheet_bare(widths, expected):
    groups = [
        Group([[blank(name, width, 220)]]) for name, width in zip("abcd", widths, strict=False)
    ]
    assert ["".join(sheet) for sheet in names(pack(groups, ROOM))] == expected


def test_a_fuller_form_is_taken_only_where_it_fits():
    fuller = [[[blank("larger", 300, 200)]], [[blank("too large", 380, 260)]]]
    assert names(pack([Group([[blank("small", 100, 100)]], fuller)], ROOM)) == [["larger"]]


def test_a_detail_never_comes_a_sheet_before_its_section():
    form = [blank("section 1", 300, 200), blank("section 2", 300, 200)]
    form += [blank("detail 2a", 50, 50, "section 2")]
    assert names(pack([Group([form])], ROOM)) == [["section 1"], ["section 2", "detail 2a"]]


def test_a_long_table_folds_into_columns_and_then_into_pieces():
    table = Table("en", "T", ["n"], [[str(n)] for n in range(120)])
    (folded,) = table.blocks("t", ROOM.wide)
    assert min(height for _, height in folded.sizes) < 200
    pieces = table.blocks("t", Box(0, 0, 80, 100))
    said = [getattr(i, "words", "") for piece in pieces for i in piece.drawn(0).items]
    assert [int(word) for word in said if word.isdecimal()] == list(range(120))
    assert all(piece.drawn(0).box.height <= 100 for piece in pieces)
