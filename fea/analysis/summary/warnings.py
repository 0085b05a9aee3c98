"""What an engineer should know about an analysis before relying on it."""

from collections.abc import Iterator

import numpy as np

from fea.analysis.elastic import Elastic
from fea.analysis.history import History
from fea.analysis.problem import Problem, Reach
from fea.analysis.signs import Trials
from fea.analysis.summary.deck_warnings import about_the_deck
from fea.analysis.summary.events import first_peak, lift_off
from fea.analysis.summary.evidence import hogs_near
from fea.beam.upper_bound import rigid_plastic_moment
from fea.case.girder import Girder
from fea.mesh.grading import elements_over_depth
from fea.mesh.parts import Part
from fea.post.failure import SHEAR_MODES, Failure
from fea.post.result import Trust

MUCH_ARTIFICIAL_ENERGY = 0.02
HEAVY_FLANGES = 0.15  # their share of the shear, as a frame
LARGE_STRAIN = 0.015  # at which a slope of E/100 has added a tenth to the yield strength of a usual steel
ABOVE_PLASTIC = 1.003  # the error of a peak


def warnings_of(trials: Trials, failure: Failure | None, trust: Trust, elastic: Elastic) -> Iterator[str]:
    if failure:
        yield from _about_the_capacity(trials, elastic)
    if not trials.collapse.gave_up:
        yield from about_the_deck(trials.collapse, failure)
        yield from _about_the_answer(trials)
    yield from _about_the_model(trials, failure, trust)
    if failure and (girder := elastic.problem.girder) and girder.steel.hardening == "none":
        yield from _about_hardening(girder, failure, trials)


def _load(problem: Problem, reach: Reach) -> str:
    if not (stage := problem.stage_of(reach)).grows:
        return f"{reach.factor:.0%} of the {stage.name}"
    return f"{reach.factor:.3g} times the live loads" if problem.has_real_loads else f"{problem.load_kN(reach):.4g} kN"


def _about_the_capacity(trials: Trials, elastic: Elastic) -> Iterator[str]:
    """Reasons not to count on all of it."""
    history, problem = trials.collapse.history, elastic.problem
    if peak := first_peak(history):
        first = _load(problem, problem.reach(history.index, peak.factor))
        yield (
            f"The load first peaked at {first} and fell, before it rose to {_load(problem, history.reach)}. Under a "
            "load that does not give way, the girder would jump at the first peak."
        )
    if problem.girder and problem.girder.steel.hardening == "none":
        yield from _above_plastic_moment(problem.girder, history)
    lowest = elastic.critical[0] if elastic.critical else None
    if lowest and lowest.mode.kind == "lateral-torsional" and history.reach > lowest.reach:
        yield (
            f"The capacity lies above the load that buckles the girder sideways, {_load(problem, lowest.reach)}. It is "
            "reached only far out of line. Do not count on more than the buckling load."
        )


def _about_the_answer(trials: Trials) -> Iterator[str]:
    history = trials.collapse.history
    for support in lift_off(trials.collapse):
        when = f"from a load of {support.from_load_kN:.4g} kN" if support.from_load_kN else "from the start"
        when = f"under the {support.stage}" if support.stage else when
        which = "support" if support.girder is None else f"bearing of girder {support.girder}"
        yield (
            f"The {which} at x = {support.at_mm:g} mm would lift off {when}. The capacity needs it held down by "
            f"{support.force_kN:.4g} kN."
        )
    for signs in trials.unfinished:
        run = trials.runs[signs]
        yield (
            f"A run with other signs of the imperfection ({signs}) stopped at "
            f"{_load(history.model.problem, run.history.reach)}, so the capacity may be as low as that. "
            f"{run.ending.reason}"
        )


def _above_plastic_moment(girder: Girder, history: History) -> Iterator[str]:
    forces, cuts = history.top.forces, [segment.start for segment in girder.segments]
    cuts += [x for flat in girder.longitudinal_stiffeners for x in (flat.start, flat.end)]
    stretches = np.searchsorted(sorted(cuts), forces.x, side="right")
    # Only the largest moment of each sense matters, in each length that has one cross-section.
    places = [
        int(np.argmax(np.where(stretches == stretch, sense * forces.moments, -np.inf)))
        for stretch in np.unique(stretches)
        for sense in (1, -1)
    ]
    plastic = girder.count * np.array(
        [rigid_plastic_moment(girder, forces.x[i], forces.moments[i] > 0) for i in places]
    )
    ratios = np.abs(forces.moments[places]) / plastic
    if ratios.max() > ABOVE_PLASTIC:
        worst = int(ratios.argmax())
        cause = "the slab's tension and confinement, " if girder.slab else ""
        yield (
            f"The moment at x = {forces.x[places[worst]]:z.0f} mm is {ratios[worst] - 1:.1%} above Mp, the "
            f"rigid-plastic moment of {plastic[worst] / 1e6:.4g} kNm, though the steel does not harden. That comes "
            f"from {cause}the restraint of stiffeners and supports at the hinge, and the mesh. Do not count on more "
            "than Mp."
        )


