"""Shear, concentrated loads and the stiffeners' strength."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

from fea.case.girder import Girder, Stiffener
from fea.case.section import Section
from fea.checks.demand.effects import Cut, Loading
from fea.checks.demand.patches import bearings
from fea.checks.limits.assessment import partial_factor
from fea.checks.limits.panels import Field, most_sheared, patched, section_beside
from fea.checks.limits.search import Place, against
from fea.rules.aashto import EDITION, webs
from fea.rules.check import Check
from fea.rules.girders.code_shear import aashto_shear
from fea.rules.girders.web_panel import WebPanel
from fea.rules.remarks import remarked
from fea.rules.scope import Limit

UNSTIFFENED = 1e3  # depths: the length given to a panel with a free end


def rigidity(girder: Girder, stiffener: Stiffener, section: Section, panels: tuple[float, float]) -> list[Limit]:
    """To hold the web until it buckles (6.10.11.1.3). Whether it can anchor a tension field is a limit state."""
    needed = max(min(webs.required_inertias(stiffener.plate, section.web, length)) for length in panels)
    crossing = (each for each in girder.longitudinal_stiffeners if each.start < stiffener.at < each.end)
    return [
        Limit("min(It1, It2) ≤ It", needed, webs.transverse_inertia(stiffener, section.web)),
        *(webs.holds_longitudinal(stiffener, each, section.web, min(panels)) for each in crossing),
    ]


def shear(loading: Loading, panels: Sequence[Field]) -> tuple[list[Place], list[Place]]:
    """Of the web; and of the stiffeners that are too flexible for its whole tension field."""
    phi_v, girder = partial_factor(loading.girder, "phi_v"), loading.girder
    stiffeners = {each.at: each for each in loading.stiffeners if each.at not in girder.supports}
    alike: dict[tuple[object, ...], tuple[Check, Field, list[Cut]]] = {}
    of_stiffeners = []
    for field in panels:
        for section, cuts in field.by_section():
            key = id(section), field.length, field.overhang is None
            if key not in alike:
                alike[key] = _resistance(section, field, phi_v, loading.pouring), field, []
            alike[key][2].extend(cuts)
            for each in (stiffeners[x] for x in (field.start, field.end) if x in stiffeners):
                if limited := _with_stiffener(alike[key][0], each, section, field.length, phi_v):
                    of_stiffeners += [against(each.at, effect, limited) for _, effect in most_sheared(cuts)]
    places = [against(cut.x, V, check) for check, _, cuts in alike.values() for cut, V in most_sheared(cuts)]
    return places, of_stiffeners


def _resistance(section: Section, field: Field, phi_v: float, pouring: bool) -> Check:
    length = min(field.length, UNSTIFFENED * section.web.width)
    check = aashto_shear(WebPanel(section, length, at_end=field.overhang is not None), phi_v=phi_v)
    check = replace(check, applies=True, note="")  # D/tw has its own check
    if not pouring:
        return check
    C, V_p = float(check.steps["C"]), float(check.steps["V_p_kN"])
    equation = f"Vr = φv C Vp = {phi_v:g} × {C:.3f} × {V_p:.1f} = {phi_v * C * V_p:.1f} kN"
    return replace(check, value=phi_v * C * V_p, source=f"{EDITION}, 6.10.3.3", equation=equation)


def _with_stiffener(web: Check, stiffener: Stiffener, section: Section, length: float, phi_v: float) -> Check | None:
    """It ≥ It1 + (It2 − It1) ρw, solved for the shear; None where the stiffener is enough for all of Vn."""
    V_n, V_cr = web.value or 0.0, phi_v * float(web.steps["C"]) * float(web.steps["V_p_kN"])
    (It1, It2), It = (
        webs.required_inertias(stiffener.plate, section.web, length),
        webs.transverse_inertia(stiffener, section.web),
    )
    if V_n <= V_cr * (1 + 1e-9) or It2 <= max(It, It1):
        return None
    share = max(It - It1, 0.0) / (It2 - It1)
    return Check(
        value=V_cr + share * (V_n - V_cr),
        unit="kN",
        source=f"{EDITION}, 6.10.11.1.3",
        equation=f"ρw = (It − It1)/(It2 − It1) = ({It:.4g} − {It1:.4g})/({It2:.4g} − {It1:.4g}) = {share:.3f}"
        f"; V = φv Vcr + ρw (φv Vn − φv Vcr) = {V_cr:.1f} + {share:.3f} × ({V_n:.1f} − {V_cr:.1f})"
        f" = {V_cr + share * (V_n - V_cr):.1f} kN",
    )


def concentrated_loads(loading: Loading, panels: Sequence[Field]) -> Iterator[Place]:
    """Those on a slab too, which the code exempts. A stiffened end is not an end of the web's bearing."""
    phi_w = partial_factor(loading.girder, "phi_w")
    for patch, field, cuts in patched(loading, panels):
        from_end, cut = min(
            ((inf if field.free_end is None else abs(c.x - field.free_end), c) for c in cuts), key=_first
        )
        flange, length = patch.entry.flange(cut.section), min(patch.length, field.length)
        resistance = webs.concentrated_load(
            cut.section, flange, length, from_end, pushes=patch.entry.pushes, phi_w=phi_w
        )
        yield against(cut.x, patch.force(field.length)._replace(line=cut.sagging.line), resistance)


def _first(pair: tuple[float, Cut]) -> float:
    return pair[0]


def bearing_stiffeners(loading: Loading) -> Iterator[Place]:
    """A stiffener never makes a web weaker than it is bare."""
    girder = loading.girder
    phi_c, phi_w = partial_factor(girder, "phi_c"), partial_factor(girder, "phi_w")
    piers = [x for x in girder.supports if girder.roadway[0] < x < girder.roadway[1]]  # a cantilever arm's root is one
    for stiffener, force, entry, length, _ in (bearing for bearing in bearings(loading) if bearing.force.acts):
        section, overhang = (
            section_beside(girder, stiffener.at),
            min(stiffener.at - girder.start, girder.end - stiffener.at),
        )
        bare = webs.concentrated_load(
            section, entry.flange(section), length, overhang, pushes=entry.pushes, phi_w=phi_w
        )
        choices = (
            webs.bearing_stiffener(stiffener, section, overhang, phi_c, at_pier=stiffener.at in piers),
            remarked(bare, "The bare web carries more than the stiffener."),
        )
        yield against(stiffener.at, force, max(choices, key=lambda check: check.value or 0.0))
