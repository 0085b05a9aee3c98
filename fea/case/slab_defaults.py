"""The defaults of a slab's concrete, its studs and its transverse bars."""

from math import log, pi, sqrt

from fea.case import girder as g
from fea.case.choices import Default, Defaults
from fea.case.schema import SlabTable, StudsTable, TransverseBarsTable
from fea.case.section import Slab, Studs, round_area

BAR_FY = 500.0


def resolve_slab(table: SlabTable, defaults: Defaults) -> Slab:
    fc = table.fc
    fctm = 0.3 * max(fc - 8, fc / 2) ** (2 / 3) if fc <= 58 else 2.12 * log(1 + fc / 10)
    chosen = {
        "Ec": defaults.pick("slab.Ec", table.Ec, round(21500 * (fc / 10) ** (1 / 3), 0), "Model Code 1990, 2.1-16"),
        "ft": defaults.pick("slab.ft", table.ft, round(fctm, 2), "EN 1992-1-1, table 3.1, with fck = fc − 8"),
        "fracture_energy": defaults.pick(
            "slab.fracture_energy", table.fracture_energy, round(0.073 * fc**0.18, 4), "Model Code 2010, 5.1-9"
        ),
        "transverse_bars": table.transverse_bars or (),
    }
    return Slab(**(dict(table) | chosen))


def resolve_studs(
    table: StudsTable, slab: Slab, flange_width: float, ends: tuple[float, float], defaults: Defaults
) -> Studs:
    diameter, area = table.diameter, round_area(table.diameter)
    # Ollgaard, Slutter and Fisher fitted their strength with the secant modulus of ACI 318, not the initial one.
    ollgaard = area * min(0.5 * sqrt(slab.fc * 4700 * sqrt(slab.fc)), table.fu)
    fits = max(flange_width - 2 * diameter, 0) / max(table.per_row - 1, 1)
    strength = defaults.pick("studs.strength", table.strength, round(ollgaard / 1e3, 2), "Ollgaard et al. 1971, mean")
    height = round(slab.haunch + slab.thickness * 2 / 3, 1)
    return Studs(
        diameter=diameter,
        height=defaults.pick("studs.height", table.height, height, "two thirds of the way through the slab"),
        head_diameter=defaults.pick(
            "studs.head_diameter", table.head_diameter, round(1.65 * diameter, 1), "usual for headed studs"
        ),
        spacing=table.spacing or (ends[1] - ends[0]) / len(table.at or ()),
        at=tuple(sorted(table.at or ())),
        per_row=table.per_row,
        gauge=defaults.pick("studs.gauge", table.gauge, min(4 * diameter, fits), "four diameters, or what fits"),
        fu=table.fu,
        strength=1e3 * strength,
        stiffness=table.stiffness and 1e3 * table.stiffness,
        slip_capacity=table.slip_capacity,
        degree=table.degree,
    )


def transverse_bars(
    slab: Slab, studs: Studs | None, segments: tuple[g.Segment, ...], defaults: Defaults
) -> tuple[TransverseBarsTable, ...]:
    """Two layers that carry, by 45° struts on both sides, the most longitudinal shear that can reach the slab."""
    shear_flow = max(s.section.web.thickness * s.section.web.fy for s in segments) / sqrt(3)
    if studs:
        shear_flow = min(shear_flow, studs.per_row * studs.strength / studs.pitches[0])
    area_per_length = max(shear_flow / (2 * BAR_FY), 0.002 * slab.thickness)
    spacing, cover = 150.0, min(40.0, slab.thickness / 4)
    diameter = round(sqrt(4 / pi * spacing * area_per_length / 2), 1)
    layers = tuple(
        TransverseBarsTable(diameter=diameter, spacing=spacing, depth=depth, fy=BAR_FY)
        for depth in (cover, slab.thickness - cover)
    )
    defaults["slab.transverse_bars"] = Default(
        [layer.model_dump() for layer in layers],
        "assumed: enough for the longitudinal shear (EN 1994-1-1, 6.6.6), and at least 0.2%",
    )
    return layers
