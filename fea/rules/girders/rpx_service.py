"""The serviceability limits of the Spanish recommendations RPX-95 (Rui-Wamba et al., IABSE 1997, section 3.2)."""

from typing import Annotated, Literal

from pydantic import Field

from fea.case.kinds import Distance, Length, Modulus, Strength, Stress
from fea.materials.elasticity import euler_stress
from fea.rules.check import Check
from fea.rules.keys import rule
from fea.rules.scope import Scope, Steps, against, verdict

SOURCE = "RPX-95 (Rui-Wamba, Hinojosa and Azparren 1997)"
Zone = Literal["inner_support", "end_support", "span"]

SPAN_OVER_DEFLECTION = 1000
SPAN_OVER_GRADE_ERROR = {
    "one_span": {"highway": 2000, "high_speed": 1200, "local": 800},
    "several_spans": {"highway": 4000, "high_speed": 2300, "local": 1600},
    "continuous": {"highway": 1500, "high_speed": 900, "local": 600},
}
# Without longitudinal stiffeners, and with them. The paper calls these minima; they are upper limits.
WEB_SLENDERNESS = {"inner_support": (160, 250), "end_support": (200, 300), "span": (240, 350)}
STRESS_SHARE = {"steel": {"frequent": 0.75, "rare": 0.90}, "concrete": {"frequent": 0.50, "rare": 0.625}}


def _k_sigma(psi: float) -> float:
    """EN 1993-1-5, table 4.1, which ends at ψ = −3."""
    if psi >= 0:
        return 8.2 / (1.05 + psi)
    return 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 else 5.98 * (1 - max(psi, -3)) ** 2


def _k_tau(aspect_ratio: float) -> float:
    """EN 1993-1-5, eq. A.5."""
    return 5.34 + 4 / aspect_ratio**2 if aspect_ratio >= 1 else 4 + 5.34 / aspect_ratio**2


@rule
def rpx_breathing(
    *,
    depth: Length,
    thickness: Length,
    length: Length,
    sigma: Stress,
    tau: Stress,
    psi: Annotated[float, Field(le=1)] = -1.0,
    E: Modulus = 210000.0,
) -> Check:
    """Utilisation of a web panel against breathing, under the frequent combination.

    Range: a panel with no stiffener or opening inside it. The paper does not define the critical stresses; they are
    taken for simply supported edges, from EN 1993-1-5.

    Keys:
        depth: the panel's depth
        thickness: the web's thickness
        length: the distance between transverse stiffeners
        sigma: the largest compressive stress at an edge of the panel
        tau: the shear stress
        psi: the stress at the other edge over sigma; −1 in pure bending
        E: the steel's modulus
    """
    k_sigma, k_tau, euler = _k_sigma(psi), _k_tau(length / depth), euler_stress(depth, thickness, E)
    sigma_cr, tau_cr = k_sigma * euler, k_tau * euler
    utilisation = sigma / (1.1 * sigma_cr) + (tau / (1.1 * tau_cr)) ** 2
    steps: Steps = {"k_sigma": k_sigma, "k_tau": k_tau, "sigma_cr_MPa": sigma_cr, "tau_cr_MPa": tau_cr}
    return Check(
        value=utilisation,
        unit="",
        source=f"{SOURCE}, 3.2.2",
        basis="design",
        equation="σ/(1.1 σcr) + (τ/(1.1 τcr))²"
        f" = {sigma:.4g}/(1.1 × {sigma_cr:.4g}) + ({tau:.4g}/(1.1 × {tau_cr:.4g}))²",
        steps=steps | verdict(utilisation),
    )


@rule
def rpx_web_slenderness(
    *, depth: Length, thickness: Length, zone: Zone, longitudinal_stiffeners: bool = False, fy: Strength = 355.0
) -> Check:
    """Utilisation of the recommended limit on a web's depth over thickness.

    Range: webs with transverse stiffeners. The limits are stated for fy = 355 MPa, so a stronger steel is outside
    them. The paper heads them "minimum"; they are read as upper limits.

    Keys:
        depth: the web's depth
        thickness: the web's thickness
        zone: the place: large moment and shear, small moment, or small shear
        longitudinal_stiffeners: true if the web has them too
        fy: the web's yield strength
    """
    limit, slenderness = WEB_SLENDERNESS[zone][longitudinal_stiffeners], depth / thickness
    scope = Scope()
    scope.within("fy", fy, high=355)
    return Check(
        value=slenderness / limit,
        unit="",
        source=f"{SOURCE}, 3.2.2",
        applies=scope.applies,
        note=scope.note,
        basis="design",
        equation=f"(d/t)/limit = {slenderness:.4g}/{limit}",
        steps={"slenderness": slenderness, "limit": limit, "zone": zone, **verdict(slenderness / limit)},
    )


@rule
def rpx_deflection(*, span: Length, deflection: Distance | None = None) -> Check:
    """Largest deflection under the traffic of the frequent combination.

    Range: a span of a road bridge, between two supports.

    Keys:
        span: the span
        deflection: the deflection under that traffic, to set against the limit
    """
    limit = span / SPAN_OVER_DEFLECTION
    return Check(
        value=limit,
        unit="mm",
        source=f"{SOURCE}, 3.2.1",
        basis="design",
        equation=f"L/1000 = {span:g}/1000",
        steps={"span_mm": span, **against(limit, deflection)},
    )


@rule
def rpx_precamber(
    *,
    span: Length,
    bridge: Literal["one_span", "several_spans", "continuous"],
    road: Literal["highway", "high_speed", "local"],
    permanent: Distance = 0.0,
    long_term: Distance = 0.0,
) -> Check:
    """Largest departure from the grade line, new or old, and the range of precamber that keeps within it.

    Range: a road bridge. `one_span` and `several_spans` are simply supported.

    Keys:
        span: the span
        bridge: the static system
        road: the class of road
        permanent: the deflection under permanent load, when new
        long_term: the further deflection from creep and shrinkage
    """
    divisor = SPAN_OVER_GRADE_ERROR[bridge][road]
    tolerance = span / divisor
    least, most = permanent + max(long_term - tolerance, 0.0), permanent + min(long_term, tolerance)
    steps: Steps = {"span_over_limit": divisor}
    if permanent or long_term:
        steps |= against(2 * tolerance, long_term)
        steps |= {"least_precamber_mm": least, "most_precamber_mm": most} if least <= most else {}
    return Check(
        value=tolerance,
        unit="mm",
        source=f"{SOURCE}, 3.2.1",
        note="" if least <= most else "No precamber will do: the long-term deflection is over twice the limit.",
        basis="design",
        equation=f"L/{divisor} = {span:g}/{divisor}",
        steps=steps,
    )


@rule
def rpx_stress_limit(
    *,
    material: Literal["steel", "concrete"],
    strength: Strength,
    combination: Literal["frequent", "rare"],
    stress: Stress | None = None,
) -> Check:
    """Largest stress in service, against local yielding.

    Range: any section. The check matters most where shear lag leaves under 60% of a flange effective, and where the
    ultimate limit state lets the steel yield.

    Keys:
        material: the material
        strength: fy of steel or fck of concrete
        combination: the combination of actions
        stress: the stress under it, to set against the limit
    """
    share = STRESS_SHARE[material][combination]
    return Check(
        value=share * strength,
        unit="MPa",
        source=f"{SOURCE}, 3.2.4",
        basis="design",
        equation=f"{share:g} {'fy' if material == 'steel' else 'fck'} = {share:g} × {strength:g}",
        steps={"share": share, **against(share * strength, stress)},
    )
