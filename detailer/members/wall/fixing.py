"""The engineer's fixed choices: where they apply, and a design written out in the same terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from detailer.members.wall.grid import Bay, Grid
from detailer.members.wall.layout import Box, Layout
from detailer.members.wall.shape import Tier
from detailer.members.wall.survey import Survey
from detailer.members.wall.transverse import Transverse
from detailer.model.checks import Check
from detailer.model.fixes import Fix, fixed_at
from detailer.model.messages import message

WEB_TIES = ("none", "all", "alternate")


@dataclass(frozen=True)
class Plan:
    """What design chose for a stack, and the cage was built from."""

    grid: Grid
    bays: Sequence[Sequence[Bay]]
    layouts: Sequence[Layout]
    transverse: Sequence[Transverse]


def described(plan: Plan, survey: Survey, index: int) -> list[Fix]:
    """A tier's design as fixes that build it again: the whole section first, then each place."""
    tier, layout, steel = survey.context.tiers[index], plan.layouts[index], plan.transverse[index]
    places: dict[str, dict[str, object]] = {
        "": {
            "boundary_bar": layout.choice.boundary,
            "boundary_spacing": tier.fixed().boundary_spacing or plan.grid.pitch,
            "bars_across": layout.choice.across
            or len(plan.grid.lines(tier.webs[0][1], layout.choice)),
            "special": layout.choice.special,
            "web_bar": layout.choice.web,
            "web_spacing": tier.fixed().web_spacing or plan.grid.web_spacing,
            "web_ties": WEB_TIES[steel.web_ties],
            "vertical_cover": plan.grid.line,
            **_splices(survey, tier),
        }
    }
    if places[""]["bars_across"] == 1 or len({strip.thickness for _, strip in tier.webs}) > 1:
        places[""]["bars_across"] = layout.choice.across or None
    for site, bars in steel.legs:
        values = {"horizontal_bar": bars.diameter, "horizontal_spacing": bars.spacing}
        places.setdefault(tier.place(site.index), {}).update(values)
    for bay, reach in zip(plan.bays[index], layout.choice.reach, strict=True):
        for side in (0, 1):
            box = next((box for box in layout.boxes if _holds(box, bay, side)), None)
            own: dict[str, object] = {
                "boundary_rows": bay.rows(side, reach[side]),
                "special": False,
            }
            places[bay.places[side]] = own
            if box is None:
                del own["special"]
                continue
            own |= {"boundary_bar": box.bar, "hoop_bar": 0}
            for pattern in steel.ties.patterns if steel.ties else ():
                if steel.ties and pattern.box == box:
                    own |= {"hoop_bar": pattern.diameter, "special": pattern.special}
                    own |= {"hoop_spacing": pattern.spacing or steel.ties.spacing}
                    own |= {"crossties": pattern.name}
    if steel.ties and len(tier.webs) < len(tier.strips):
        column = next((p for p in steel.ties.patterns if tier.strips[p.box.strip].column), None)
        if column:
            places[""] |= {"hoop_bar": column.diameter, "crossties": column.name}
            places[""] |= {"hoop_spacing": column.spacing or steel.ties.spacing}
    whole = places[""]
    return [
        Fix.model_validate(
            {"at": at, **{k: v for k, v in values.items() if not at or whole.get(k) != v}}
        )
        for at, values in places.items()
    ]


def _holds(box: Box, bay: Bay, side: int) -> bool:
    return (
        box.strip == bay.strip
        and box.stations[0] - 160 < bay.stations[-side] < box.stations[-1] + 160
    )


def _splices(survey: Survey, tier: Tier) -> dict[str, object]:
    """Measured on the bars. Where they differ within a story, nothing is fixed."""
    found: dict[str, set[tuple[float, float]]] = {"boundary": set(), "web": set()}
    for splice in survey.strands.splices:
        if tier.z_bottom <= splice.z_bottom < tier.z_top:
            height, lap = splice.z_bottom - tier.z_bottom, splice.z_top - splice.z_bottom
            lower, upper = (survey.strands.bar(i).zone for i in (splice.lower, splice.upper))
            if (lower, upper) == ("web", "boundary"):
                return {}  # A bar of a new end, which is lapped as a web bar.
            found[upper].add((round(height, 1), lap // 10 * 10))
    values: dict[str, object] = {}
    if len(found["web"]) == 1:
        values["web_lap"] = max(found["web"])[1] or None
    if len({(height, lap > 0) for height, lap in found["boundary"]}) == 1:
        height, lap = max(found["boundary"])
        values |= {"splice": "lap" if lap else "coupler", "splice_height": height}
        values["boundary_lap"] = (len(found["boundary"]) == 1 and lap) or None
    elif not found["boundary"]:
        values["splice"] = "none"
    return values


def fixed_checks(plan: Plan, survey: Survey) -> Iterator[Check]:
    """A fixed choice that could not be built as given is a failure, never a silent change."""
    context = survey.context
    for index, tier in enumerate(context.tiers):
        if not tier.story.fixes:
            continue
        built = described(plan, survey, index)
        places = {fix.at for fix in built} | {tier.place(number) for number, _ in tier.webs}
        differences: list[tuple[str, str, object, object]] = [
            (fix.at, "at", fix.at, "-") for fix in tier.story.fixes if fix.at not in places
        ]
        for place in sorted(places):
            asked, given = tier.fixed(place), fixed_at(built, place)
            wider = any(other.startswith(place) and other != place for other in places)
            for key, value in asked.model_dump(exclude_none=True, exclude={"at"}).items():
                own = getattr(given, key)
                skipped = own is None or key in _AT_LEAST or (wider and key in _BY_END)
                if not skipped and own != value:
                    differences.append((place, key, value, own))
        standing = set(survey.standing[index].diameter.tolist())
        for fix in built:
            asked_bar = tier.fixed(fix.at).boundary_bar
            if (
                asked_bar
                and asked_bar == fixed_at(built, fix.at).boundary_bar
                and asked_bar not in standing
            ):
                differences.append((fix.at, "boundary_bar", asked_bar, max(standing, default=0)))
        working = context.working(tier.name)
        if not differences:
            yield working.finding("wall.fixed", "ok")
        for place, key, value, own in differences:
            values = {"asked": _shown(value), "built": _shown(own)}
            note = message("note.fixed", name=key, **values)
            yield working.at(where=place).finding("wall.fixed", "fails", note)


# Lengths that rounding may add to, and counts that a column or a junction may raise.
_AT_LEAST = ("boundary_lap", "web_lap", "bars_across", "crossties", "element_length")
_BY_END = ("boundary_bar", "boundary_rows", "hoop_bar", "hoop_spacing", "special")


def _shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).lower()
