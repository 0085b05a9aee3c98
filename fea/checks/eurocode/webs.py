"""Shear, patch loads and the stiffeners' strength, by EN 1993-1-5."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from math import inf

from fea.case.girder import SAME_PLACE, Girder, Stiffener
from fea.case.section import Section
from fea.checks.demand.effects import Cut, Effect, undominated
from fea.checks.demand.patches import Bearing, Patch, bearings
from fea.checks.eurocode.members import Swaying
from fea.checks.eurocode.sections import Sections
from fea.checks.limits.assessment import partial_factor
from fea.checks.limits.panels import Field, most_sheared, patched, section_beside
from fea.checks.limits.search import Place, against
from fea.rules.check import Check, Trial
from fea.rules.eurocode import PLATES, webs
from fea.rules.eurocode.webs import ShearedWeb
from fea.rules.remarks import remarked
from fea.rules.scope import Limit

LEAST_END_POST = 0.1  # between its two stiffeners, over the web's depth (9.3.1(3))
SWAYS = "The loaded flange is not held sideways, so η1 is that of lateral-torsional buckling."


def rigidity(girder: Girder, stiffener: Stiffener, section: Section, panels: tuple[float, float]) -> list[Limit]:
    """Where it holds longitudinal stiffeners, with half the web and all of those at yield."""
    web, limits = section.web, [webs.rigid_in_shear(stiffener, section.web, min(panels))]
    if crossing := [each for each in girder.longitudinal_stiffeners if each.start < stiffener.at < each.end]:
        force = web.fy * (web.area / 2 + sum(each.plate.area * (1 + each.paired) for each in crossing)) / 2
        gamma_M1 = partial_factor(girder, "gamma_M1") if girder.design and girder.design.code == "en" else 1.0
        limits.append(webs.rigid_in_compression(stiffener, web, panels, force, gamma_M1))
    return limits


def has_rigid_end_post(girder: Girder, overhang: float) -> bool:
    """9.3.1(3): two pairs of stiffeners, `overhang` apart."""
    depth = max(map(girder.depth_at, (girder.start, girder.end, *girder.spanned)))
    if not girder.rigid_end_post or overhang <= LEAST_END_POST * depth:
        return False
    posts = (each for each in girder.stiffeners if each.at in (girder.start, girder.end))
    return all(
        2 * post.plate.area >= 4 * depth * girder.section_at(post.at).web.thickness ** 2 / overhang for post in posts
    )


class Webs:
    def __init__(self, sections: Sections) -> None:
        self.sections, self.loading, self.girder = sections, sections.loading, sections.girder
        self._alike: dict[tuple[object, ...], ShearedWeb] = {}

    def shear(self) -> Iterator[Place]:
        """The flanges' part is that which the panel's largest moment leaves."""
        for field in self.sections.panels:
            for section, cuts in field.by_section():
                shares = [self._flange_share(cut, sense) for cut in cuts for sense in (True, False)]
                shares = undominated(shares, lambda share: (share.held, share.live))
                for cut, shear in most_sheared(cuts):
                    yield Place(cut.x, shear, partial(_sheared, self._web(field, section), field, shear, shares))

    def shear_with_bending(self) -> Iterator[Place]:
        """At every section, those within hw/2 of a support too. Each effect is the largest there."""
        groups: dict[tuple[int, int], list[tuple[ShearedWeb, Cut, bool, Effect, Effect]]] = {}
        for field in self.sections.panels:
            for section, cuts in field.by_section():
                web = self._web(field, section)
                for cut, sagging in ((cut, sense) for cut in cuts for sense in (True, False) if cut.moment(sense).acts):
                    group = groups.setdefault((id(web), id(self.sections.at(cut, sagging))), [])
                    group += [(web, cut, sagging, V, self._moment(cut, sagging)) for V in cut.shears if V.acts]
        for group in groups.values():
            for web, cut, sagging, V, M in undominated(group, lambda e: (e[4].held, e[4].live, e[3].held, e[3].live)):
                resistances = self.sections.at(cut, sagging).interaction_moments
                yield Place(cut.x, M, partial(_sheared_and_bent, web, V, M, resistances))

    def patch_loads(self, sideways: Sequence[Swaying]) -> tuple[list[Place], list[Place]]:
        """Alone, and with the bending that compresses or stretches the loaded flange (7.2), unless a slab is on it.

        Section 6 takes that flange as held sideways. Where it is not, η1 is that of its lateral-torsional buckling.
        """
        alone: list[Place] = []
        with_bending: list[Place] = []
        for patch, field, cuts in patched(self.loading, self.sections.panels):
            cut = cuts[0] if field.free_end is None else min(cuts, key=lambda cut: abs(cut.x - (field.free_end or 0.0)))
            force, resistance = self._patch(patch, field, cut)
            force = force._replace(line=cut.sagging.line)
            alone.append(against(cut.x, force, resistance))
            if self.girder.slab and patch.entry.on_top:
                continue
            sense = patch.entry.on_top
            in_plane = self.sections.bending(cuts, sense) + self.sections.with_axial_force(cuts, sense)
            with_bending += (_patch_with_bending(force, resistance, bent, "") for bent in in_plane)
            with_bending += self._on_tension_flange(patch, force, cuts) if patch.concentrated.acts else ()
            for bay, sagging, bent in sideways if patch.concentrated.acts else ():
                free = [cut.x for cut in cuts if sagging == sense and bay.can_sway(cut.x, on_top=sense)]
                if free:
                    with_bending.append(_patch_with_bending(force, resistance, bent._replace(x=free[0]), SWAYS))
        return alone, with_bending

    def bearing_stiffeners(self) -> Iterator[Place]:
        for bearing in bearings(self.loading):
            if bearing.force.acts:
                yield against(bearing.stiffener.at, bearing.force, self._bearing(bearing))

    def transverse_stiffeners(self) -> Iterator[Place]:
        """Each takes the shear beyond that at which the panels buckle, and any load on it (9.3.3(3))."""
        loads = {bearing.stiffener.at: bearing.force for bearing in bearings(self.loading)}
        stiffeners = {each.at: each for each in self.loading.stiffeners}
        alike: dict[tuple[object, ...], tuple[Check, list[tuple[float, Effect]]]] = {}
        for before, after in pairwise(self.sections.panels):
            x = before.end
            if x in self.girder.supports or not (before.cuts and after.cuts):
                continue
            web = min(self._web(before, before.cuts[-1].section), self._web(after, after.cuts[0].section), key=_V_cr)
            key = id(web), stiffeners[x].plate, stiffeners[x].paired, x in loads
            if key not in alike:
                alike[key] = self._intermediate(stiffeners[x], web, x in loads), []
            shears = (shear for cut in self.loading.around(x) for shear in cut.shears if shear.acts)
            alike[key][1].extend((x, shear.plus(loads.get(x, Effect()))) for shear in shears)
        for resistance, forces in alike.values():
            for x, force in undominated(forces, lambda pair: (pair[1].held, pair[1].live)):
                yield against(x, force, resistance)

    def _patch(self, patch: Patch, field: Field, cut: Cut) -> tuple[Effect, Check]:
        """Its force and its resistance. A line load counts over one depth, or over all the panel if that is worse."""
        web, flange, gamma_M1 = cut.section.web, patch.entry.flange(cut.section), self.sections.gamma.M1
        clear = None if field.free_end is None else max(abs(cut.x - field.free_end) - patch.length / 2, 0.0)
        local = webs.patch_load(
            web,
            flange,
            patch.length,
            field.length,
            free_end=clear,
            pushes=patch.entry.pushes,
            opposed=patch.opposed,
            gamma_M1=gamma_M1,
        )
        length = min(patch.end - patch.start, field.end - field.start)
        if patch.entry.pushes and not patch.concentrated.acts and length > web.width:
            whole = webs.distributed_load(web, length, field.length, gamma_M1)
            if (whole.value or 0.0) / length < (local.value or 0.0) / patch.length:
                return Effect().plus(patch.per_length, length), whole
        return patch.force(field.length), local

    def _on_tension_flange(self, patch: Patch, force: Effect, cuts: Sequence[Cut]) -> Iterator[Place]:
        """The places among `cuts`, which have one section, at which bending stretches the loaded flange."""
        section, sagging = cuts[0].section, not patch.entry.on_top
        length = patch.length + 2 * patch.entry.flange(section).thickness

        def trial(cut: Cut, shear: Effect, factor: float) -> Trial:
            stresses = self.sections.at(cut, sagging).staged.stresses(cut.moments(sagging, factor))
            sigma_x = stresses.at(0.0 if sagging else section.web.width) + cut.tension.at(factor) / section.steel_area
            F_Ed = force.at(factor) * (1 if patch.entry.pushes else -1)
            found = webs.under_tension_flange(
                section.web, length, max(sigma_x, 0.0), F_Ed, shear.at(factor), self.sections.gamma.M0
            )
            return found._replace(binds=sigma_x > 0 and F_Ed != 0)

        stretched = ((cut, shear) for cut in cuts if cut.moment(sagging).acts for shear in cut.shears)
        for cut, shear in undominated(stretched, lambda pair: (*pair[0].moment(sagging)[:3], *pair[1][:3])):
            yield Place(cut.x, cut.moment(sagging), partial(trial, cut, shear))

    def _intermediate(self, stiffener: Stiffener, web: ShearedWeb, loaded: bool) -> Check:
        column = webs.stiffener_column(stiffener, web.section.web, gamma_M1=web.gamma.M1)
        N_Rd, V_cr = column.value or 0.0, web.V_cr / 1e3
        without = 0.0 if loaded else ShearedWeb(web.section, inf, False, web.gamma).V_bw / 1e3
        return replace(
            column,
            value=max(V_cr + N_Rd, without),
            source=f"{PLATES}, 9.3.3 and 9.4",
            note="The web carries more than that without it." if without > V_cr + N_Rd else "",
            equation=f"{column.equation}; VEd + FEd ≤ hw t fyw/(√3 γM λw²) + Nb,Rd = {V_cr:.1f} + {N_Rd:.1f}"
            f" = {V_cr + N_Rd:.1f} kN",
        )

    def _bearing(self, bearing: Bearing) -> Check:
        """A stiffener never makes a web weaker than it is bare."""
        x, gamma_M1 = bearing.stiffener.at, self.sections.gamma.M1
        section, overhang = section_beside(self.girder, x), min(x - self.girder.start, self.girder.end - x)
        column = webs.stiffener_column(bearing.stiffener, section.web, overhang, gamma_M1)
        flange = bearing.entry.flange(section)
        end = webs.stiffener_end(bearing.stiffener, section.web, flange, overhang, self.sections.gamma.M0)
        bare = webs.patch_load(
            section.web,
            flange,
            bearing.length,
            inf,
            free_end=max(overhang - bearing.length / 2, 0.0) if overhang < section.web.width + SAME_PLACE else None,
            pushes=bearing.entry.pushes,
            gamma_M1=gamma_M1,
        )
        bare = remarked(bare, "The bare web carries more than the stiffener.")
        return max(min(column, end, key=_value), bare, key=_value)

    def _web(self, field: Field, section: Section) -> ShearedWeb:
        anchored = field.overhang is None or has_rigid_end_post(self.girder, field.overhang)
        key = id(section), field.length, anchored and field.free_end is None, field.longitudinal
        if key not in self._alike:
            self._alike[key] = ShearedWeb(section, key[1], key[2], self.sections.gamma, field.longitudinal)
        return self._alike[key]

    def _moment(self, cut: Cut, sagging: bool) -> Effect:
        """An axial force counts as the moment that would load a flange as much."""
        if not self.loading.has_axial_force:
            return cut.moment(sagging)
        axial = Effect(0.0, max(cut.compression.held, cut.tension.held), max(cut.compression.live, cut.tension.live))
        return cut.moment(sagging).plus(axial, self.girder.depth / 2)

    def _flange_share(self, cut: Cut, sagging: bool) -> Effect:
        """MEd/Mf,Rd."""
        moment = self._moment(cut, sagging)
        return (
            Effect().plus(moment, 1 / self.sections.at(cut, sagging).interaction_moments[0])
            if moment.acts
            else Effect()
        )


def _value(check: Check) -> float:
    return check.value or 0.0


def _V_cr(web: ShearedWeb) -> float:
    return web.V_cr


def _sheared(web: ShearedWeb, field: Field, shear: Effect, shares: list[Effect], factor: float) -> Trial:
    trial = web.shear(shear.at(factor), max(share.at(factor) for share in shares))
    return trial.with_steps({"panel_mm": f"{field.start:g} to {field.end:g}"})


def _sheared_and_bent(web: ShearedWeb, V: Effect, M: Effect, resistances: tuple[float, float], factor: float) -> Trial:
    return web.shear_with_bending(V.at(factor), M.at(factor), *resistances)


def _patch_with_bending(force: Effect, resistance: Check, bent: Place, note: str) -> Place:
    def shares(factor: float, eta1: float) -> tuple[float, float, float]:
        """η1, η2 and their interaction."""
        eta2 = force.at(factor) / 1e3 / (resistance.value or inf)
        return eta1, eta2, (eta2 + 0.8 * eta1) / 1.4

    def trial(factor: float) -> Trial:
        eta1, eta2, together = shares(factor, bent.trial(factor).utilisation)

        def working() -> Check:
            interaction = f"(η2 + 0.8 η1)/1.4 = ({eta2:.3f} + 0.8 × {eta1:.3f})/1.4 = {together:.3f}"
            F_Rd, equation = force.at(factor) / 1e3 / together, f"{resistance.equation}; {interaction}"
            check = replace(resistance, value=F_Rd, source=f"{PLATES}, 6 and 7.2", equation=equation)
            return remarked(check, note)

        return Trial(max(eta1, eta2, together), working, binds=together > max(eta1, eta2))

    return bent._replace(trial=trial, ceiling=lambda factor: max(shares(factor, bent.at_most(factor))))
