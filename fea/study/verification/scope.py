"""What a verdict rests on, and what it leaves out."""

from collections.abc import Iterator

from fea.beam.uplift import greatest_uplift
from fea.case.choices import Defaults
from fea.case.girder import Girder
from fea.checks.assumed import assumed_parts
from fea.checks.coverage.gaps import LEAST_UPLIFT
from fea.checks.coverage.rows import Gap
from fea.checks.coverage.table import row_named
from fea.checks.result import Governing, NotChecked
from fea.checks.shapes import tipping_warnings

BASIS = {
    "en": (
        "Loads are factored by EN 1990 for bridges, with its recommended values. Each situation is taken to collapse "
        "with imperfections, plasticity and buckling, and its resistance is divided by γM1 and a model factor, in the "
        "manner of EN 1993-1-14. That part covers steel; for a slab, its use here is our own extension."
    ),
    "aashto": (
        "AASHTO LRFD has no rules for design by analysis to collapse. This route takes its Strength I load factors and "
        "its resistance factors, with the imperfections and the model factor of the Eurocodes. It is evidence of "
        "strength, not of compliance with section 6.10, whose own limits `fea check` applies."
    ),
}


def not_checked(code: str, by_formulas: Governing) -> Iterator[NotChecked]:
    """The open rows of the code's table that an analysis to collapse leaves open too."""
    for each in by_formulas.not_checked:
        if isinstance(row := row_named(code, each.name), Gap) and not row.in_analysis:
            yield each


def not_covered(girder: Girder) -> Iterator[str]:
    yield "Fatigue, serviceability and welds: no analysis here covers them."
    yield "Bolted splices, bearings, and the strength and stiffness of the braces, which are taken as rigid."
    yield "Wind, temperature, settlement, and any load that the case does not list."
    if girder.slab:
        yield "Creep and shrinkage, the slab's bending across the bridge, and workers and formwork during the pour."
    if girder.has_traffic:
        yield (
            "Lanes other than those that the case lists: each vehicle takes one, the outermost unless it has `across`."
            if girder.deck
            else "How traffic is shared between girders and lanes: that is the vehicle's `share`."
        )
    if girder.deck:
        yield "The cross-frames' connections, and any load off their members' axes."
    if girder.radius:
        yield "Centrifugal force. The loads' worst places are those for a straight deck."


def conditions(girder: Girder, defaults: Defaults) -> Iterator[str]:
    yield from assumed_parts(girder, defaults)
    yield from tipping_warnings(girder)
    yield from _held_down(girder)


def _held_down(girder: Girder) -> Iterator[str]:
    """By beam theory, with the loads placed to lift each support. It knows no curve."""
    if girder.radius:
        yield "Every bearing is held down. Each situation says which would lift, under its own loads only."
        return
    for x, force in greatest_uplift(girder).items():
        if force > LEAST_UPLIFT and x not in girder.built_in:
            what = "A bearing" if girder.deck else "The support"
            yield f"{what} at x = {x:g} mm is held down: the design loads lift it with {force / 1e3:.4g} kN."
