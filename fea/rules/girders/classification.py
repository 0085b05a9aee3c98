"""Classes of a cross-section in bending, by three codes and two proposals.

Each check's value is the largest web slenderness that lets the section reach Mp, or None if no web is then in
compression. Its steps hold the slenderness and the class.
"""

from dataclasses import dataclass, replace
from math import exp, inf, sqrt

from fea.case.section import Plate, Section
from fea.rules import aashto
from fea.rules.aashto.flexure import flange_coefficient, noncompact_web_limit
from fea.rules.aashto.section import not_compact
from fea.rules.check import Basis, Check
from fea.rules.eurocode import GENERAL
from fea.rules.eurocode.plates import elastic_web_limit, plastic_web_limits
from fea.rules.remarks import outside
from fea.sections.elastic import ElasticSection, elastic_section
from fea.sections.plastic import PlasticSection, plastic_section

THREE_CLASSES = ("compact", "non-compact", "slender")
EUROCODE_CLASSES = ("class 1", "class 2", "class 3", "class 4")
TONNES_PER_CM2 = 100.0  # MPa, rounded as in AbdElrahman et al.


@dataclass(frozen=True)
class BentSection:
    section: Section
    E: float = 210000.0
    sagging: bool = True
    degree: float = 1.0  # of shear connection

    @property
    def plastic(self) -> PlasticSection:
        return plastic_section(self.section, self.sagging, self.degree)

    @property
    def elastic(self) -> ElasticSection:
        return elastic_section(self.section, self.E, self.sagging)

    @property
    def compression_flange(self) -> Plate:
        return self.section.top_flange if self.sagging else self.section.bottom_flange

    @property
    def slab_in_compression(self) -> bool:
        """The slab then also keeps the flange from buckling."""
        return self.sagging and self.section.slab is not None

    @property
    def web_ratio(self) -> float:
        return self.section.web.width / self.section.web.thickness

    @property
    def alpha(self) -> float:
        """The share of the web in compression at Mp."""
        return self.plastic.Dcp / self.section.web.width

    @property
    def psi(self) -> float:
        """Elastic stress at the web's other edge over that at its compressed one; −∞ if neither is compressed."""
        above, below = self.section.web.width - self.elastic.axis, self.elastic.axis
        compressed, other = (above, below) if self.sagging else (below, above)
        return -other / compressed if compressed > 0 else -inf


def reaches_plastic_moment(classified: Check) -> bool:
    return classified.steps["class"] in ("compact", "class 1", "class 2")


def class_aashto(bent: BentSection) -> Check:
    """By 6.10.6.2.2 under a slab in compression, and otherwise by appendix A6 with Rh = 1."""
    flange, web = bent.compression_flange, bent.section.web
    root = sqrt(aashto.E / flange.fy)
    elastic_ratio, noncompact = 2 * bent.elastic.Dc / web.thickness, noncompact_web_limit(bent.elastic.Dc, web, flange)
    steps: dict[str, float | str] = {"two_Dc_over_tw": elastic_ratio, "non_compact_limit": noncompact}
    if bent.slab_in_compression:
        limit, flange_rank = 3.76 * root, 0
        equation = f"2Dcp/tw ≤ 3.76 √(E/Fyc) = 3.76 √({aashto.E:.0f}/{flange.fy:g})"
    else:
        shape = bent.plastic.moment / bent.elastic.yield_moment
        depths = bent.plastic.Dcp / bent.elastic.Dc if bent.elastic.Dc else 1.0
        limit = min(root / (0.54 * shape - 0.09) ** 2, noncompact * depths)
        equation = (
            "2Dcp/tw ≤ min(√(E/Fyc)/(0.54 Mp/My − 0.09)², λrw Dcp/Dc)"
            f" = min({root:.2f}/(0.54 × {shape:.3f} − 0.09)², {noncompact:.1f} × {depths:.3f})"
        )
        residual = max(min(0.7 * flange.fy, web.fy), 0.5 * flange.fy)
        kc = flange_coefficient(web)
        flange_ratio = flange.width / (2 * flange.thickness)
        flange_rank = _rank((flange_ratio, 0.38 * root), (flange_ratio, 0.95 * sqrt(aashto.E * kc / residual)))
        steps |= {"flange_slenderness": flange_ratio, "flange_class": THREE_CLASSES[flange_rank]}
    slenderness = bent.plastic.web_slenderness
    web_rank = _rank((slenderness, limit), (elastic_ratio, noncompact))
    if barred := not_compact(bent.section) if web_rank == 0 else "":
        web_rank = 1
    source = f"{aashto.EDITION}, {'6.10.6.2.2' if bent.slab_in_compression else 'A6.2 and A6.3.2'}"
    verdict = _Verdict(THREE_CLASSES, web_rank, flange_rank, "2Dcp/tw", slenderness, limit)
    check = verdict.check(source, equation, steps)
    return replace(check, note=f"{THREE_CLASSES[1].capitalize()}: {barred}") if barred and flange_rank < 2 else check


