"""The ultimate limits and details of the Spanish recommendations RPX-95 (Rui-Wamba et al., IABSE 1997, section 3.3)."""

from math import pi, sqrt
from typing import Annotated, Literal

from fea.case.kinds import (
    Area,
    Count,
    Force,
    Length,
    Modulus,
    Moment,
    NonNegative,
    PartialFactor,
    Share,
    ShearFlow,
    Strength,
    unit,
)
from fea.materials.elasticity import euler_stress
from fea.rules.check import Check
from fea.rules.girders.rpx_service import SOURCE
from fea.rules.keys import refuse, require, rule
from fea.rules.scope import Scope, against, basis_of, verdict

Torque = Annotated[NonNegative, unit("kNm")]
CRUSHING_STRAIN = 0.0035
YIELD_STRAINS = {
    "elastic": {"tension": 4.0, "compression": 1.0},
    "elastic_plastic": {"tension": 4.0, "compression": 1.2},
}


@rule
def rpx_strain_limit(
    *,
    method: Literal["plastic", "elastic", "elastic_plastic"],
    fibre: Literal["steel_tension", "steel_compression", "concrete"],
    fy: Strength | None = None,
    E: Modulus = 210000.0,
    strain: NonNegative | None = None,
) -> Check:
    """Largest strain at a section's ultimate moment.

    Range: the plastic method is for compact sections, and sets no limit on steel. The other two take concrete's limit
    from its stress-strain diagram, which the paper does not give. Neither case has a value.

    Keys:
        method: the method of section analysis
        fibre: the fibre
        fy: the steel's yield strength
        E: the steel's modulus
        strain: the fibre's strain, to set against the limit
    """
    source = f"{SOURCE}, 3.3.1"
    if (method == "plastic") != (fibre == "concrete"):
        why = "The plastic method sets no limit on steel." if method == "plastic" else "Take it from the σ-ε diagram."
        return Check(None, "", source, applies=False, note=why, basis="design")
    if fibre == "concrete":
        limit, equation = CRUSHING_STRAIN, "εc = 0.0035"
    else:
        (fy,) = require("for steel", fy=fy)
        multiple = YIELD_STRAINS[method][fibre.removeprefix("steel_")]
        limit, equation = multiple * fy / E, f"{multiple:g} fy/E = {multiple:g} × {fy:g}/{E:g}"
    steps = {"per_mille": 1e3 * limit, **against(limit, strain)}
    return Check(limit, "", source, basis="design", equation=equation, steps=steps)


@rule
def rpx_stiffened_plate(
    *,
    n: Count,
    b_L: Length,
    t_f: Length,
    A_Lr: Area,
    fy: Strength,
    chi: Share,
    psi_ult: Share,
    psi_el: Share | None = None,
    rho: Share | None = None,
    E: Modulus = 210000.0,
    gamma_a: PartialFactor = 1.0,
) -> Check:
    """Largest compression that the stiffened flange of a box girder carries.

    Range: equal stiffeners at most 60 plate thicknesses apart, and ψel ≤ ψult ≤ 2 ψel.

    The paper gives neither χ, ψ nor the stiffener's reduced area, so they are keys. Nor does it give ρ(λp): unless
    `rho` is given, Winter's curve (λp − 0.22)/λp² is assumed, with a buckling coefficient of 4.

    Keys:
        n: the number of longitudinal stiffeners
        b_L: their spacing
        t_f: the plate's thickness
        A_Lr: one stiffener's area, already reduced for buckling; the rule reduces it no further
        fy: the yield strength
        chi: the buckling factor χ of a stiffener as a strut
        psi_ult: the shear lag factor at the ultimate limit state
        psi_el: the elastic shear lag factor, to check the range
        rho: the share of the plate that stays effective between stiffeners
        E: the steel's modulus
        gamma_a: the partial factor on steel
    """
    scope = Scope()
    scope.within("b_L/t_f", b_L / t_f, high=60)
    if psi_el is not None:
        scope.within("psi_ult", psi_ult, psi_el, 2 * psi_el)
    slenderness = sqrt(chi * fy / (4 * euler_stress(b_L, t_f, E)))
    if rho is None:
        rho = min((slenderness - 0.22) / slenderness**2, 1.0) if slenderness > 0.673 else 1.0
        scope.remark("ρ is assumed to follow Winter's curve.")
    width = psi_ult * rho * b_L * (n * chi + 1)
    return Check(
        value=(width * t_f + n * A_Lr) * fy / gamma_a / 1e3,
        unit="kN",
        source=f"{SOURCE}, 3.3.2",
        applies=scope.applies,
        note=scope.note,
        basis=basis_of(gamma_a),
        equation="N = (br tf + n ALr) fy/γa, with br = ψult ρ bL (n χ + 1);"
        f" N = ({width:.5g} × {t_f:g} + {n} × {A_Lr:g}) × {fy:g}/{gamma_a:g} N",
        steps={"lambda_p": slenderness, "rho": rho, "b_r_mm": width},
    )


def _left_by_torsion(value: float, unit: str, equation: str, torsion_share: float) -> Check:
    scope = Scope()
    scope.require(torsion_share <= 1, "torsion alone exceeds the section's resistance")
    steps: dict[str, float | str] = {"torsion_share": torsion_share}
    return Check(value, unit, f"{SOURCE}, 3.3.3", scope.applies, scope.note, "design", equation, steps)


