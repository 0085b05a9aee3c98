"""Takes a girder to collapse with the signs of its imperfection that are worst for it.

Which way a plate bulges matters only against something else that has a side: a flange that sways, a stiffener on one
face of the web, or a curve. The first run shows whether any may have mattered, and only then is another paid for.
"""

from dataclasses import dataclass, replace

import numpy as np

from fea.analysis.elastic import Elastic
from fea.analysis.ending import INTERRUPTED, OUT_OF_TIME
from fea.analysis.imperfection.choice import Shape, imperfection_of
from fea.analysis.imperfection.reversal import shape_for_held_loads
from fea.analysis.problem import NEVER
from fea.analysis.stages import Collapse, Watch, load_in_stages
from fea.arrays import Floats, Ints, X, Y
from fea.beam.demand import estimated_collapse
from fea.case.girder import Girder
from fea.case.loads import LineLoad
from fea.mesh.shells import ShellMesh
from fea.post.failure import sway_and_bulge
from fea.solver.step_control import PEAK_ERROR

AS_BUILT = "as first chosen"
# The signs of the plates' part and of the flanges' bow.
SIGNS = {AS_BUILT: (1, 1), "plates reversed": (-1, 1), "bow reversed": (1, -1), "all reversed": (-1, -1)}
TOOK_PART = 0.4  # a displacement that has grown by this share of its imperfection


@dataclass(frozen=True)
class Trials:
    shape: Shape
    runs: dict[str, Collapse]  # by the names in `SIGNS`; and any of another shape that gave up

    @property
    def worst(self) -> str:
        """Of the runs that found an answer, if any did."""
        found = [name for name, run in self.runs.items() if run.ending.status != "stopped"]
        return min(found, key=lambda name: self.runs[name].history.reach, default=AS_BUILT)

    @property
    def collapse(self) -> Collapse:
        return self.runs[self.worst]

    @property
    def interrupted(self) -> bool:
        return any(run.ending == INTERRUPTED for run in self.runs.values())

    @property
    def unfinished(self) -> list[str]:
        """Further runs that stopped below the capacity, and so may hide a lower one."""
        return [name for name, run in self.runs.items() if name != self.worst and run.gave_up]


def collapse_with_worst_signs(elastic: Elastic, watch: Watch, scale: float = 1.0) -> Trials:
    """`scale` multiplies the whole imperfection. Where the last stage reverses the held loads, both have a shape of
    their own, and the worse one is taken."""
    shape = imperfection_of(elastic)
    first_factor = _first_factor(elastic, shape)
    if not (held_shape := shape_for_held_loads(elastic)):
        return _with_each_sign(elastic, shape, first_factor, watch, scale)
    held = _with_each_sign(elastic, held_shape, first_factor, watch, scale)
    if held.interrupted or held.collapse.ending == OUT_OF_TIME:
        return held
    watch.on_rerun("with the imperfection shaped for the last loads")
    last = _with_each_sign(elastic, shape, first_factor, _until_past(held.collapse, watch), scale)
    if not (held.collapse.gave_up or last.collapse.failed):
        return _with_unfinished(held, last, "shaped for the last loads")
    _replay(last.collapse, watch)
    return _with_unfinished(last, held, "shaped for the held loads")


def _with_unfinished(taken: Trials, other: Trials, shaped: str) -> Trials:
    """Adds the other shape's runs that gave up, since they may hide a lower capacity."""
    unfinished = {f"{shaped}, {name}": run for name, run in other.runs.items() if run.gave_up}
    return replace(taken, runs=taken.runs | unfinished)


def _with_each_sign(elastic: Elastic, shape: Shape, first_factor: float, watch: Watch, scale: float) -> Trials:
    def run(signs: str, watch: Watch) -> Collapse:
        return load_in_stages(elastic, scale * shape.with_signs(*SIGNS[signs]), first_factor, watch)

    trials = Trials(shape, {AS_BUILT: run(AS_BUILT, watch)})
    for signs in _signs_that_may_matter(shape, trials.collapse):
        watch.on_rerun(f"with other signs of the imperfection: {signs}")
        trials.runs[signs] = run(signs, _until_past(trials.collapse, watch))
        if trials.runs[signs].ending in (INTERRUPTED, OUT_OF_TIME):
            break
    if trials.worst != AS_BUILT:
        _replay(trials.collapse, watch)
    return trials


