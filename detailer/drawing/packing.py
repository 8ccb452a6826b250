"""Groups of blocks onto sheets: each group in a rectangle of its own, on as few as hold them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise, permutations, zip_longest
from typing import NamedTuple

from detailer.drawing.panels import Block, Placed
from detailer.drawing.scene import Box
from detailer.drawing.tiling import GAP, Room, Run, Tiling

Form = Sequence[Sequence[Block]]
"""A group's blocks as they are read, in batches. Those between the first batch and the last
may change places. The last, with the notes, lies by the title block of the first sheet."""

_OPEN = 6
"""How many of the last sheets a small group may join."""
_PLACES = 4
"""How many places among the others on a sheet are tried for a block."""
_FULL, _ENOUGH, _THIN = 0.9, 0.74, 0.5
"""The shares of a room that blocks cover: at the very most, when it is well filled, and not."""


class Group(NamedTuple):
    form: Form
    fuller: Iterable[Form] = ()
    """With ever larger or further views, for where there is room to spare."""
    looser: Iterable[Form] = ()
    """With long tables in pieces, for where that saves a sheet."""
    company: Hashable = ""
    """Only groups for which this is equal share a sheet."""


class Share(NamedTuple):
    """One group's part of a sheet."""

    group: int
    cell: Box
    panels: list[Placed]


@dataclass
class _Part:
    group: int
    orders: list[Run]
    """The ways in which its blocks may follow one another, the best first."""
    whole: bool
    tiles: list[int] = field(default_factory=list)
    """For itself as one tile: without the title block, and with it."""


def pack(groups: Sequence[Group], room: Room) -> list[list[Share]]:
    """The sheets. Groups keep their order, unless one saves a sheet by joining an earlier one."""
    board = _Board(room)
    sheets: list[list[_Part]] = []
    for index, group in enumerate(groups):
        part = board.part(index, board.orders(group.form), whole=True)
        alike = [sheet for sheet in sheets if groups[sheet[0].group].company == group.company]
        if board.holds([part]):
            hosts = sorted(alike[-_OPEN:], key=board.filled)
            host = next((sheet for sheet in hosts if board.holds([*sheet, part])), None)
            if host is None:
                sheets.append(host := [])
            host.append(part)
            continue
        runs = board.pages(board.run(group.form))
        if board.cover(chain(*runs)) < _FULL * (len(runs) - 1):
            runs = min([runs, *(board.pages(board.run(form)) for form in group.looser)], key=len)
        # One that is spread over many sheets anyway may begin on the last, if that is thin.
        thin = bool(alike) and alike[-1] is sheets[-1] and board.filled(alike[-1]) < _THIN
        begun = board.pages(chain(*runs), beside=sheets[-1]) if thin and len(runs) > 2 else []
        if begun and begun[0] and len(begun) <= len(runs):
            sheets[-1].append(board.part(index, begun[:1], whole=False))
            runs = begun[1:]
        sheets += [[board.part(index, [run], whole=False)] for run in runs]
    for company in dict.fromkeys(group.company for group in groups):
        alike = [sheet for sheet in sheets if groups[sheet[0].group].company == company]
        _dissolve(alike, board)
        _put_in_order([sheet for sheet in alike if sheet], board)
        _level([sheet for sheet in alike if sheet], board)
        sheets = [sheet for sheet in sheets if sheet]
    # The sheets of a group that is spread over several stay together, and in their order.
    sheets.sort(key=lambda sheet: min((part.whole, part.group) for part in sheet)[1])
    for index, group in enumerate(groups):
        on = [sheet for sheet in sheets if any(p.group == index and not p.whole for p in sheet)]
        if own := [sheet for sheet in on if len(sheet) == 1]:
            runs = [sheet[0].orders[0] for sheet in own]
            runs = _evened(_fullest(runs, group, board) if own == on else runs, board)
            for sheet, run in zip(own, runs, strict=True):
                sheet[:] = [board.part(index, [run], whole=False)]
    return [list(_shares(sheet, groups, board)) for sheet in sheets]