def class_eurocode(bent: BentSection) -> Check:
    """Table 5.2 of EN 1993-1-1, with no allowance for welds."""
    web, flange, alpha, psi = bent.section.web, bent.compression_flange, bent.alpha, bent.psi
    epsilon = sqrt(235 / web.fy)
    (first, second), third = plastic_web_limits(alpha, epsilon), elastic_web_limit(psi, epsilon)
    if alpha > 0.5:
        equation = f"d/tw ≤ 456 ε/(13 α − 1) = 456 × {epsilon:.3f}/(13 × {alpha:.3f} − 1)"
    else:
        equation = f"d/tw ≤ 41.5 ε/α = 41.5 × {epsilon:.3f}/{alpha:.3f}"
    steps: dict[str, float | str] = {"epsilon": epsilon, "alpha": alpha, "psi": psi}
    steps |= {"class_1_limit": first, "class_2_limit": second, "class_3_limit": third}
    flange_rank = 0
    if not bent.slab_in_compression:
        outstand = (flange.width - web.thickness) / (2 * flange.thickness)
        flange_rank = _rank(*((outstand, limit * sqrt(235 / flange.fy)) for limit in (9, 10, 14)))
        steps |= {"flange_slenderness": outstand, "flange_class": EUROCODE_CLASSES[flange_rank]}
    web_rank = _rank(*((bent.web_ratio, limit) for limit in (first, second, third)))
    verdict = _Verdict(EUROCODE_CLASSES, web_rank, flange_rank, "d/tw", bent.web_ratio, second)
    return verdict.check(f"{GENERAL}, table 5.2", equation, steps)


def class_egyptian(bent: BentSection) -> Check:
    """The web alone, by table 1 of AbdElrahman et al. with its misprints mended. Fy is in t/cm²."""
    Fy, alpha, psi = bent.section.web.fy / TONNES_PER_CM2, bent.alpha, bent.psi
    if alpha > 0.5:
        limit = 699 / sqrt(Fy) / (13 * alpha - 1)
        equation = f"d/tw ≤ 699/(√Fy (13 α − 1)) = 699/(√{Fy:g} (13 × {alpha:.3f} − 1))"
    else:
        limit = 63.6 / alpha / sqrt(Fy) if alpha else inf
        equation = f"d/tw ≤ 63.6/(α √Fy) = 63.6/({alpha:.3f} √{Fy:g})"
    noncompact = (222 / (2 + psi) if psi > -1 else 111 * (1 - psi) * sqrt(-psi)) / sqrt(Fy)
    rank = _rank((bent.web_ratio, limit), (bent.web_ratio, noncompact))
    return _Verdict(THREE_CLASSES, rank, 0, "d/tw", bent.web_ratio, limit).check(
        "ECP 205 LRFD, web alone (AbdElrahman et al. 2021, table 1)",
        equation,
        {"alpha": alpha, "psi": psi, "non_compact_limit": noncompact},
    )


def class_gupta(bent: BentSection) -> Check:
    """Eq. 14 of Gupta et al. 2007. Their girders meet it with the fy of the top flange, not with that of the web."""
    fy, slenderness = bent.compression_flange.fy, bent.plastic.web_slenderness
    limit = 4 * sqrt(bent.E / fy)
    check = _Verdict(THREE_CLASSES, _rank((slenderness, limit)), 0, "2Dcp/tw", slenderness, limit).check(
        "Gupta, Okui and Nagai 2006", f"2Dcp/tw ≤ 4.00 √(E/fy) = 4.00 √({bent.E:g}/{fy:g})", {}, "mean"
    )
    return outside(check, "" if bent.slab_in_compression else "The limit is for a slab in compression.")


def class_abdelrahman(bent: BentSection, fc: float) -> Check:
    """Eq. 1 of AbdElrahman et al. 2021, which takes its strengths in t/cm²."""
    fy, alpha = bent.section.web.fy, bent.alpha
    Fy, Fcu = fy / TONNES_PER_CM2, fc / TONNES_PER_CM2
    limit = 350 * exp(-7.15 * alpha) * 5.4 / sqrt(Fy) * (0.2 / Fcu) ** (1 / 8)
    check = _Verdict(THREE_CLASSES, _rank((bent.web_ratio, limit)), 0, "d/tw", bent.web_ratio, limit).check(
        "AbdElrahman, Hussein and Attia 2021, eq. 1",
        "d/tw ≤ 350 exp(−7.15 α) (5.40/√Fy) (0.2/Fcu)^(1/8)"
        f" = 350 exp(−7.15 × {alpha:.3f}) (5.40/√{Fy:g}) (0.2/{Fcu:g})^(1/8)",
        {"alpha": alpha},
        "mean",
    )
    return outside(
        check,
        ""
        if bent.slab_in_compression and bent.degree == 1
        else "The limit is for a fully connected slab in compression.",
        "" if 240 <= fy <= 360 and 20 <= fc <= 40 else "The study covers fy 240 to 360 and fc 20 to 40 MPa.",
    )


def _rank(*tests: tuple[float, float]) -> int:
    """Of the first class whose slenderness is within its limit."""
    return next((i for i, (slenderness, limit) in enumerate(tests) if slenderness <= limit), len(tests))


@dataclass(frozen=True)
class _Verdict:
    classes: tuple[str, ...]
    web_rank: int
    flange_rank: int
    symbol: str
    slenderness: float
    limit: float

    def check(
        self, source: str, equation: str, steps: dict[str, float | str], basis: Basis = "characteristic"
    ) -> Check:
        name, unlimited = self.classes[max(self.web_rank, self.flange_rank)], self.limit == inf
        finite = {key: value for key, value in steps.items() if value not in (inf, -inf)}
        by_flange = " by its flange" if self.flange_rank > self.web_rank else ""
        comparison = f"{self.symbol} = {self.slenderness:.1f}, and Mp allows {self.limit:.1f}"
        return Check(
            value=None if unlimited else self.limit,
            unit="",
            source=source,
            basis=basis,
            note=f"{name.capitalize()}{by_flange}: {'the web is in tension at Mp' if unlimited else comparison}.",
            equation="α = 0, so no limit holds" if unlimited else f"{equation} = {self.limit:.1f}",
            steps={"class": name, "slenderness": self.slenderness, **finite},
        )
