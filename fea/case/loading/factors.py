"""The partial factors of each code, and which of them a load takes."""

from fea.case.load_tables import DesignTable, RealLoadTable

EN_1990 = "EN 1990, table A2.4(B)"
STRENGTH_I = "AASHTO LRFD, Strength I, tables 3.4.1-1 and 3.4.1-2"
RESISTANCE_FACTORS = "AASHTO LRFD, 6.5.4.2"
# The Eurocodes' recommended values for bridges. A national annex may set others.
CODE_FACTORS: dict[str, dict[str, tuple[float, str]]] = {
    "en": {
        "gamma_G": (1.35, EN_1990),
        "gamma_G_inf": (1.0, EN_1990),
        "gamma_DW": (1.35, EN_1990),
        "gamma_DW_inf": (1.0, EN_1990),
        "gamma_pour": (1.35, EN_1990),
        "gamma_traffic": (1.35, f"{EN_1990}, for road traffic"),
        "gamma_Q": (1.5, f"{EN_1990}, for other variable actions"),
        "gamma_M0": (1.0, "EN 1993-2, table 6.1"),
        "gamma_M1": (1.1, "EN 1993-2, table 6.1"),
        "gamma_C": (1.5, "EN 1992-1-1, table 2.1N"),
        "gamma_S": (1.15, "EN 1992-1-1, table 2.1N"),
        "gamma_V": (1.25, "EN 1994-2, 6.6.3.1"),
    },
    "aashto": {
        "gamma_G": (1.25, f"{STRENGTH_I}, DC"),
        "gamma_G_inf": (0.9, f"{STRENGTH_I}, DC"),
        "gamma_DW": (1.5, f"{STRENGTH_I}, DW"),
        "gamma_DW_inf": (0.65, f"{STRENGTH_I}, DW"),
        "gamma_pour": (1.4, "AASHTO LRFD, 3.4.2.1, for primary steel members"),
        "gamma_IV": (1.5, "AASHTO LRFD, Strength IV, tables 3.4.1-1 and 3.4.1-2, DC and DW"),
        "gamma_traffic": (1.75, f"{STRENGTH_I}, LL"),
        "gamma_Q": (1.75, f"{STRENGTH_I}, LL"),
        "gamma_C": (1.18, "1/0.85, as in the plastic moment of AASHTO LRFD, D6.1"),
        "phi_f": (1.0, RESISTANCE_FACTORS),
        "phi_v": (1.0, RESISTANCE_FACTORS),
        "phi_c": (0.95, RESISTANCE_FACTORS),
        "phi_w": (0.8, RESISTANCE_FACTORS),
        "phi_sc": (1.0, RESISTANCE_FACTORS),
    },
}


def factor_of(design: DesignTable, key: str) -> float:
    """The case's own, or else its code's."""
    given = getattr(design, key)
    return float(CODE_FACTORS[design.code][key][0] if given is None else given)


def factor_key(load: RealLoadTable) -> str:
    """Of the factor on a load where it does harm."""
    if load.stage == "live":
        return "gamma_traffic" if load.kind == "vehicle" else "gamma_Q"
    return "gamma_G" if load.stage == "steel" or load.kind == "self_weight" else "gamma_DW"


def adverse_factor(load: RealLoadTable, design: DesignTable | None, pour: bool = False) -> float:
    if load.factor or not design:
        return load.factor or 1.0
    return factor_of(design, "gamma_pour" if pour else factor_key(load))


def strength_iv_factor(load: RealLoadTable, design: DesignTable) -> float:
    """The factor on a permanent load where it does harm in AASHTO's Strength IV.

    A factor that the case has set below DC's usual one rises in the same proportion as that does, and none falls.
    """
    in_strength_i, usual = adverse_factor(load, design), CODE_FACTORS["aashto"]["gamma_G"][0]
    return max(in_strength_i, factor_of(design, "gamma_IV") * min(in_strength_i / usual, 1.0))


def relieving_factor(load: RealLoadTable, design: DesignTable | None) -> float:
    """Without `[design]` a load stands as it is given. With it, a live load that relieves the girder is left off."""
    if not design:
        return adverse_factor(load, design)
    if load.stage == "live":
        return 0.0
    return min(factor_of(design, f"{factor_key(load)}_inf"), adverse_factor(load, design))