@rule
def rpx_torsion_moment(*, M_Rd: Moment, T: Torque, A_phi: Area, R_min: ShearFlow) -> Check:
    """Bending resistance of a box girder that also carries torsion.

    Range: a closed section, with the torsion below its resistance 2 Aφ Rmin.

    Keys:
        M_Rd: the design bending resistance without torsion
        T: the design torsion
        A_phi: the area that the box's walls enclose
        R_min: the design shear resistance of the weaker of the stiffened plate and the slab, for each length
    """
    share = 1e6 * T / (2 * A_phi * R_min)
    equation = f"MRd √(1 − (T/(2 Aφ Rmin))²) = {M_Rd:g} × √(1 − {share:.4g}²)"
    return _left_by_torsion(M_Rd * sqrt(max(1 - share**2, 0.0)), "kNm", equation, share)


@rule
def rpx_torsion_shear(*, V_Rd: Force, T: Torque, A_phi: Area, h: Length) -> Check:
    """Shear resistance of a box girder that also carries torsion.

    Range: a closed section with two webs, each of which torsion loads by T h/(2 Aφ).

    Keys:
        V_Rd: the design shear resistance of both webs together, without torsion
        T: the design torsion
        A_phi: the area that the box's walls enclose
        h: the webs' height
    """
    share = 1e3 * T * h / (A_phi * V_Rd)
    equation = f"VRd (1 − T h/(Aφ VRd)) = {V_Rd:g} × (1 − {share:.4g})"
    return _left_by_torsion(V_Rd * max(1 - share, 0.0), "kN", equation, share)


def _proportions(equation: str, **ratio_and_limit: tuple[float, float]) -> Check:
    utilisation = max(ratio / limit for ratio, limit in ratio_and_limit.values())
    numbers = ", ".join(f"{ratio:.4g}/{limit:g}" for ratio, limit in ratio_and_limit.values())
    return Check(
        value=utilisation,
        unit="",
        source=f"{SOURCE}, 3.3.4",
        basis="design",
        equation=f"{equation} = {numbers if len(ratio_and_limit) == 1 else f'max({numbers})'}",
        steps={**{name: ratio for name, (ratio, _) in ratio_and_limit.items()}, **verdict(utilisation)},
    )


@rule
def rpx_stiffener_tee(*, height: Length, thickness: Length, flange_width: Length, flange_thickness: Length) -> Check:
    """Utilisation of the limits on the proportions of a T stiffener.

    Range: a minimum condition; strength and stiffness are separate checks. The paper's figure is lost: give the whole
    width of the flange, which is the safe reading.

    Keys:
        height: the height of the stiffener's stem
        thickness: the stem's thickness
        flange_width: the width of its flange
        flange_thickness: the thickness of its flange
    """
    stem, flange = (height / thickness, 30), (flange_width / flange_thickness, 10)
    return _proportions("max((h/t)/30, (b/tb)/10)", stem_slenderness=stem, flange_slenderness=flange)


@rule
def rpx_stiffener_length(*, length: Length, height: Length) -> Check:
    """Utilisation of the limit on a stiffener's length over its height.

    Range: longitudinal stiffeners of webs, and both kinds on the stiffened plates of a box girder. It is a minimum
    condition; strength and stiffness are separate checks.

    Keys:
        length: the stiffener's length between its supports
        height: the distance that it stands out from the plate
    """
    return _proportions("(Ls/hs)/25", length_over_height=(length / height, 25))


@rule
def rpx_stiffener_spacing(*, spacing: Length, thickness: Length, plate: Literal["compression", "tension"]) -> Check:
    """Utilisation of the limit on the spacing of a flange plate's longitudinal stiffeners.

    Range: the stiffened plates of a box girder.

    Keys:
        spacing: the distance between stiffeners
        thickness: the plate's thickness
        plate: the plate's stress
    """
    limit = 60 if plate == "compression" else 120
    return _proportions(f"(bs/tf)/{limit}", spacing_over_thickness=(spacing / thickness, limit))


@rule
def rpx_diaphragm_spacing(
    *,
    girder: Literal["beam", "box"],
    width: Length | None = None,
    depth: Length | None = None,
    fy: Strength | None = None,
    E: Modulus = 210000.0,
    spacing: Length | None = None,
) -> Check:
    """Largest distance between diaphragms.

    Range: beam and box girder decks. The paper heads this a minimum distance; its inequalities make it the largest.

    Keys:
        girder: the kind of girder
        width: the width of a beam's compressed flange
        depth: the depth of a box
        fy: the yield strength of a beam's compressed flange
        E: the steel's modulus
        spacing: the distance between diaphragms, to set against the limit
    """
    if girder == "box":
        refuse("for a box", width=width)
        (size,) = require("for a box", depth=depth)
        multiple, symbols = 4.0, "4 d"
    else:
        refuse("for a beam", depth=depth)
        size, fy = require("for a beam", width=width, fy=fy)
        multiple, symbols = 0.2 * pi / sqrt(3) * sqrt(E / fy), "0.2 (π/√3) √(E/fy) b"
    return Check(
        value=multiple * size,
        unit="mm",
        source=f"{SOURCE}, 3.3.5",
        basis="design",
        equation=f"LD = {symbols} = {multiple:.4g} × {size:g}",
        steps={"multiple": multiple, **against(multiple * size, spacing)},
    )
