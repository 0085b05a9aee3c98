"""An Abaqus-style input deck: nodes, elements, sections and materials here; supports and steps in `deck_steps`."""

from collections.abc import Iterator
from importlib.metadata import version

import numpy as np

from fea.analysis.formats.cards import Lines, comment, node_set, row
from fea.analysis.formats.deck_steps import supports_and_steps
from fea.analysis.formats.sets import ShellSet, shell_sets
from fea.analysis.model.cross_frames import members_by_length
from fea.analysis.problem import Problem
from fea.arrays import Floats, Ints
from fea.case.deck import CrossFrames
from fea.case.girder import SAME_PLACE, Girder
from fea.case.schema import SteelTable
from fea.case.section import Slab
from fea.materials import concrete
from fea.materials.curves import Curve, steel_curve
from fea.mesh.parts import Part
from fea.mesh.slab import SlabMesh

SAMPLED_STRAINS = (0.02, 0.05, 0.1, 0.2, 0.4)  # a straight engineering curve is a bent true one


def inp_text(problem: Problem, imperfection: Floats) -> str:
    girder, slab, sets = problem.girder, problem.structure.slab, shell_sets(problem.structure.steel)
    lines = [*_heading(problem), *_nodes(problem, imperfection)]
    for shells in sets:
        lines += _shells(shells, problem.structure.steel.quads, problem.case.steel, elastic=bool(slab))
    tied = np.zeros(0, dtype=np.int64)
    if girder and girder.slab and slab:
        tied = _nodes_on_flange(girder, slab)
        lines += _slab(girder.slab, slab, first_element=len(problem.structure.steel.quads))
        lines += _tie(girder, sets, tied)
    if girder and girder.deck:
        lines += _cross_frames(problem, girder.deck.frames)
    return "\n".join([*lines, *supports_and_steps(problem, tied), ""])


def omissions(problem: Problem) -> Iterator[str]:
    """What the analysis has, and the deck has not."""
    girder = problem.girder
    if girder and girder.slab:
        yield (
            "The deck's concrete neither cracks nor crushes, so its step is linear and its steel's plasticity is "
            "commented out. It gives the uncracked stiffness, and no capacity."
        )
        yield "The deck leaves out the slab's reinforcement."
        if girder.studs:
            yield "The deck leaves out the studs, and ties the slab to the flange with no slip and no uplift."
        if girder.loads and girder.unshored:
            done = "leaves out" if girder.live.slab_set else "puts on the composite section"
            yield f"The deck's slab has set from the start, so it {done} the loads of the steel stage."
        elif girder.held_stages and not girder.loads:
            yield "The deck leaves out the self-weight" + (" and unshored construction." if girder.unshored else ".")
    if girder and girder.deck:
        yield (
            "The deck's cross-frames are springs that yield and buckle as ours do, but retrace their curves when "
            "they unload."
        )
    if problem.case.imperfection.residual_stress:
        yield "The deck leaves out the residual stresses."


def _heading(problem: Problem) -> Lines:
    yield from ("*HEADING", f"Written by girder-fea {version('girder-fea')}")
    yield from comment(problem.case.title)
    yield from comment("Units are N, mm and MPa. x runs along the girder, y sideways and z up.")
    if radius := problem.structure.steel.plan.radius:
        yield from comment(f"That holds at the first support. The girder curves about x = 0, y = {-radius:g}.")
    yield from comment("The nodes include the imperfection. The run stops neither at a peak nor at a strain limit.")
    for omission in omissions(problem):
        yield from comment(f"NOT CARRIED OVER: {omission}")


def _nodes(problem: Problem, imperfection: Floats) -> Lines:
    """All but the shells' centres, which an eight-node shell lacks."""
    points = problem.structure.points[: problem.structure.visible_nodes].copy()
    points[: len(imperfection)] += imperfection
    points = problem.structure.steel.plan.to_space(points)
    yield "*NODE, NSET=ALL_NODES"
    for node in np.setdiff1d(np.arange(len(points)), problem.structure.steel.quads[:, 8]):
        yield row(node + 1, *points[node].round(8))


