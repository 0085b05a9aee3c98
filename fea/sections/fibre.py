"""Moment against curvature of a cross-section, from thin fibres with the analysis's own stress-strain curves.

Plane sections stay plane, nothing buckles or slips, concrete carries no tension, and fibres do not unload.
Units are N and mm.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq, minimize_scalar

from fea.case.schema import SteelTable
from fea.case.section import Section, Slab
from fea.materials.curves import Curve, concrete_curves, steel_curve
from fea.sections.plastic import plastic_section
from fea.sections.strips import Strip, bar_strips, slab_strip, steel_strips

Array = NDArray[np.float64]

FIBRES = {"bottom_flange": 8, "web": 200, "top_flange": 8, "slab": 60, "bars": 2}
FIRST_STRAIN = 2e-4  # of the compressed face
GROWTH = 1.05  # of that strain in each step
CLEAR_FALL = 0.97  # of the peak moment
NO_LIMIT = 1.0  # a steel strain that no girder reaches


@dataclass(frozen=True)
class MomentCurvature:
    curvatures: tuple[float, ...]
    moments: tuple[float, ...]  # positive in hogging too
    peak_moment: float
    peak_curvature: float
    limited_by: str  # "peak", "steel strain" or "concrete strain"


class _Fibres(NamedTuple):
    """Those of one strip, with its law: stress against total strain, tension positive."""

    heights: Array
    area: float
    strains: Array
    stresses: Array


def moment_curvature(
    section: Section,
    steel: SteelTable,
    *,
    sagging: bool = True,
    strain_limit: float = 0.05,
    concrete_strain_limit: float = 0.0,
) -> MomentCurvature:
    """Bends the section until its moment has clearly fallen or a strain reaches its limit; a limit of 0 is off.

    `strain_limit` is on the plastic strain at the middle of a flange, and the other on the slab's top face.
    """
    bent = _BentSection(section, steel, sagging, strain_limit or NO_LIMIT, concrete_strain_limit or NO_LIMIT)
    # The strain of the compressed face leads, since a crushing slab gives several states at one curvature.
    strains, states = [0.0], [_State(0.0, 0.0, 0.0, "")]
    while not states[-1].at_limit and states[-1].moment >= CLEAR_FALL * max(state.moment for state in states):
        strain = max(GROWTH * strains[-1], FIRST_STRAIN)
        state = bent.state(strain)
        if state.at_limit:
            strain = brentq(lambda e: bent.state(e).limit_used - 1, strains[-1] or 1e-9, strain)
            state = bent.state(strain)
        strains.append(strain)
        states.append(state)

    best = max(range(len(states)), key=lambda i: states[i].moment)
    passed = best < len(states) - 1
    if passed:
        bounds, tolerance = (strains[best - 1], strains[best + 1]), 1e-4 * strains[best]
        crest = minimize_scalar(lambda e: -bent.state(e).moment, bounds=bounds, options={"xatol": tolerance})
        states[best] = max(states[best], bent.state(crest.x), key=lambda state: state.moment)
    return MomentCurvature(
        curvatures=tuple(state.curvature for state in states),
        moments=tuple(state.moment for state in states),
        peak_moment=states[best].moment,
        peak_curvature=states[best].curvature,
        limited_by="peak" if passed else states[best].limit,
    )


class _State(NamedTuple):
    curvature: float
    moment: float
    limit_used: float  # the largest share of a strain limit
    limit: str

    @property
    def at_limit(self) -> bool:
        return self.limit_used > 1 - 1e-6


class _BentSection:
    def __init__(
        self, section: Section, steel: SteelTable, sagging: bool, strain_limit: float, concrete_strain_limit: float
    ) -> None:
        self.sign = 1.0 if sagging else -1.0
        self.fibres: list[_Fibres] = []
        self.limits: list[tuple[float, float, str]] = []  # height, strain with its sign, and name
        for strip in steel_strips(section):
            plate = getattr(section, strip.part)
            curve = steel_curve(steel.hardening, plate.fy, steel.E, plate.fu)
            self.fibres.append(_fibres(strip, *_steel_law(curve, steel.E)))
            limit = strain_limit + float(np.interp(strain_limit, *curve)) / steel.E
            if strip.part != "web":
                self.limits += [(strip.middle, limit, "steel strain"), (strip.middle, -limit, "steel strain")]
        self.fibres += [_fibres(s, *_steel_law(Curve((0.0,), (s.tension,)), steel.E)) for s in bar_strips(section)]
        if section.slab:
            slab = slab_strip(section, section.slab, section.slab.fc)
            self.fibres.append(_fibres(slab, *_concrete_law(section.slab)))
            self.limits.append((slab.top, -concrete_strain_limit, "concrete strain"))
        underside = -section.bottom_flange.thickness
        self.depth = plastic_section(section).Dt
        self.face = underside + self.depth if sagging else underside

    def state(self, face_strain: float) -> _State:
        """In equilibrium with this compressive strain on the compressed face."""

        def strain(z: ArrayLike, curvature: float) -> Array:
            return self.sign * curvature * (self.face - np.asarray(z)) - face_strain

        def forces(curvature: float) -> list[Array]:
            return [f.area * np.interp(strain(f.heights, curvature), f.strains, f.stresses) for f in self.fibres]

        axis_depth = brentq(lambda c: np.concatenate(forces(face_strain / c)).sum(), 1e-9 * self.depth, self.depth)
        curvature = face_strain / axis_depth
        moment = -self.sign * sum(force @ f.heights for force, f in zip(forces(curvature), self.fibres, strict=True))
        used, name = max((float(strain(z, curvature) / limit), name) for z, limit, name in self.limits)
        return _State(curvature, float(moment), used, name)


def _fibres(strip: Strip, strains: Array, stresses: Array) -> _Fibres:
    count = FIBRES[strip.part]
    heights = strip.bottom + (strip.top - strip.bottom) * (np.arange(count) + 0.5) / count
    return _Fibres(heights, strip.area / count, strains, stresses)


def _steel_law(curve: Curve, E: float) -> tuple[Array, Array]:
    stresses = np.array(curve.stresses)
    strains = np.array(curve.plastic_strains) + stresses / E
    return np.concatenate([-strains[::-1], strains]), np.concatenate([-stresses[::-1], stresses])


def _concrete_law(slab: Slab) -> tuple[Array, Array]:
    band = slab.mesh_size if slab.softening == "element_length" and slab.mesh_size else slab.crushing_length
    rising, falling = concrete_curves(slab.fc, slab.Ec, band)
    stresses = np.array([0.0, *rising.stresses, *falling.stresses[1:]])
    plastic = np.array(
        [0.0, *rising.plastic_strains, *(rising.plastic_strains[-1] + np.array(falling.plastic_strains[1:]))]
    )
    # A long band would snap back; under a growing strain that is a sudden drop.
    strains = np.maximum.accumulate(plastic + stresses / slab.Ec)
    return -strains[::-1], -stresses[::-1]
