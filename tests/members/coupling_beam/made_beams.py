"""Beams for the tests: alone between two long walls, or in a small coupled wall."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

from detailer.members.coupling_beam.alone import lone_beam, lone_site
from detailer.model.beams import BarSet, Beam, BeamChoices
from detailer.model.building import Action, Basis, Forces, Steel, Story, Wall, WallStory
from detailer.model.geometry import Frame, Leg
from detailer.pipeline import coupling

BASIS = Basis("aci318-19", Steel(400, 400), ())
GROUP = BarSet(4, 25)
KINDS = {
    "section": ((1600, 450, 1000), 450e3, BeamChoices("diagonal", "section", diagonals=GROUP)),
    "cages": ((1600, 450, 1000), 450e3, BeamChoices("diagonal", "cages", diagonals=GROUP)),
    "roof": ((1600, 450, 1000), 450e3, BeamChoices("diagonal", "section", diagonals=GROUP)),
    "wide": ((1200, 800, 1000), 1000e3, BeamChoices("diagonal", "cages", None, BarSet(6, 28), 3)),
    "deep": ((2400, 450, 800), 200e3, BeamChoices("conventional", top=GROUP, bottom=GROUP)),
    "long": ((3000, 400, 600), 100e3, BeamChoices(top=BarSet(3, 20), bottom=BarSet(3, 20))),
}


@cache
def made(kind, /, **fixed):
    """The site, the cage and the checks of a beam in C25, with these further choices fixed."""
    size, shear, choices = KINDS[kind]
    site = lone_site(BASIS, size, 25, shear, fixed=replace(choices, **fixed))
    if kind == "roof":
        site = replace(site, piers=(replace(site.piers[0], top=size[2]),) * 2)
    return site, *lone_beam(site)


def named(checks, name, where=None):
    found = [c for c in checks if c.id == f"coupling_beam.{name}" and where in (None, c.where)]
    return max(found, key=lambda check: (check.status != "ok", check.ratio or 0))


def swaying(p=0.0, v=0.0, m=0.0):
    return (Action("E", True, Forces(p, -v, 0, 0, 0, -m), Forces(p, v, 0, 0, 0, m)),)


def couple(beams, walls, members, basis):
    """The walls with their ties moved, and the beams."""
    project = SimpleNamespace(beams=beams, basis=basis)
    return coupling.coupled(walls, members, project, 1, lambda *_: None)


def coupled(shears=(500e3, 200e3), pier=2500.0, angle=0.0, span=1600.0, depth=1000.0, **fixed):
    """Beams, walls and basis: two piers of 450 with a beam at the top of each story of 3200."""
    frame = Frame((1000.0, -500.0), angle)
    stories = tuple(Story(f"S{i + 1}", 3200.0 * i, 3200.0 * (i + 1)) for i in range(len(shears)))

    def leg(start, end):
        return Leg(frame.to_building(start, 0), frame.to_building(end, 0), 450.0)

    def wall(name, start, end):
        forces = swaying(2.2 * 450 * pier, 120 * pier, 0.3 * 450 * pier**2)
        own = (
            WallStory(s.name, s.z_bottom, s.z_top, 25, (leg(start, end),), angle, forces, forces)
            for s in stories
        )
        return Wall(name, tuple(own))

    beams = [
        Beam(
            "B",
            s.name,
            leg(0, span),
            s.z_top - depth,
            s.z_top,
            25,
            sway,
            sway,
            BeamChoices(**fixed),
        )
        for s, shear in zip(stories, shears, strict=True)
        for sway in [swaying(v=shear, m=shear * span / 2)]
    ]
    walls = [wall("L", -pier, 0), wall("R", span, span + pier)]
    return beams, walls, replace(BASIS, stories=stories)