class _Board:
    """The tiling, with the block that each of its tiles stands for."""

    def __init__(self, room: Room) -> None:
        self.tiling, self.area = Tiling(room), room.area
        self.corner = (self.tiling.corner,)
        self.blocks: dict[int, Block] = {}
        self._tiles: dict[int, int] = {}
        self._ranks: dict[int, tuple[bool, int, int]] = {}
        """Whether a tile is of the last batch, and its place in its form."""

    def run(self, form: Form) -> Run:
        for number, batch in enumerate(form):
            for index, block in enumerate(batch):
                if id(block) not in self._tiles:
                    tile = self._tiles[id(block)] = self.tiling.tile(_kind(block), block.sizes)
                    self.blocks[tile] = block
                self._ranks[self._tiles[id(block)]] = (0 < number == len(form) - 1, number, index)
        return tuple(self._tiles[id(block)] for block in chain(*form))

    def cover(self, run: Iterable[int]) -> float:
        """The share of a sheet."""
        sizes = (self.blocks[tile].sizes[0] for tile in run)
        return sum(width * height for width, height in sizes) / self.area

    def orders(self, form: Form) -> list[Run]:
        """None where the blocks are plainly too many for one sheet."""
        if self.cover(run := self.run(form)) > _FULL and len(run) > 1:
            return []
        batches = [[self._tiles[id(block)] for block in batch] for batch in form if batch]
        first, last = batches[:1], batches[1:][-1:]
        return [tuple(chain(*first, *middle, *last)) for middle in permutations(batches[1:-1])]

    def part(self, group: int, orders: list[Run], whole: bool) -> _Part:
        limits = self.tiling.limits
        ways = ([limits(run + end) for run in orders] for end in ((), self.corner) if orders)
        return _Part(group, orders, whole, [self.tiling.nest(way) for way in ways])

    def nested(self, sheet: Sequence[_Part]) -> Run:
        return tuple(part.tiles[part is sheet[-1]] for part in sheet)

    def filled(self, sheet: Sequence[_Part]) -> float:
        return sum(self.cover(part.orders[0]) for part in sheet)

    def holds(self, sheet: Sequence[_Part]) -> bool:
        if not sheet[-1].orders or (len(sheet) > 1 and self.filled(sheet) > _FULL):
            return False
        return self.tiling.fits(self.nested(sheet))

    def pages(
        self, tiles: Iterable[int], most: float = _FULL, beside: Sequence[_Part] = ()
    ) -> list[Run]:
        """Sheet after sheet, each with whatever still fits and covers no more than `most`.

        The last batch, with the notes, has the first claim to room after the first block. A kind
        of block keeps its order, and none comes before the one that it follows. The first sheet
        is shared with what is `beside`, and is empty if the first block has no room there.
        """

        def fits(run: Run) -> bool:
            if beside and not pages:
                return self.holds([*beside, self.part(0, [run], whole=False)])
            return self.tiling.fits(run + self.corner)

        pages: list[Run] = []
        waiting = tuple(sorted(tiles, key=self._ranks.__getitem__))
        while waiting:
            page, stopped = waiting[:1], set()
            if beside and not pages and not fits(page):
                return [()]
            for tile in sorted(waiting[1:], key=lambda tile: not self._ranks[tile][0]):
                block = self.blocks[tile]
                early = any(self.blocks[t].name == block.follows for t in waiting if t not in page)
                free = not (_kind(block) in stopped or early or self.cover((*page, tile)) > most)
                if free and (longer := next(filter(fits, self._with(page, tile)), None)):
                    page = longer
                else:
                    stopped.add(_kind(block))
            pages.append(page)
            waiting = tuple(tile for tile in waiting if tile not in page)
        return pages

    def _with(self, page: Run, tile: int) -> Iterator[Run]:
        """With the tile in its own place, or near that: between two kinds, and after its own."""
        kinds = [_kind(self.blocks[each]) for each in page]
        first = max(
            (i + 1 for i, k in enumerate(kinds) if k == _kind(self.blocks[tile])), default=1
        )
        own = max(i + 1 for i, t in enumerate(page) if self._ranks[t] < self._ranks[tile])
        places = (i for i in range(first, len(page) + 1) if kinds[i - 1 : i] != kinds[i : i + 1])
        for at in sorted(places, key=lambda at: abs(at - own))[:_PLACES]:
            yield (*page[:at], tile, *page[at:])


def _kind(block: Block) -> str:
    return block.name.split()[0]


def _dissolve(sheets: list[list[_Part]], board: _Board) -> None:
    """Empties a thin sheet whose one group fits on another, the nearest first."""
    for index, thin in enumerate(sheets):
        if len(thin) == 1 and thin[0].whole and board.filled(thin) < _THIN:
            near = sorted(range(len(sheets)), key=lambda other: abs(other - index))[1 : 4 * _OPEN]
            hosts = (sheets[other] for other in near if sheets[other])
            if host := next((host for host in hosts if board.holds([*host, *thin])), None):
                host.append(thin.pop())


