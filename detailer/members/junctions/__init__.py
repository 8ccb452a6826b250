"""Walls under separate labels that touch: the links that join them, and clashes between them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from detailer.mechanics.clashes import find_clashes
from detailer.mechanics.section import Array
from detailer.members.junctions.checks import CITATIONS, link_checks
from detailer.members.junctions.easing import eased
from detailer.members.junctions.links import chords_near, links
from detailer.members.junctions.meeting import clash_checks, cleared, foot_checks
from detailer.members.junctions.site import junctions_of
from detailer.members.wall import rechecked
from detailer.members.wall.neighbours import footprint, touches
from detailer.members.working import Working, worst
from detailer.model.bars import Bar
from detailer.model.building import Basis, Wall
from detailer.model.checks import Check
from detailer.model.members import Member
from detailer.model.messages import message

__all__ = ["join_walls", "with_clashes"]

_RECHECKS = 9  # of one wall, each of which runs all its checks

_Task = Callable[[], Member | None]
_Run = Callable[[Sequence[_Task]], Iterable[tuple[int, Member | None]]]


def _in_turn(tasks: Sequence[_Task]) -> Iterable[tuple[int, Member | None]]:
    return enumerate(task() for task in tasks)


def join_walls(
    walls: Sequence[Wall],
    members: Sequence[Member],
    basis: Basis,
    obstacles: Sequence[Bar] = (),
    run: _Run = _in_turn,
) -> list[Member]:
    """`members` are the detailed `walls`, in order. A link belongs to the wall that stops.

    `run` gives the index and the value of each of some tasks, in any order.
    """
    found = {member.name: member for member in members}

    def near(wall: Wall) -> dict[str, Member]:
        """No more than a task needs, since it may go to another process."""
        others = (found[other.name] for other in wall.neighbours)
        bare = {m.name: Member(m.name, m.kind, m.stories, m.bars, ()) for m in others}
        return bare | {wall.name: found[wall.name]}

    waves = _waves([wall for wall in walls if wall.neighbours and found[wall.name].bars])
    # Setting a bar aside costs no mark and a crank does, but a check may refuse the first.
    steps: list[Callable[[Wall, dict[str, Member], Basis], Member | None]] = [
        _cleared,
        partial(_eased, aside=True),
        partial(_eased, aside=False),
        partial(_linked, obstacles=obstacles),
    ]
    for step in steps:
        for wave in waves:
            for index, member in run([partial(step, wall, near(wall), basis) for wall in wave]):
                found[wave[index].name] = member or found[wave[index].name]
    return list(found.values())


def _waves(walls: Sequence[Wall]) -> list[list[Wall]]:
    """Each wall comes after its earlier neighbours, so that a wave's walls are independent."""
    depth: dict[str, int] = {}
    for wall in walls:
        depth[wall.name] = 1 + max(depth.get(other.name, -1) for other in wall.neighbours)
    return [[w for w in walls if depth[w.name] == each] for each in sorted({*depth.values()})]


def with_clashes(walls: Sequence[Wall], members: Sequence[Member], basis: Basis) -> list[Member]:
    """Each pair of neighbours is searched once, and both are told. Run it on the final bars."""
    found = {member.name: member for member in members}
    checks: dict[str, list[Check]] = {name: [] for name in found}
    for wall in walls:
        if wall.neighbours and found[wall.name].bars:
            near = [found[other.name] for other in wall.neighbours]
            checks[wall.name] += foot_checks(found[wall.name], near, basis)
        for other in wall.neighbours:
            a, b = found[wall.name], found[other.name]
            if a.name < b.name and a.bars and b.bars:
                own = list(clash_checks(a, b, basis))
                checks[a.name] += own
                checks[b.name] += own if own[0].status == "ok" else clash_checks(b, a, basis)
    return [replace(m, checks=(*m.checks, *worst(checks[m.name]))) for m in members]


def _cleared(wall: Wall, found: dict[str, Member], basis: Basis) -> Member | None:
    """Hooks are turned and layers lifted. None where nothing can be."""
    before, neighbours = found[wall.name], [found[other.name] for other in wall.neighbours]
    for upright_only in (False, True):
        bars = cleared(before, neighbours, basis, upright_only)
        if bars is before.bars:
            break
        if after := _rechecked(wall, before, bars, basis):
            return after
    return None


def _eased(wall: Wall, found: dict[str, Member], basis: Basis, aside: bool) -> Member | None:
    """All the moves at once; or where a check objects, as many of them as it allows."""
    before = member = found[wall.name]
    moves = list(eased(before, [found[other.name] for other in wall.neighbours], basis, aside))
    waiting = [moves] if moves else []
    for _ in range(_RECHECKS):
        if not waiting:
            break
        some = waiting.pop(0)
        old, new = {record for record, _ in some}, [bar for _, parts in some for bar in parts]
        rest = [bar for bar in member.bars if bar not in old]
        # A move may have counted on the room that a refused one was to leave.
        after = None if find_clashes(new, rest) else _rechecked(wall, member, [*rest, *new], basis)
        if after:
            member = replace(after, bars=(*rest, *new))
        elif half := len(some) // 2:
            waiting += [some[:half], some[half:]]
    return None if member is before else member


def _rechecked(wall: Wall, before: Member, bars: Sequence[Bar], basis: Basis) -> Member | None:
    """None where the bars would fail a check that the wall passed."""
    after = rechecked(wall, basis, before, bars)
    return None if _failures(after) - _failures(before) else after


def _failures(member: Member) -> set[tuple[str, str, str]]:
    return {(c.id, c.story, c.where) for c in member.checks if c.status == "fails"}


def _linked(wall: Wall, found: dict[str, Member], basis: Basis, obstacles: Sequence[Bar]) -> Member:
    member = found[wall.name]
    bars, checks = list(member.bars), [*member.checks, *_unlinked(wall, basis)]
    theirs = [bar for other in wall.neighbours for bar in found[other.name].bars]
    chords: dict[object, Array] = {}
    # One end after the other, so that the second sees the links of the first.
    for junction in sorted(junctions_of(wall, found, basis), key=lambda each: each.where):
        key = (junction.frame, junction.thickness, junction.deepest)
        if key not in chords:
            chords[key] = chords_near(junction, [*bars, *theirs, *obstacles])
        made = links(junction, chords[key])
        bars += [bar.placed(junction.frame) for bar in made]
        checks += link_checks(junction, made)
    return replace(member, bars=tuple(bars), checks=tuple(checks))


def _unlinked(wall: Wall, basis: Basis) -> Iterator[Check]:
    """Walls that meet end to end, side by side, across each other or far askew get no links."""
    for story in wall.stories:
        square = {touch.other for touch in touches(wall, story)}
        names = [
            other.name
            for other in wall.neighbours
            for theirs in other.stories
            if theirs.name == story.name
            and other.name not in square
            and footprint(theirs).buffer(5).intersection(footprint(story)).area > 250
            and not touches(replace(other, neighbours=(wall,)), theirs)
        ]
        if names:
            note = message("junction.unlinked", other=", ".join(names))
            working = Working(basis.code, CITATIONS, story.name)
            yield working.finding("junction.unlinked", "not_checked", note)
