"""The design strengths of a slab's concrete, bars and studs. The steel's factor is left for the resistance."""

from typing import Any

from fea.case.girder import Girder
from fea.case.load_tables import DesignTable
from fea.case.loading.factors import factor_of
from fea.case.section import Slab, Studs
from fea.checks.connection import aashto_stud, eurocode_stud, with_strength


def design_strengths(girder: Girder, design: DesignTable) -> dict[str, Any]:
    """As changes to the case. The concrete keeps its stiffness."""
    if not (slab := girder.whole_slab):
        return {}
    on_concrete, on_bars = factor_of(design, "gamma_C"), factor_of(design, "gamma_S") if design.code == "en" else 1.0
    changes: dict[str, Any] = {
        "slab.fc": slab.fc / on_concrete,
        "slab.ft": slab.ft / on_concrete,
        "slab.Ec": slab.Ec,
        "slab.fracture_energy": slab.fracture_energy,
    }
    for key, layers in (("bars", slab.bars), ("transverse_bars", slab.transverse_bars)):
        changes[f"slab.{key}"] = [layer.model_dump() | {"fy": layer.fy / on_bars} for layer in layers]
    if slab.links:
        changes["slab.links.fy"] = slab.links.fy / on_bars
    if girder.studs:
        changes["studs.strength"] = _stud_strength(girder.studs, slab, design)
    return changes


def _stud_strength(studs: Studs, slab: Slab, design: DesignTable) -> float:
    """In kN, as the formulas take it."""
    if design.code == "en":
        return with_strength(studs, eurocode_stud(studs, slab), 1 / factor_of(design, "gamma_V")).strength / 1e3
    return with_strength(studs, aashto_stud(studs), factor_of(design, "phi_sc")).strength / 1e3
