"""What a wall pier needs beyond a wall's rules. Its shear and hoops are checked with the wall's."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from detailer.codes import piers, walls
from detailer.members.wall.layers import depth_below
from detailer.members.wall.survey import Survey
from detailer.model.checks import Check
from detailer.model.messages import message


def pier_checks(survey: Survey, index: int) -> Iterator[Check]:
    context, tier = survey.context, survey.context.tiers[index]
    if not tier.pier:
        return
    strip, start = tier.strips[0], context.working(tier.name)
    web = survey.layers.web(tier, strip)
    hooked = all(min(layer.hooks) >= 180 for layer, _ in survey.layers.shear_layers(tier, strip))
    spacing = web.spacing if web.closed or (web.curtains == 1 and hooked) else math.inf
    note = message("note.pier_hoops")
    yield start.check("wall.pier_hoops", spacing, piers.PIER_HOOP_SPACING, "mm", note=note)
    own = [layer for layer, _ in survey.layers.shear_layers(tier, strip)]
    layers = [each for each in survey.layers.all if any(map(each.at_place_of, own))]
    if context.pier_starts(index) and not context.wall_below(index):
        note = message("note.hoops_in_floor")
        yield start.at(where="bottom").finding("wall.pier_hoop_extension", "not_checked", note)
    elif context.pier_starts(index):
        depth = depth_below(tier.z_bottom, layers, piers.PIER_HOOP_SPACING)
        yield start.at(where="bottom").check(
            "wall.pier_hoop_extension", piers.HOOPS_BEYOND, depth, "mm"
        )
    if context.wall_goes_on(index) and not context.tiers[index + 1].pier:
        highest = max((layer.levels[-1] for layer in layers), default=tier.z_bottom)
        height = highest - tier.z_bottom - tier.clear_height
        yield start.at(where="top").check(
            "wall.pier_hoop_extension", piers.HOOPS_BEYOND, height, "mm"
        )
    if not tier.column_like:
        return
    working = start.at()
    ratio = working.use(
        walls.steel_ratio, float(survey.standing[index].area.sum()), tier.polygon.area
    )
    yield working.check("wall.pier_steel", piers.COLUMN_STEEL[0], ratio)
    yield working.check("wall.pier_steel", ratio, piers.COLUMN_STEEL[1])

    cut = survey.standing[index]
    cover, spacings = survey.strands.surroundings(tier.z_bottom + 0.5)
    pieces = survey.strands.crossing(tier.z_bottom + 0.5)
    if len(cut) and len(pieces):
        working = start.at()
        values = (cut.diameter.max(), cut.fy.max(), cover[pieces].min(), spacings[pieces].min())
        bond = context.bond(tier.z_bottom, *map(float, values))
        plain = replace(bond, yielding=1.0).straight(working.use)
        ld = working.use(piers.column_bond_length, plain)
        yield working.check(
            "wall.pier_bond", ld, tier.free_height / 2, "mm", note=message("note.pier_bond")
        )
    middle = tier.z_bottom + tier.free_height / 2
    for splice in survey.strands.splices:
        if not splice.coupled and tier.z_bottom <= splice.z_bottom < tier.z_top:
            reach = max(middle - splice.z_bottom, splice.z_top - middle)
            yield start.check(
                "wall.pier_laps", reach, tier.free_height / 4, "mm", note=message("note.pier_bond")
            )
