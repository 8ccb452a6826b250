"""ETABS's design summary beside what was measured on the bars."""

from __future__ import annotations

from collections.abc import Iterator

from detailer.codes import simplified
from detailer.members.analysis.sources import working_at
from detailer.members.wall.edges import edges_of
from detailer.members.wall.survey import Survey
from detailer.model.checks import Check, Unit
from detailer.model.messages import message

# Below these, both values are too small for their difference to matter.
_SLIGHT_STRESS = 0.05  # of fc
_SLIGHT_DEPTH = 0.05  # of the wall's length


def summary_checks(survey: Survey, tolerance: float) -> Iterator[Check]:
    if not any(tier.story.summary for tier in survey.context.tiers):
        return
    # As they would be with no summary, which design takes as a floor.
    own = edges_of(survey.context, survey.standing, summaries=False)
    for index, tier in enumerate(survey.context.tiers):
        if (summary := tier.story.summary) is None:
            continue
        edges = own[index]
        webs = [survey.layers.web(tier, strip) for _, strip in tier.webs]
        vertical = float(survey.standing[index].area.sum()) / tier.polygon.area
        horizontal = max(web.area / web.spacing for web in webs)
        pairs: list[tuple[str, float | None, float, Unit, float]] = [
            ("vertical", summary.vertical_ratio, vertical, "", 0),
            ("horizontal", summary.shear_steel, horizontal, "mm", 0),
        ]
        if tier.bottom.seismic.any() or tier.top.seismic.any():
            stress, deepest = max(edge.stress for edge in edges), max(edges, key=lambda e: e.c)
            length = max((edge.length for edge in edges if edge.special), default=0.0)
            # A summary that gives a stress or a depth, and no zone, asks for none.
            looked = summary.stress is not None or summary.neutral_axis is not None
            zone = summary.boundary_length or (0.0 if looked else None)
            pairs += [
                ("stress", summary.stress, max(stress, 0), "MPa", _SLIGHT_STRESS * tier.fc),
                ("depth", summary.neutral_axis, deepest.c, "mm", _SLIGHT_DEPTH * deepest.lw),
                ("boundary", zone, length, "mm", 0),
            ]
        for name, theirs, ours, unit, slight in pairs:
            if theirs is None or max(theirs, ours) <= 0:
                continue
            working, id = working_at(tier.name), f"comparison.summary_{name}"
            values = working.given("X_E", theirs, unit), working.given("X_d", ours, unit)
            if max(values) < slight:
                yield working.finding(id, "ok", message("analysis.both_slight"))
                continue
            side = "more" if ours > theirs else "less"
            cause = f"analysis.summary_{name}_{side}"
            difference = working.use(simplified.summary_difference, *values)
            yield working.check(id, difference, tolerance, otherwise="advice", note=message(cause))
