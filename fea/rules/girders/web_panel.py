"""A web panel between two transverse stiffeners, as the shear rules see it. Units are N and mm."""

from dataclasses import dataclass
from functools import cached_property
from math import sqrt

from fea.case.section import Plate, Section
from fea.materials.elasticity import euler_stress


@dataclass(frozen=True)
class WebPanel:
    section: Section
    length: float
    E: float = 210000.0
    nu: float = 0.3
    at_end: bool = False  # no panel beyond it anchors its tension field
    rigid_end_post: bool = True  # matters only at an end
    fixed_edges: bool = False  # clamped instead of simply supported, as in Nascimento's table 7

    @property
    def web(self) -> Plate:
        return self.section.web

    @property
    def depth(self) -> float:
        return self.section.web.width

    @property
    def aspect_ratio(self) -> float:
        return self.length / self.depth

    @property
    def anchored(self) -> bool:
        return self.rigid_end_post or not self.at_end

    @property
    def weaker_flange(self) -> Plate:
        """That with the smaller axial resistance."""
        return min(self.section.top_flange, self.section.bottom_flange, key=lambda flange: flange.area * flange.fy)

    @property
    def buckling_coefficient(self) -> float:
        long_plate, end_effect = (8.98, 5.6) if self.fixed_edges else (5.34, 4.0)
        if self.aspect_ratio < 1:
            long_plate, end_effect = end_effect, long_plate
        return long_plate + end_effect / self.aspect_ratio**2

    @property
    def tau_y(self) -> float:
        return self.web.fy / sqrt(3)

    @cached_property
    def tau_cr(self) -> float:
        """Elastic, so it may exceed `tau_y`."""
        return self.buckling_coefficient * euler_stress(self.depth, self.web.thickness, self.E, self.nu)

    @property
    def slenderness(self) -> float:
        return sqrt(self.tau_y / self.tau_cr)

    @property
    def plastic_shear(self) -> float:
        return self.tau_y * self.web.area

    def steps(self) -> dict[str, float | str]:
        """The values that every shear rule starts from."""
        return {
            "aspect_ratio": self.aspect_ratio,
            "k_tau": self.buckling_coefficient,
            "tau_cr_MPa": self.tau_cr,
            "tau_y_MPa": self.tau_y,
            "lambda_w": self.slenderness,
        }