def _put_in_order(sheets: list[list[_Part]], board: _Board) -> None:
    """Groups take their own order wherever that needs no further sheet: all, or a few sheets'."""
    for size in dict.fromkeys((len(sheets), 3, 2, 1)):
        for start in range(len(sheets) - size + 1):
            some = sheets[start : start + size]
            begun = {part.group for part in chain(*sheets[:start])}
            parts = sorted(chain(*some), key=lambda part: (part.group not in begun, part.group))
            if [part.group for part in parts] == [part.group for part in chain(*some)]:
                continue
            dealt = [parts[:1]]
            for part in parts[1:]:
                if part.group != dealt[-1][-1].group and board.holds([*dealt[-1], part]):
                    dealt[-1].append(part)
                else:
                    dealt.append([part])
            if len(dealt) <= sum(map(bool, some)):
                for sheet, own in zip_longest(some, dealt, fillvalue=list[_Part]()):
                    sheet[:] = own


def _level(sheets: list[list[_Part]], board: _Board) -> None:
    """A thin sheet takes groups from the one before it, while both are the better for it."""
    for giver, thin in reversed(list(pairwise(sheets))):
        while thin[0].whole and len(giver) > 1 and board.filled(thin) < _THIN:
            rest, taken = giver[:-1], sorted([giver[-1], *thin], key=lambda part: part.group)
            better = board.filled(rest) > board.filled(thin) and giver[-1].whole
            if not (better and board.holds(rest) and board.holds(taken)):
                break
            giver[:], thin[:] = rest, taken


def _fullest(pages: list[Run], group: Group, board: _Board) -> list[Run]:
    """As many sheets, in the fullest form that they hold."""
    forms = group.fuller if board.cover(chain(*pages)) < _ENOUGH * len(pages) else ()
    for run in sorted(map(board.run, forms), key=board.cover, reverse=True):
        if board.cover(run) < _FULL * len(pages):
            trial = board.pages(run)
            if len(trial) == len(pages) and all(board.tiling.fits(r + board.corner) for r in trial):
                return trial
    return pages


def _evened(pages: list[Run], board: _Board) -> list[Run]:
    """The same blocks on as many sheets, with none left much barer than the rest."""
    mean = board.cover(chain(*pages)) / len(pages)
    for over in (1.3, 1.15, 1.05):
        if min(map(board.cover, pages)) > min(_THIN, 0.85 * mean):
            break
        if len(trial := board.pages(chain(*pages), over * mean)) == len(pages):
            pages = max(pages, trial, key=lambda runs: min(map(board.cover, runs)))
    return pages


def _shares(sheet: list[_Part], groups: Sequence[Group], board: _Board) -> Iterator[Share]:
    tiling, room = board.tiling, board.tiling.room.box
    if not board.holds(sheet):
        # Larger than the paper: it is better seen running over the border than lost.
        panel = board.blocks[sheet[0].orders[0][0]].drawn(0)
        at = room.left - panel.box.left, room.top - panel.box.top
        yield Share(sheet[0].group, room, [Placed(panel, at)])
        return
    for part, (_, cell, _) in zip(sheet, tiling.spots(board.nested(sheet)), strict=True):
        end = board.corner * (part is sheet[-1])
        share = (cell.width * cell.height - len(end) * tiling.room.corner_area) / board.area

        def best(orders: list[Run], cell: Box = cell, end: Run = end) -> Run:
            """As they are read, unless another order makes a much more even block."""
            needs = ((tiling.tightness(run + end, cell), i, run) for i, run in enumerate(orders))
            fitting = [(need + 0.06 * bool(i), run) for need, i, run in needs if need <= 1]
            return min(fitting, default=(0, ()))[1]

        run = best(part.orders)
        fuller = iter(groups[part.group].fuller if part.whole else ())
        while board.cover(run) < _ENOUGH * share and (form := next(fuller, None)):
            if board.cover(board.run(form)) < _FULL * share:
                run = max(run, best(board.orders(form)), key=board.cover)
        spots = tiling.spots(run + end, cell)
        yield Share(part.group, cell, [_set(board.blocks[t], box, drop) for t, box, drop in spots])


def _set(block: Block, cell: Box, drop: float) -> Placed:
    """In the first of its shapes that fits, centred in the cell's width."""
    inner = cell.grown(-GAP / 2)
    fits = (w <= inner.width + 1e-6 and h <= inner.height + 1e-6 for w, h in block.sizes)
    panel = block.drawn(list(fits).index(True))
    top = inner.top - min(drop, inner.height - panel.box.height)
    middle = (inner.left + inner.right - panel.box.left - panel.box.right) / 2
    return Placed(panel, (middle, top - panel.box.top))
