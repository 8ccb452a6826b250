"""Reads every output of a build back from its file, and compares their bars."""

import math
import re
from collections import Counter, defaultdict

import ezdxf
import openpyxl
import pytest

from tests.cli.running import read_results

SIZE = re.compile(r"Ø([\d.]+)")
LENGTH = re.compile(r"L=(\d+)")
WHOLE_GROUP = re.compile(r"((?:\d+×)*\d+)Ø[\d.]+(?:@\d+(?: MAX)?)? +L=\d+(?: +\(×(\d+)\))?")
# The mark and the size, any labels of the picture, then count, length, metres and weight.
LISTED = re.compile(r"(?<!\S)(\d+) Ø([\d.]+) (?:[^Ø\s]+ )*?(\d+) (\d+) (\d+\.\d) (\d+\.\d)(?!\S)")


def assert_outputs_agree(folder):
    """results.json, the sheets, the workbook, the cutting plan and BVBS hold the same bars."""
    results = read_results(folder / "results.json")
    bars, pieces, weight = Counter(), Counter(), 0
    for bar in (bar for member in results["members"] for bar in member["bars"]):
        bars[int(bar["mark"]), bar["diameter"], bar["cut_length"]] += bar["count"]
        pieces[bar["diameter"], bar["fy"], bar["cut_length"]] += bar["count"]
        weight += bar["count"] * bar["cut_length"] * math.pi * bar["diameter"] ** 2 / 4 * 7850e-9
    assert bars
    assert len({mark for mark, _, _ in bars}) == len(bars)

    _assert_sheets_agree(folder, results["members"])

    book = openpyxl.load_workbook(folder / "schedule.xlsx", data_only=True, read_only=True)
    listed, totals = (list(sheet.values) for sheet in book.worksheets[:2])
    book.close()
    rows = [row for row in listed if isinstance(row[0], int)]
    assert {(row[0], row[1], row[5]): row[4] for row in rows} == bars
    assert sum(row[8] for row in rows) == pytest.approx(weight)
    by_diameter, by_member, by_story = (row for row in totals if row[0] == listed[-2][0])
    assert [by_diameter[4], by_member[1], by_story[1]] == pytest.approx([weight] * 3)

    cut = Counter()
    for plan in results["cutting"]:
        cut.update((plan["diameter"], plan["fy"], length) for length in plan["over_length"])
        for pattern in plan["patterns"]:
            assert sum(pattern["cuts"]) <= plan["stock_length"]
            for length in pattern["cuts"]:
                cut[plan["diameter"], plan["fy"], length] += pattern["count"]
    assert cut == pieces
    assert by_diameter[5] == sum(p["count"] for c in results["cutting"] for p in c["patterns"])

    bent, bent_weight = Counter(), 0
    for record in (folder / "bars.abs").read_text(encoding="ascii").splitlines():
        found = re.search(r"@p(\d+)@l(\d+)@n(\d+)@e([\d.]+)@d([\d.]+)@", record)
        mark, length, count, each, diameter = map(float, found.groups())
        bent[mark, diameter, length] += count
        bent_weight += count * each
    assert bent == bars
    assert bent_weight == pytest.approx(weight, rel=1e-3)


def _assert_sheets_agree(folder, members):
    """Members that are alike are drawn once, so a sheet's bar list is that of one of them."""
    sizes, counts, others = {}, Counter(), set()
    for member in members:
        for bar in member["bars"]:
            sizes[bar["mark"]] = (bar["diameter"], bar["cut_length"])
            counts[member["name"], bar["mark"]] += bar["count"]
            others |= {bar["mark"]} if member["kind"] != "wall" else set()

    rows, named, called = [], set(), Counter()
    for path in sorted((folder / "drawings").glob("*.dxf")):
        space = ezdxf.readfile(path).modelspace()
        rows += _listed(space)
        for marks, words in _callouts(space):
            named.update(marks)
            for mark in marks:
                for pattern, value in zip((SIZE, LENGTH), sizes[mark], strict=True):
                    assert all(float(found) == value for found in pattern.findall(words)), words
            if group := WHOLE_GROUP.fullmatch(words):
                typical = int(group[2] or 1)
                called[marks[0]] += typical * math.prod(map(int, group[1].split("×")))
    assert named == set(sizes)

    listed = Counter()
    for mark, diameter, count, length, metres, weight in rows:
        assert (diameter, length) == sizes[mark]
        assert metres == pytest.approx(count * length / 1000, abs=0.051)
        assert weight == pytest.approx(count * length * diameter**2 * 6.16538e-6, abs=0.07)
        listed[mark] += count
    assert {(row[0], row[2]) for row in rows} == {(mark, n) for (_, mark), n in counts.items()}
    # The call-outs of beams and joints count a layer or a view, not the member.
    walls = sizes.keys() - others
    assert {mark: called[mark] for mark in walls} == {mark: listed[mark] for mark in walls}


def _callouts(space):
    for insert in space.query("INSERT"):
        if insert.dxf.name.startswith("BAR-MARK"):
            runs = re.findall(r"(\d+)(?:-(\d+))?", insert.get_attrib_text("MARK"))
            marks = [
                str(n) for first, last in runs for n in range(int(first), int(last or first) + 1)
            ]
            if marks:
                yield marks, insert.get_attrib_text("BARS")


def _listed(space):
    """The rows of the bar lists: cells on one line, in either direction, round a picture."""
    lines = defaultdict(list)
    for text in space.query("TEXT"):
        x, y, _ = text.dxf.align_point
        lines[round(y, 1), text.dxf.height].append((x, text.dxf.text))
    for cells in lines.values():
        words = [word for _, word in sorted(cells)]
        for way in (words, words[::-1]):
            for mark, *numbers in LISTED.findall(" ".join(way)):
                yield mark, *map(float, numbers)
