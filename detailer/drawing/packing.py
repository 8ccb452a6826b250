"""Groups of blocks onto sheets: each group in a rectangle of its own, on as few as hold them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, groupby, permutations
from typing import NamedTuple

from detailer.drawing.panels import Block, Placed
from detailer.drawing.scene import Box
from detailer.drawing.tiling import GAP, Room, Run, Tiling

Form = Sequence[Sequence[Block]]
"""A group's blocks as they are read, in batches. Those between the first batch and the last
may change places. The last, with the notes, lies by the title block of the first sheet."""

_PLACES = 4
"""How many places among the others on a sheet are tried for a block."""
_FULL, _ENOUGH, _THIN, _BARE = 0.9, 0.74, 0.5, 0.33
"""The shares of a room that blocks cover, from the very most to too little for a sheet."""


class Group(NamedTuple):
    form: Form
    fuller: Iterable[Form] = ()
    """With ever larger or further views, for where there is room to spare."""
    looser: Iterable[Form] = ()
    """With long tables in pieces or a smaller view, for where that saves a sheet."""
    fullest: Iterable[Form] = ()
    """Larger still, for a sheet that would be thin."""
    company: Hashable = ""
    """Only neighbours for which this is equal share a sheet."""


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
    """The sheets. Groups keep their order, unless one would be alone on a sheet that is bare."""
    board = _Board(room)
    sheets: list[list[_Part]] = []
    for _, alike in groupby(enumerate(groups), lambda pair: pair[1].company):
        own: list[list[_Part]] = []
        for index, group in alike:
            _add(own, index, group, board)
            board.tiling.forget()
        sheets += _gathered(_levelled(list(chain(*own)), board), board)
    for index, group in enumerate(groups):
        if on := [s for s in sheets if any(p.group == index and not p.whole for p in s)]:
            _fill(on, index, group, board)
            board.tiling.forget()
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
        is shared with what is `beside`, and is empty if the first block and the last batch have no
        room there.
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
            if beside and not pages and any(self._ranks[t][0] for t in waiting if t not in page):
                return [()]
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


def _add(sheets: list[list[_Part]], index: int, group: Group, board: _Board) -> None:
    part = board.part(index, board.orders(group.form), whole=True)
    if board.holds([part]):
        if not (sheets and board.holds([*sheets[-1], part])):
            sheets.append([])
        sheets[-1].append(part)
        return
    runs = board.pages(board.run(group.form))
    if board.cover(chain(*runs)) < _FULL * (len(runs) - 1) or board.cover(runs[-1]) < _BARE:
        runs = min([runs, *(board.pages(board.run(form)) for form in group.looser)], key=len)
    # One that is spread over several sheets anyway may begin on the last, if that is thin.
    thin = bool(sheets) and board.filled(sheets[-1]) < _THIN
    # The last sheet of another such group is better filled by that one's own details.
    thin = thin and (sheets[-1][-1].whole or len(runs) > 2)
    begun = board.pages(chain(*runs), beside=sheets[-1]) if thin else []
    if begun and begun[0] and len(begun) <= len(runs):
        sheets[-1].append(board.part(index, begun[:1], whole=False))
        runs = begun[1:]
    sheets += [[board.part(index, [run], whole=False)] for run in runs]


def _levelled(parts: list[_Part], board: _Board) -> list[list[_Part]]:
    """The parts in their order on as few sheets as hold them, and as evenly as can be."""
    # For the first so many parts: their sheets, and the sum of the squares of what is bare.
    best: list[tuple[list[list[_Part]], float]] = [([], 0.0)]
    for end in range(1, len(parts) + 1):
        options = []
        for start in reversed(range(end)):
            sheet, (before, bare) = parts[start:end], best[start]
            if len(sheet) > 1 and (sheet[0].group == sheet[1].group or not board.holds(sheet)):
                break
            options.append(([*before, sheet], bare + (1 - board.filled(sheet)) ** 2))
        best.append(min(options, key=lambda option: (len(option[0]), option[1])))
    return best[-1][0]


def _gathered(sheets: list[list[_Part]], board: _Board) -> list[list[_Part]]:
    """Without any bare sheet whose one group has room on another, the nearest first."""
    for index, bare in enumerate(sheets):
        if len(bare) == 1 and bare[0].whole and board.filled(bare) < _BARE:
            near = sorted(range(len(sheets)), key=lambda other: abs(other - index))
            for host in (sheets[other] for other in near[1:]):
                joined = sorted([*host, *bare], key=lambda part: part.group)
                if host and all(part.whole for part in host) and board.holds(joined):
                    host[:], bare[:] = joined, []
                    break
    return [sheet for sheet in sheets if sheet]


def _fill(sheets: list[list[_Part]], index: int, group: Group, board: _Board) -> None:
    """Sets a group on these same sheets in its fullest form, with none left much the barest."""
    before = [part for part in sheets[0] if part.group < index]
    after = [part for part in sheets[-1] if part.group > index]

    def dealt(run: Iterable[int], most: float = _FULL) -> list[list[_Part]]:
        """None if these sheets do not hold it."""
        pages = board.pages(run, most, before)
        if len(pages) != len(sheets) or not pages[0]:
            return []
        trial = [[board.part(index, [page], whole=False)] for page in pages]
        trial[0][:0] = before
        trial[-1] += after
        return trial if all(map(board.holds, trial)) else []

    def barest(trial: list[list[_Part]]) -> float:
        return min(map(board.filled, trial), default=0.0)

    run = tuple(chain(*(part.orders[0] for part in chain(*sheets) if part.group == index)))
    best, others = sheets, board.filled([*before, *after])
    forms = group.fuller if board.cover(run) + others < _ENOUGH * len(sheets) else ()
    if barest(sheets) < _THIN and board.cover(run) + others < _ENOUGH * len(sheets):
        forms = chain(forms, group.fullest)
    for fuller in sorted(map(board.run, forms), key=board.cover, reverse=True):
        if board.cover(fuller) + others < _FULL * len(sheets) and (trial := dealt(fuller)):
            best, run = trial, fuller
            break
    mean = (board.cover(run) + others) / len(sheets)
    for over in (1.3, 1.15, 1.05):
        if barest(best) > min(_THIN, 0.85 * mean):
            break
        best = max(best, dealt(run, over * mean), key=barest)
    for sheet, own in zip(sheets, best, strict=True):
        sheet[:] = own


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

        group = groups[part.group]
        if part.whole and board.filled(sheet) < _THIN:
            forms = [*group.fuller, *group.fullest]
            forms.sort(key=lambda form: board.cover(board.run(form)), reverse=True)
            larger = (best(board.orders(form)) for form in forms)
            run = next(filter(None, larger), ()) or best(part.orders)
        else:
            run, fuller = best(part.orders), iter(group.fuller if part.whole else ())
            while board.cover(run) < _ENOUGH * share and (form := next(fuller, None)):
                if board.cover(board.run(form)) < _FULL * share:
                    run = max(run, best(board.orders(form)), key=board.cover)
        spots = tiling.spots(run + end, cell)
        yield Share(part.group, cell, [_set(board.blocks[t], box, drop) for t, box, drop in spots])
        tiling.forget()


def _set(block: Block, cell: Box, drop: float) -> Placed:
    """In the first of its shapes that fits, centred in the cell's width."""
    inner = cell.grown(-GAP / 2)
    fits = (w <= inner.width + 1e-6 and h <= inner.height + 1e-6 for w, h in block.sizes)
    panel = block.drawn(list(fits).index(True))
    top = inner.top - min(drop, inner.height - panel.box.height)
    middle = (inner.left + inner.right - panel.box.left - panel.box.right) / 2
    return Placed(panel, (middle, top - panel.box.top))
