"""Joins a slab to the top flange: by stiff ties, or by studs and contact. The two meshes need not match.

Places are on one girder, across from its web. A deck's links are those of each girder in turn.
"""

from dataclasses import dataclass

import numpy as np

from fea.analysis.model.reinforcement import over_the_flange, tributary
from fea.arrays import Floats, Ints
from fea.case.deck import stretch
from fea.case.girder import SAME_PLACE, Girder
from fea.case.section import Slab, Studs, round_area
from fea.elements import quad9
from fea.elements.brick import trilinear
from fea.elements.element import Pose
from fea.elements.link import NO_CURVE, Links, LinkShape
from fea.elements.shell import Shells
from fea.materials.curves import Curve
from fea.materials.springs import CONTACT, ELASTIC, STUD, pull_out_strength, stud_curve
from fea.mesh.parts import Part
from fea.mesh.shells import ShellMesh
from fea.mesh.slab import SlabMesh, interval_of

ALONG, ACROSS, NORMAL = range(3)
# Ties are as stiff as a layer of concrete this share of the slab thick; contact is ten times softer, to chatter less.
TIE_LAYER = 0.02


@dataclass(frozen=True)
class Interface:
    girder: Girder
    slab: Slab
    steel: ShellMesh
    mesh: SlabMesh
    shells: Shells
    pose: Pose

    def ties(self) -> list[Links]:
        """The slab's underside nodes follow the flange. The flange's own nodes follow the slab up and down only,
        which stops it buckling between them; tied along the span as well, two unlike meshes would lock."""
        places, areas = self._under_slab_nodes()
        stiffness = np.outer(areas * self.slab.Ec / (TIE_LAYER * self.slab.thickness), np.ones(3))
        places_on_flange, softer = self._bearing(*self._at_flange_nodes())
        return [
            self._links(places, (ALONG, ACROSS, NORMAL), ELASTIC, stiffness),
            self._links(places_on_flange, (NORMAL,), ELASTIC, softer / 10),
        ]

    def contact(self) -> Links:
        places, areas = (
            np.concatenate(pair) for pair in zip(self._under_slab_nodes(), self._at_flange_nodes(), strict=True)
        )
        places, stiffness = self._bearing(places, areas / 2)
        return self._links(places, (NORMAL,), CONTACT, stiffness)

    def studs(self, studs: Studs) -> Links:
        """Each acts at its foot. Its shank, which takes the force up into the slab, is among the slab's bars."""
        places = stud_places(self.girder, studs)
        embedment = studs.height - min(studs.diameter / 2, studs.height / 4)  # a head is about half a diameter thick
        in_slab = embedment - self.slab.haunch  # a haunch is too narrow for a cone
        cones = [
            pull_out_strength(self.slab.fc, in_slab, room, studs.per_row, studs.gauge)
            for room in _room(self.girder, studs, in_slab)
        ]
        shear_stiffness, curve = stud_curve(studs.strength, studs.stiffness)
        area = round_area(studs.diameter)
        stiffness = np.tile(
            [shear_stiffness, shear_stiffness, self.girder.steel.E * area / embedment], (len(places), 1)
        )
        limits = np.tile(np.minimum(np.repeat(cones, studs.per_row), area * studs.fu), self.girder.count)
        return self._links(places, (ALONG, ACROSS, NORMAL), STUD, stiffness, limits, curve)

    def _links(
        self,
        places: Floats,
        gaps: tuple[int, ...],
        law: int,
        stiffness: Floats,
        limits: Floats | float = 0.0,
        curve: Curve = NO_CURVE,
    ) -> Links:
        shapes = (self._shape(places, gaps, index) for index in range(self.girder.count))
        shape = LinkShape(*map(np.concatenate, zip(*shapes, strict=True)))
        return Links(self.pose, shape, law, np.tile(stiffness, (self.girder.count, 1)), limits, curve)

    def _bearing(self, places: Floats, areas: Floats) -> tuple[Floats, Floats]:
        return places, (areas * self.slab.Ec / (10 * TIE_LAYER * self.slab.thickness))[:, None]

    def _half_widths(self, x: Floats) -> Floats:
        return np.array([min(self.girder.section_at(at).top_flange.width, self._concrete_width) / 2 for at in x])

    @property
    def _concrete_width(self) -> float:
        """That a flange can bear on."""
        return self.slab.haunch_width if self.slab.haunch else self.slab.width

    def _under_slab_nodes(self) -> tuple[Floats, Floats]:
        """Places (point, 2) on the flange, and the areas that they stand for."""
        x, y = self.mesh.stations.x, self.mesh.stations.y - self.girder.offsets[0]  # they lie alike over each flange
        half = self._half_widths(x)[:, None]
        on_flange = over_the_flange(y, half, self.slab)
        places = np.stack(np.broadcast_arrays(x[:, None], np.clip(y, -half, half)), axis=-1)
        areas = tributary(x)[:, None] * 2 * half / on_flange.sum(axis=1, keepdims=True) * on_flange
        return places[on_flange], areas[on_flange]

    def _at_flange_nodes(self) -> tuple[Floats, Floats]:
        steel = self.steel.one
        flange = np.flatnonzero(steel.parts == Part.TOP_FLANGE)
        quads = steel.quads[flange]
        areas = np.bincount(quads.ravel(), np.repeat(self.shells.data.areas[flange].sum(axis=1) / 9, 9))
        nodes = np.unique(quads)
        nodes = nodes[np.abs(steel.points[nodes, 1]) <= self._concrete_width / 2 + SAME_PLACE]
        return steel.points[nodes, :2], areas[nodes]

    def _shape(self, places: Floats, gaps: tuple[int, ...], index: int) -> LinkShape:
        """Gaps from the flange's top to the slab above, in axes that turn with the flange.

        The vectors are the flange element's nodes, four of the slab's underside, and the element's directors. A gap
        along the normal alone needs only the nearest of those, which makes its matrix under half as large.
        """
        elements, shapes = self._on_flange(places)
        elements, web = elements + index * len(self.steel.one.quads), self.girder.offsets[index]
        shapes[:, 1 + ALONG] /= stretch(web, self.girder.radius)
        underside = self.mesh.stations.z[0]
        foot = np.column_stack([places[:, 0], web + places[:, 1], np.full(len(places), underside)])
        cells = self.mesh.cells_of(foot)
        on_slab = trilinear(self.mesh.natural(cells, foot))[:, :4]
        quads = self.steel.quads[elements]
        nodes, directors = np.hstack([quads, self.mesh.corners(cells)[:, :4]]), self.shells.data.directors[elements]
        if gaps == (NORMAL,):
            nearest = np.arange(len(places))[:, None], shapes[:, :1].argmax(axis=2)
            arms = np.hstack([-shapes[:, 0], on_slab, np.zeros((len(places), 1))])[:, None]
            axes = np.zeros_like(arms)
            axes[..., -1] = 1
            return LinkShape(nodes, quads[nearest], directors[nearest], axes, arms)
        arm = np.hstack([-shapes[:, 0], on_slab, (self.girder.depth - underside) * shapes[:, 0]])
        arms = np.repeat(arm[:, None], len(gaps), axis=1)
        axes = np.zeros_like(arms)
        for i, gap in enumerate(gaps):
            if gap == NORMAL:
                axes[:, i, -9:] = shapes[:, 0]
            else:
                axes[:, i, :9] = shapes[:, 1 + gap]
        return LinkShape(nodes, quads, directors, axes, arms)

    def _on_flange(self, places: Floats) -> tuple[Ints, Floats]:
        """The element under each place, and its shape functions there with their derivatives by x and y."""
        steel = self.steel.one
        flange = np.flatnonzero(steel.parts == Part.TOP_FLANGE)
        corners = steel.points[steel.quads[flange, :4], :2]
        centres, (x, y) = corners.mean(axis=1), (np.unique(corners[..., axis].round(3)) for axis in range(2))
        table = np.full((len(x), len(y)), -1)
        table[interval_of(x, centres[:, 0]), interval_of(y, centres[:, 1])] = np.arange(len(flange))
        # A place on an edge belongs to the element nearer the web, and at a step in width to the wider flange.
        across = interval_of(y, places[:, 1] * (1 - 1e-3))
        found = np.maximum(*(table[interval_of(x, places[:, 0] + nudge), across] for nudge in (-0.01, 0.01)))
        to_natural = np.linalg.inv(quad9.NODES[:4].T @ corners[found] / 4)
        shapes = quad9.without_hourglass(np.einsum("pi,pij->pj", places - centres[found], to_natural))
        shapes[:, 1:] = to_natural @ shapes[:, 1:]
        return flange[found], shapes


def _room(girder: Girder, studs: Studs, embedment: float) -> Floats:
    """The length of slab that each row's cones have to themselves. A cone reaches 1.5 embedments each way."""
    if not studs.at:
        return np.full(len(girder.stud_rows), studs.spacing)
    edges = [girder.start, *(np.add(studs.at[:-1], studs.at[1:]) / 2), girder.end]
    return np.minimum(np.subtract(studs.at, edges[:-1]), 1.5 * embedment) + np.minimum(
        np.subtract(edges[1:], studs.at), 1.5 * embedment
    )


def stud_places(girder: Girder, studs: Studs) -> Floats:
    """(stud, 2), row by row."""
    x = np.clip(girder.stud_rows, girder.start, girder.end)
    y = studs.gauge * (np.arange(studs.per_row) - (studs.per_row - 1) / 2)
    half = np.array([[girder.section_at(at).top_flange.width / 2] for at in x])
    return np.stack(np.broadcast_arrays(x[:, None], np.clip(y, -half, half)), axis=-1).reshape(-1, 2)