def _about_hardening(girder: Girder, failure: Failure, trials: Trials) -> Iterator[str]:
    """Hardening adds much only where the load is kept while strains grow large."""
    history, ending, _ = trials.collapse
    shear = np.abs(history.top.forces.shears).max()
    framed = failure.mode in SHEAR_MODES and _frame_shear(girder, failure.x) > HEAVY_FLANGES * shear
    if framed or (ending.limit == "steel" and history.model.problem.case.analysis.strain_limit > LARGE_STRAIN):
        why = (
            "Heavy flanges frame the panel" if framed else "The steel reaches its strain limit at nearly the full load"
        )
        yield (
            f"{why}, so hardening may add much to this capacity. It is left out, on the safe side. "
            'To count it, set steel.hardening = "en1993_linear".'
        )


def _frame_shear(girder: Girder, x: float) -> float:
    """What the flanges alone carry when the panel sways, with a plastic hinge at each of its corners."""
    section = girder.section_at(x)
    hinges = sum(f.fy * f.width * f.thickness**2 / 4 for f in (section.top_flange, section.bottom_flange))
    return 2 * hinges / girder.panel_near(x).length


def _about_the_model(trials: Trials, failure: Failure | None, trust: Trust) -> Iterator[str]:
    history, ending, _ = trials.collapse
    problem, records = history.model.problem, history.records
    girder, mode = problem.girder, failure.mode if failure else None
    if girder and trust.elements_over_depth and trust.elements_over_depth < elements_over_depth(girder):
        yield (
            f"The mesh is coarse: {trust.elements_over_depth} elements over the web's depth, where this web needs "
            f"{elements_over_depth(girder)}. The capacity is likely too high. Leave out mesh.size, or use --converge."
        )
    if (
        girder
        and girder.slab
        and mode == "slab crushing"
        and (girder.slab.mesh_size or 0) > 1.2 * girder.slab.crushing_length
    ):
        yield "The slab's mesh is coarse: bricks longer than the crushing length fail early. Reduce slab.mesh_size."
    if not girder and (count := _elements_across_web(history)) < 6:
        yield f"The mesh is coarse: about {count:.0f} elements deep. The capacity may be too high: use --converge."
    if trust.bifurcations:
        yield (
            "The path passed a bifurcation before its capacity, and the stable branch was followed. An imperfection "
            "of that shape may give a lower capacity: use --converge."
        )
    if not history.top.progress.stable:
        yield "The state at the highest load is unstable, so the girder may fail sooner. Try another imperfection."
    if problem.case.imperfection.shape == "none" or problem.case.imperfection.amplitude == 0:
        yield "The plates have no imperfection. A real girder has, and may carry less."
    if trust.artificial_energy > MUCH_ARTIFICIAL_ENERGY:
        yield f"Numerical aids absorbed {trust.artificial_energy:.1%} of the work done. Check it on a finer mesh."
    if ending.limit == "deflection" and history.highest == len(records) - 1:
        yield "The load was still rising at analysis.max_deflection, so the collapse load is higher."
    unbraced = girder and not girder.deck and "restraints" not in problem.case.model_fields_set
    if girder and unbraced and mode == "lateral-torsional buckling":
        where = "its supports" if girder.loads else "its supports and point loads"
        yield f"The girder is held sideways only at {where}. List any bracing under [restraints]."
    if girder and girder.slab and failure and mode in SHEAR_MODES and hogs_near(girder, failure.x):
        by_code = "en_shear" if girder.profile or girder.deck else "en1993_1_5_shear"
        instead = "Do not rely on the slab's part in it." if girder.radius else f"Rely on {by_code} instead."
        yield (
            "The web fails in shear where the slab is in tension. The few tests of that kind carried less than this "
            f"analysis gives, and too little is known of them to say why. {instead}"
        )
    if girder and girder.slab and not girder.studs and mode in SHEAR_MODES:
        yield "The slab is fully connected, so it cannot pull off the flange as it may in shear. Describe the [studs]."


def _elements_across_web(history: History) -> float:
    """For own geometry: the depth over the side of a typical element of the web."""
    structure, areas = history.model.problem.structure, history.model.shells.data.areas.sum(axis=1)
    web = areas[structure.steel.parts == Part.WEB]
    return float(structure.depth / (web if len(web) else areas).mean() ** 0.5)
