"""`detailer calc coupling-beam`."""

from enum import StrEnum
from typing import Annotated, Any

import typer

from detailer.cli.calc import flags
from detailer.cli.calc.flags import AsJson, CodeName, Edition, Fc, Fy, force, length, stress
from detailer.cli.terminal import guarded
from detailer.model.errors import InputError


class Kind(StrEnum):
    diagonal = "diagonal"
    conventional = "conventional"


class Confinement(StrEnum):
    cages = "cages"
    section = "section"


def coupling_beam(
    size: Annotated[Any, flags.size("--size", "Width x depth, such as 400x1000.")],
    span: Annotated[float, length("--span", "The clear span.", 200, 20_000)],
    shear: Annotated[float, force("--shear", "The factored shear.")],
    fc: Fc,
    fy: Fy,
    fyt: Annotated[float | None, stress("--fyt", "Of the hoops. Default: fy.", 200, 900)] = None,
    moment: Annotated[
        float | None, flags.moment("--moment", "At each face. Default: shear x span / 2.")
    ] = None,
    kind: Annotated[Kind | None, typer.Option("--kind", help="Forces the kind.")] = None,
    confinement: Annotated[
        Confinement | None, typer.Option("--confinement", help="Of a diagonal beam.")
    ] = None,
    bars: Annotated[
        Any, flags.bars("--bars", "Fixes each diagonal group, or the top and the bottom: 4x25.")
    ] = None,
    cover: Annotated[float, length("--cover", "Clear, to the hoops.", 10, 100)] = 40,
    pier: Annotated[float, length("--pier", "The length of each wall.", 200, 1e5)] = 6000,
    code: Edition = CodeName.mabhas9,
    as_json: AsJson = False,
) -> None:
    """Design and check one coupling beam, without the bars of its walls.

    \b
    Examples:
      detailer calc coupling-beam --size 360x1250 --span 2m --shear 713.7 --fc 25 --fy 400
        --kind diagonal
      detailer calc coupling-beam --size 400x600 --span 2800 --shear 180 --fc 30 --fy 400 --json
    """
    with guarded():
        from detailer.cli.calc.printing import answer, table
        from detailer.members.coupling_beam import alone
        from detailer.members.coupling_beam.checks.general import required_kind
        from detailer.model.beams import BarSet, BeamChoices, BeamKind
        from detailer.model.building import Basis, Steel
        from detailer.model.settings import Office

        if not (2 * cover + 60 <= size[0] <= 3000 and max(200, 2 * cover + 100) <= size[1] <= 6000):
            cause = f"no cage suits a section of {size[0]:g}x{size[1]:g} with this cover"
            raise InputError("--size", "", cause, "Give the width and the depth in mm.")
        if confinement and kind is Kind.conventional:
            cause = "a conventional beam has no confinement option"
            raise InputError("--confinement", "", cause, "Leave it out, or use --kind diagonal.")
        if bars and not 2 <= bars[0] <= 60:
            raise InputError("--bars", "", f"{bars[0]} bars make no cage", "Give 2 to 60.")
        basis = Basis(code.code, Steel(fy, fyt or fy), (), office=Office(cover=cover))
        beam = (
            basis,
            (span, size[0], size[1]),
            fc,
            abs(shear),
            None if moment is None else abs(moment),
        )
        forced: BeamKind | None = kind.value if kind else "diagonal" if confinement else None
        if bars and not (forced := forced or required_kind(alone.lone_site(*beam))):
            cause = "the code allows either kind of beam here"
            raise InputError("--bars", "", cause, "Say with --kind which these bars are for.")
        own = BarSet(*bars) if bars else None
        diagonals, faces = (own, None) if forced == "diagonal" else (None, own)
        option: Any = confinement.value if confinement else None
        fixed = BeamChoices(forced, option, cover, diagonals, top=faces, bottom=faces)
        site = alone.lone_site(*beam, fixed, pier)
        cage, checks = alone.lone_beam(site)
        values: dict[str, Any] = {
            key: f"{value.number}x{value.diameter:g}" if isinstance(value, BarSet) else value
            for key, value in vars(cage.chosen).items()
            if value is not None
        }
        strength = next((check for check in checks if check.id.endswith(".shear")), None)
        if strength and (needed := alone.diagonal_need(strength, fy)):
            values["angle"], values["required_area"] = needed
        advice = [remedy.text("en") for remedy in alone.lone_remedies(site, checks)]
        rows = [
            (key.replace("_", " "), v if isinstance(v, str) else f"{v:.4g}")
            for key, v in values.items()
        ]
        values |= {"ratio": strength.ratio if strength else None, "remedies": advice}
        answer(values, as_json, code=code.code, checks=checks, lines=[*table(rows), *advice])
