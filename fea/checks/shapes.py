"""How far the formulas reach on a varying depth, a haunch, a deck or a curve."""

from collections.abc import Iterator
from dataclasses import replace

from fea.beam.actions import Actions
from fea.beam.tipping import worst_tipping
from fea.case.girder import Girder
from fea.checks.limits.system import critical_moment, system_lengths
from fea.checks.ranges import SHEAR_SOURCES
from fea.rules.check import Check
from fea.rules.girders.system_buckling import YURA
from fea.rules.remarks import outside, remarked

CURVED = "A curve in plan is not covered: no formula here has its torsion, or its flanges' sideways bending."
FLANGE_THRUST = "The thrust of a curved or kinked flange on the web and its stiffeners is left out."


def for_the_codes(girder: Girder) -> Girder:
    """A longitudinal stiffener's rules take one depth, so on a web that varies it is left out."""
    return replace(girder, longitudinal_stiffeners=()) if girder.profile else girder


def shape_remarks(girder: Girder) -> Iterator[str]:
    """What the codes' answers lean on."""
    if girder.profile:
        yield "Each section has its local depth, and the web takes the shear that the sloping flange leaves."
        yield FLANGE_THRUST
        if girder.longitudinal_stiffeners:
            yield "The longitudinal stiffeners are not counted, since the depth varies."
    if girder.slab and girder.slab.haunch:
        yield "The haunch raises the slab and adds its weight. Its own strength, in bending and shear, is not covered."
    if girder.deck:
        yield "Loads are the deck's, and resistances one girder's. It takes the lever rule's or a rigid deck's share."
        yield "The cross-frames are taken as rigid, and their own strength is not covered: `fea run` includes both."


def within_shapes(girder: Girder, checks: dict[str, Check]) -> dict[str, Check]:
    """The papers' formulas and the details, which were evaluated for the mean girder with each section level."""
    return {name: _within_shapes(girder, name, check) for name, check in checks.items()}


def system_check(girder: Girder) -> dict[str, Check]:
    """For the length of a deck that buckles at the least moment."""
    if not girder.deck:
        return {}
    sagging = bool(Actions(girder).sagging)
    found = [critical_moment(girder, *length, girder.steel.E, sagging) for length in system_lengths(girder, sagging)]
    if not found:
        reason = "No cross-frame lies between two supports or braces, so the girders cannot buckle together there."
        return {"system_buckling": Check(None, "kNm", YURA, applies=False, note=reason)}
    note = f"The elastic critical moment of the {girder.count} bare girders together, and not a resistance."
    return {"system_buckling": remarked(min(found, key=lambda check: check.value or 0.0), note)}


def tipping_warnings(girder: Girder) -> tuple[str, ...]:
    """Under the loads that the case gives. A rig's growing load has no size, so only a run can tell of it."""
    tipping = worst_tipping(girder) if girder.deck else None
    if not tipping or tipping.factor >= (1 if girder.loads else 1e-9):
        return ()
    when = f"at {tipping.factor:.3g} times the live loads" if tipping.factor else "under these loads"
    return (f"The deck would tip over {tipping.way} {when}, unless its bearings are held down.",)


def _within_shapes(girder: Girder, name: str, check: Check) -> Check:
    if check.value is None:
        return check
    is_load, in_shear = name.endswith("_load"), name in SHEAR_SOURCES
    if girder.profile and (in_shear or is_load):
        return _not_covered(check, "A varying depth is not covered.")
    if girder.profile and check.unit == "kNm" and abs(girder.profile.slope_at(float(check.steps["at_mm"]))) > 0.1:
        check = outside(check, "The bottom flange slopes there; the value is that of a level one.")
    if girder.slab and girder.slab.haunch and name.startswith("composite_"):
        return _not_covered(check, "A haunch is not covered.")
    if not girder.deck or not (is_load or "load_kN" in check.steps):
        return check
    if any(load.across or load.kind == "vehicle" for load in girder.loads):
        return _not_covered(check, "Loads that the girders share unequally are not covered.")
    if girder.count > 2 and (girder.slab or any(load.across is not None for load in girder.loads)):
        return _not_covered(check, "Girders with unequal shares of the slab or the loads are not covered.")
    if is_load:
        return remarked(replace(check, value=girder.count * (check.value or 0.0)), "It is that on the whole deck.")
    steps = check.steps | {"load_kN": girder.count * float(check.steps["load_kN"])}
    return remarked(replace(check, steps=steps), f"For one of the {girder.count} girders; the load is the deck's.")


def _not_covered(check: Check, reason: str) -> Check:
    return Check(None, check.unit, check.source, applies=False, note=reason, basis=check.basis)