def _until_past(worst: Collapse, watch: Watch) -> Watch:
    """For a further run, which nobody follows, and which ends once it has come as far as the worst so far."""
    enough = worst.history.reach.times(1 - PEAK_ERROR) if worst.failed else NEVER
    return Watch(deadline=watch.deadline, enough=min(watch.enough, enough))


def _replay(taken: Collapse, watch: Watch) -> None:
    for record in taken.history.records[1:]:
        watch.on_step(record.row)


def _first_factor(elastic: Elastic, shape: Shape) -> float:
    """Of the growing load: well short of yield and of buckling."""
    girder, critical = elastic.problem.girder, elastic.critical_factors(len(elastic.stresses) - 1)
    factors = [elastic.yield_factor / 2, 0.3 * shape.sway_load, *(0.8 * factor for factor in critical)]
    if girder and girder.loads and girder.held_stages:  # which may have used up most of the strength
        factors.append(0.4 * estimated_collapse(girder) / girder.live.size)
    return min(factors)


def _signs_that_may_matter(shape: Shape, first: Collapse) -> list[str]:
    """A shape or a bow that the case names keeps the sign that it has."""
    girder, mesh = first.history.model.problem.girder, first.history.model.problem.structure.steel
    if not girder or first.gave_up:
        return []
    moved = mesh.local(first.history.top.frame.point_data["displacement_mm"].astype(float))[:, Y]
    swayed, bulged = sway_and_bulge(mesh, moved)
    bow, waves = sway_and_bulge(mesh, shape.sway[:, Y])[0], shape.local[:, Y]
    # A load on a bare web leans on the bow, however little that grows.
    leans = any(isinstance(load, LineLoad) or load in girder.bare_web_loads for load in girder.loads_on_steel)
    # A deck that twists as a whole carries its frames along, and only the sway between them is the bow's.
    whole = _of_the_frames(girder, mesh, swayed)
    sways = _took_part(swayed - whole, bow) or (leans and bow.any())
    together = shape.deck_sway is not None and _took_part(whole, shape.deck_sway[:, Y])
    # A curve leans one way, and so does a deck that its loads twist or that sways as a whole.
    lopsided = together or bool(girder.radius) or any(load.across for each in girder.stages for load in each.forces)
    bulges = _took_part(bulged, waves)
    # A bow tips the web however little it grows, and so gives it a side unless it is small beside the web's own waves.
    tips = bool(np.abs(bow).max() > TOOK_PART * np.abs(waves).max())
    # Under a slab a web may be all in tension, and then it moves only as its waves are pulled flat.
    flattens = bool(girder.slab) and not _took_part(np.maximum(np.abs(waves + bulged) - np.abs(waves), 0), waves)
    one_sided = any(_took_part(bulged[line], waves[line]) for line in _one_sided_stiffeners(girder, mesh))
    has_a_side = sways or (tips and not flattens) or together or bool(girder.radius)
    plates_free, bow_free = girder.imperfection.shape == "unfavourable", girder.imperfection.bow is None
    matters = {
        "plates reversed": plates_free and (one_sided or (bulges and has_a_side)),
        "bow reversed": bow_free and sways and (one_sided or lopsided or (bulges and not plates_free)),
        "all reversed": plates_free and bow_free and sways and (one_sided or (lopsided and bulges)),
    }
    return [signs for signs, may_matter in matters.items() if may_matter]


def _of_the_frames(girder: Girder, mesh: ShellMesh, swayed: Floats) -> Floats:
    """The part of the sway that runs straight from one cross-frame to the next."""
    if not girder.deck:
        return np.zeros_like(swayed)
    one, parts = mesh.one, []
    joints = np.array([one.sets[f"frame-{number + 1}"] for number in range(len(girder.frames_at))])
    for own in swayed.reshape(mesh.girders, -1):
        bottom, top = (np.interp(one.places[:, X], girder.frames_at, own[edge]) for edge in joints.T)
        parts.append((1 - one.heights) * bottom + one.heights * top)
    return np.concatenate(parts)


def _took_part(growth: Floats, imperfection: Floats) -> bool:
    return bool(np.abs(growth).max() > TOOK_PART * np.abs(imperfection).max() > 0)


def _one_sided_stiffeners(girder: Girder, mesh: ShellMesh) -> list[Ints]:
    lines = [f"stiffener-{n}" for n, each in enumerate(girder.stiffeners, 1) if not each.paired]
    lines += [
        f"longitudinal-stiffener-{n}" for n, flat in enumerate(girder.longitudinal_stiffeners, 1) if not flat.paired
    ]
    return [mesh.sets[name] for name in lines]
