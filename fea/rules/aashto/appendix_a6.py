"""Appendix A6: a section whose web is not slender may pass first yield. Moments are in N mm, and all positive."""

from dataclasses import dataclass
from math import pi, sqrt

from fea.case.section import Plate
from fea.rules.aashto import E
from fea.rules.aashto.flexure import Worked, flange_coefficient, noncompact_web_limit, slender_flange_stress


@dataclass(frozen=True)
class StockySection:
    web: Plate
    compressed: Plate
    stretched: Plate
    Dc: float
    Dcp: float
    Mp: float
    Myc: float
    Myt: float
    Rh: float

    @property
    def Sxc(self) -> float:
        return self.Myc / self.compressed.fy

    def plastified(self, My: float) -> float:
        """Rpc Myc or Rpt Myt (A6.2)."""
        slenderness = 2 * self.Dc / self.web.thickness
        noncompact = noncompact_web_limit(self.Dc, self.web, self.compressed)
        shape = max(self.Mp / (self.Rh * min(self.Myc, self.Myt)), 1.0)
        compact_at_Mp = sqrt(E / self.compressed.fy) / (0.54 * shape - 0.09) ** 2
        if 2 * self.Dcp / self.web.thickness <= compact_at_Mp:
            return self.Mp
        compact = compact_at_Mp * self.Dc / self.Dcp
        return min(self.Mp - (self.Mp - self.Rh * My) * (slenderness - compact) / (noncompact - compact), self.Mp)

    def tension_yielding(self) -> Worked:
        """A6.4."""
        Mnt = self.plastified(self.Myt)
        return Worked(Mnt, f"Mnt = Rpt Myt = {Mnt / self.Myt:.3f} × {self.Myt / 1e6:.1f} = {Mnt / 1e6:.1f} kNm")

    def flange_buckling(self) -> Worked:
        """A6.3.2."""
        flange, plateau = self.compressed, self.plastified(self.Myc)
        slenderness, compact = flange.width / (2 * flange.thickness), 0.38 * sqrt(E / flange.fy)
        if slenderness <= compact:
            numbers = f"{plateau / self.Myc:.3f} × {self.Myc / 1e6:.1f}"
            return Worked(plateau, f"Mnc = Rpc Myc = {numbers} = {plateau / 1e6:.1f} kNm")
        Fyr = max(min(0.7 * flange.fy, self.Rh * self.Myt / self.Sxc, self.web.fy), 0.5 * flange.fy)
        noncompact = 0.95 * sqrt(E * flange_coefficient(self.web) / Fyr)
        if slenderness > noncompact:
            Fnc, equation = slender_flange_stress(flange, self.web, 1.0, Fyr)
            return Worked(Fnc * self.Sxc, f"{equation}; Mnc = Fnc Sxc = {Fnc * self.Sxc / 1e6:.1f} kNm")
        Mnc = min(plateau - (plateau - Fyr * self.Sxc) * (slenderness - compact) / (noncompact - compact), plateau)
        return Worked(
            Mnc,
            f"Mnc = Rpc Myc − (Rpc Myc − Fyr Sxc)(λf − λpf)/(λrf − λpf) = {plateau / 1e6:.1f} − ({plateau / 1e6:.1f}"
            f" − {Fyr * self.Sxc / 1e6:.1f})({slenderness:.2f} − {compact:.2f})/({noncompact:.2f} − {compact:.2f})"
            f" = {Mnc / 1e6:.1f} kNm",
        )

    def lateral_buckling(self, Lb: float, rt: float, Cb: float, J: float) -> Worked:
        """A6.3.3, for a welded girder."""
        Fyc, plateau = self.compressed.fy, self.plastified(self.Myc)
        Fyr, h = 0.5 * Fyc, self.web.width + (self.compressed.thickness + self.stretched.thickness) / 2
        torsion = J / (self.Sxc * h)
        Lp = 1.1 * rt * sqrt(E / Fyc)
        Lr = 1.95 * rt * E / Fyr * sqrt(torsion + sqrt(torsion**2 + 6.76 * (Fyr / E) ** 2))
        if Lb <= Lp:
            return Worked(plateau, f"Lb = {Lb:.0f} ≤ Lp = {Lp:.0f}; Mnc = Rpc Myc = {plateau / 1e6:.1f} kNm")
        if Lb <= Lr:
            Mnc = Cb * (plateau - (plateau - Fyr * self.Sxc) * (Lb - Lp) / (Lr - Lp))
            equation = (
                f"Cb [Rpc Myc − (Rpc Myc − Fyr Sxc)(Lb − Lp)/(Lr − Lp)] = {Cb:.3f} × [{plateau / 1e6:.1f} −"
                f" ({plateau / 1e6:.1f} − {Fyr * self.Sxc / 1e6:.1f})({Lb:.0f} − {Lp:.0f})/({Lr:.0f} − {Lp:.0f})]"
            )
        else:
            Mnc = Cb * pi**2 * E / (Lb / rt) ** 2 * sqrt(1 + 0.078 * torsion * (Lb / rt) ** 2) * self.Sxc
            equation = (
                f"Cb π² E Sxc/(Lb/rt)² √(1 + 0.078 J/(Sxc h) (Lb/rt)²) = {Cb:.3f} × π² × {E:.0f} × {self.Sxc:.4g}"
                f"/{Lb / rt:.1f}² × √(1 + 0.078 × {torsion:.3g} × {Lb / rt:.1f}²)"
            )
        capped = f"Mnc = {equation} = {Mnc / 1e6:.1f} kNm, and at most Rpc Myc = {plateau / 1e6:.1f}"
        return Worked(min(Mnc, plateau), capped)