def _shells(shells: ShellSet, quads: Ints, steel: SteelTable, elastic: bool) -> Lines:
    name, plate = shells.name.upper(), shells.plate
    yield f"*ELEMENT, TYPE=S8R, ELSET={name}"
    for element in shells.elements:
        yield row(element + 1, *quads[element, :8] + 1)
    yield from (f"*MATERIAL, NAME=STEEL_{name}", "*ELASTIC", row(steel.E, steel.nu))
    curve = true_curve(steel_curve(steel.hardening, plate.fy, steel.E, plate.fu), steel.E)
    for line in ("*PLASTIC", *(row(*point) for point in curve)):
        yield f"** {line}" if elastic else line
    # OFFSET runs from the mid-surface to the nodes, in thicknesses; ours runs the other way.
    yield f"*SHELL SECTION, ELSET={name}, MATERIAL=STEEL_{name}, OFFSET={0 - shells.offset / plate.thickness:g}"
    yield row(plate.thickness)


def true_curve(curve: Curve, E: float) -> Floats:
    """(point, 2): true stress and logarithmic plastic strain, from an engineering curve in tension."""
    plastic = np.union1d(curve.plastic_strains, [at for at in SAMPLED_STRAINS if at < curve.plastic_strains[-1]])
    stress = np.interp(plastic, curve.plastic_strains, curve.stresses)
    return np.column_stack([stress * (1 + plastic + stress / E), np.log1p(plastic / (1 + stress / E))])


def _slab(slab: Slab, mesh: SlabMesh, first_element: int) -> Lines:
    yield "*ELEMENT, TYPE=C3D8I, ELSET=SLAB"
    for element, nodes in enumerate(mesh.bricks, first_element):
        yield row(element + 1, *nodes + 1)
    yield from comment(f"Elastic only. The concrete has fc = {slab.fc:g} and ft = {slab.ft:g}.")
    yield from ("*MATERIAL, NAME=CONCRETE", "*ELASTIC", row(slab.Ec, concrete.POISSON))
    yield "*SOLID SECTION, ELSET=SLAB, MATERIAL=CONCRETE"


def _nodes_on_flange(girder: Girder, mesh: SlabMesh) -> Ints:
    half_widths = np.array([[girder.section_at(x).top_flange.width / 2] for x in mesh.stations.x])
    from_a_web, lowest = np.abs(mesh.stations.y[:, None] - girder.offsets).min(axis=1), mesh.grid[:, :, 0]
    return lowest[(from_a_web < half_widths + SAME_PLACE) & (lowest >= 0)]


def _cross_frames(problem: Problem, frames: CrossFrames) -> Lines:
    """A spring's force against its extension, from far past buckling to far past yield."""
    structure, E, squash = problem.structure, problem.case.steel.E, frames.area * frames.fy
    first = len(structure.steel.quads) + (len(structure.slab.bricks) if structure.slab else 0)
    for number, (length, members, nodes, buckled) in enumerate(members_by_length(structure, frames, E), start=1):
        yield f"*ELEMENT, TYPE=SPRINGA, ELSET=CROSS_FRAMES_{number}"
        yield from (row(first + member + 1, *ends + 1) for member, ends in zip(members, nodes, strict=True))
        forces = np.append(-np.array(buckled.stresses[::-1]), [squash, squash])
        lasting = np.append(-np.array(buckled.plastic_strains[::-1]), [0, length])
        yield from (f"*SPRING, ELSET=CROSS_FRAMES_{number}, NONLINEAR", "")
        extensions = lasting + forces * length / (E * frames.area)
        yield from (f"{force:.8e}, {extension:.8e}" for force, extension in zip(forces, extensions, strict=True))


def _tie(girder: Girder, sets: list[ShellSet], nodes: Ints) -> Lines:
    yield from node_set("slab_underside", nodes)
    yield from ("*SURFACE, NAME=UNDER_SLAB, TYPE=NODE", "SLAB_UNDERSIDE", "*SURFACE, NAME=ON_FLANGE, TYPE=ELEMENT")
    yield from (f"{name}, SPOS" for shells in sets if (name := shells.name.upper()).startswith(Part.TOP_FLANGE.name))
    thickest = max(segment.section.top_flange.thickness for segment in girder.segments)
    yield from (f"*TIE, NAME=CONNECTION, POSITION TOLERANCE={thickest:g}, ADJUST=NO", "UNDER_SLAB, ON_FLANGE")
