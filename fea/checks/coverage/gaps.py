"""What may govern a girder's plates and has no formula here. Each function says why, or nothing if it cannot."""

from collections.abc import Iterator
from itertools import pairwise
from math import hypot, nextafter, pi, sqrt

from fea.case.girder import Girder
from fea.case.loads import AxialLoad, LineLoad
from fea.checks.coverage.distortion import critical_share
from fea.checks.coverage.rows import Subject
from fea.checks.coverage.service import service_may_govern
from fea.checks.coverage.shear_lag import effective_shares
from fea.checks.demand.patches import patches
from fea.checks.ranges import has_moving_vehicle
from fea.checks.shapes import CURVED, FLANGE_THRUST, tipping_warnings
from fea.rules.eurocode.members import CURVES, reduction

LEAST_MODULUS = 0.9  # of the code's
LEAST_UPLIFT = 100.0  # N; less is round-off
BRACE_FORCE = 0.01  # of the force in the flange that it holds (EN 1993-2, 6.3.4.2)
WELL_BENT = 0.25  # of the largest moment
SLIGHT_KINK = 0.01  # a change of slope, which puts that share of the flange's force on the web
# The formulas are for plates as they are usually built. These are twice the analysis's own web, and its own bow.
FLATNESS, STRAIGHTNESS = 100, 300


def service(subject: Subject) -> str:
    return "The limits in service may govern, and no service load is analysed." * service_may_govern(subject)


def fatigue(subject: Subject) -> str:
    return "Fatigue under traffic may govern, and no stress range is found." * subject.girder.has_traffic


def other_lanes(subject: Subject) -> str:
    why = "Each vehicle loads one lane. The deck's other lanes carry no traffic, unless the case lists it."
    return why * bool(subject.girder.deck and subject.girder.has_traffic)


def shrinkage(subject: Subject) -> str:
    return "The slab's shrinkage and temperature stress the steel, and are left out." * bool(subject.girder.slab)


def brackets(subject: Subject) -> str:
    why = "The formwork's brackets bend an outer girder's flanges sideways during the pour, and are left out."
    return why * subject.girder.unshored


def connectors(subject: Subject) -> str:
    why = "The slab is taken as fully connected, and nothing is known of its connectors. Give [studs]."
    return why * bool(subject.girder.slab and not subject.girder.studs)


def given_degree(subject: Subject) -> str:
    why = "`studs.degree` is taken as given, so the number of studs is not checked. Leave it out."
    return why * bool(subject.girder.studs and subject.girder.studs.degree)


def shear_lag(subject: Subject) -> str:
    bent = [(cut, sagging, cut.moment(sagging).at(1.0)) for cut in subject.cuts for sagging in (True, False)]
    least = WELL_BENT * max((moment for *_, moment in bent), default=0.0)
    shares = (effective_shares(subject.girder, cut, sagging)[1] for cut, sagging, moment in bent if moment > least)
    share = min(shares, default=1.0)
    why = f"Shear lag may take {1 - share:.1%} off a wide flange, which is more than the girder's margin."
    return why * (share < subject.utilisation() <= 1)


def distortion(subject: Subject) -> str:
    share = min(map(critical_share, subject.loadings), default=1.0)
    why = (
        f"The web may bend as the girder sways, and take up to {1 - share:.0%} off its critical moment, which is more "
        "than its margin. Add a brace, or use `fea verify`."
    )
    return why * (share < max(map(subject.utilisation, ("lateral_torsional", "aashto_axial"))) <= 1)


def pinched_web(subject: Subject) -> str:
    why = "Loads on both flanges pinch a bare web, which may buckle as a strut. D6.5 does not cover that."
    return why * any(patch.opposed for loading in subject.loadings for patch in patches(loading))


def haunch(subject: Subject) -> str:
    why = "The haunch's shape and its own bars are not checked."
    return why * bool(subject.girder.slab and subject.girder.slab.haunch)


def flange_thrust(subject: Subject) -> str:
    return FLANGE_THRUST * bool(subject.girder.profile)


def bare_kink(subject: Subject) -> str:
    places = ", ".join(f"{x:g}" for x in _kinks(subject.girder) if not subject.girder.stiffened_at(x))
    return places and (
        f"The bottom flange kinks at x = {places} mm, and its thrust on a web with no stiffener is not covered. Add a "
        "stiffener there, or use `fea run`."
    )


def openings(subject: Subject) -> str:
    return "The web has openings, which may govern and which no formula here covers." * bool(subject.girder.openings)


def curve(subject: Subject) -> str:
    return CURVED * bool(subject.girder.radius)


def soft_steel(subject: Subject) -> str:
    why = f"The code's formulas are for E = {subject.E:.0f} MPa, and this steel is much softer."
    return why * (subject.girder.steel.E < LEAST_MODULUS * subject.E)


def flange_into_web(subject: Subject) -> str:
    why = "The flange may buckle into the web, and the code gives no resistance for that."
    return why * subject.breaches("en_flange_induced_buckling")


def weak_frames(subject: Subject) -> str:
    if not (deck := (girder := subject.girder).deck):
        return ""
    frames, sections = deck.frames, [segment.section for segment in girder.plate_lengths]
    diagonal = hypot(deck.spacing, girder.depth) / frames.radius_of_gyration / (pi * sqrt(girder.steel.E / frames.fy))
    flange = max(plate.area * plate.fy for each in sections for plate in (each.top_flange, each.bottom_flange))
    return (
        "The cross-frames buckle under 1% of a flange's yield force, so they cannot be taken as braces. "
        "Raise cross_frames.area, or use `fea run`."
    ) * (reduction(diagonal, CURVES["c"]) * frames.area * frames.fy < BRACE_FORCE * flange)


def deck_buckling(subject: Subject) -> str:
    girder = subject.girder
    if not girder.deck or (girder.slab and not girder.unshored) or girder.restraints.continuous:
        return ""
    if any(not girder.supports[0] <= x <= girder.supports[-1] for x in girder.frames_at):
        return "A cantilever's girders may buckle together, which is not covered. Use `fea run`."
    pushed = not girder.slab and any(stage.of(AxialLoad) for stage in girder.stages)
    return "A deck's buckling as a whole under an axial force is not covered. Use `fea run`." * pushed


def free_end(subject: Subject) -> str:
    return " ".join(loaded_free_ends(subject.girder))


def loaded_free_ends(girder: Girder) -> tuple[str, ...]:
    """A warning for each end at which a load stands on a bare web. docs/checks.md has the girders that showed it."""
    reached = [x for load in girder.loads_on_steel for x in (load[:2] if isinstance(load, LineLoad) else [load.at])]
    if not girder.slab and has_moving_vehicle(girder):
        reached += girder.roadway
    return tuple(
        f"A load reaches the end at {end:g} mm, where the web has no stiffener. The formulas may be well above the "
        "analysis there."
        for end in (girder.start, girder.end)
        if all(abs(stiffener.at - end) > girder.depth_at(end) / 2 for stiffener in girder.stiffeners)
        and any(abs(x - end) < girder.depth_at(end) / 4 for x in reached)
    )


def imperfection(subject: Subject) -> str:
    girder, given = subject.girder, subject.girder.imperfection
    held = sorted({*girder.spanned, *girder.supports, *girder.frames_at, *girder.restraints.at})
    crooked = (
        given.shape == "measured"
        or abs(given.amplitude or 0.0) > girder.depth / FLATNESS
        or abs(given.bow or 0.0) > max(end - start for start, end in pairwise(held)) / STRAIGHTNESS
        or abs(given.sway or 0.0) > max(end - start for start, end in girder.spans) / STRAIGHTNESS
    )
    return "The case's imperfection may be more than the formulas allow for. Use `fea verify`." * crooked


def uplift(subject: Subject) -> str:
    """The formulas and the analysis both hold every bearing down."""
    girder, lifted = subject.girder, {"The pour lifts": set[float](), "The loads lift": set[float]()}
    for loading in subject.loadings if girder.loads else ():
        pulled = (x for x, (_, down) in loading.reactions.items() if down.at(1.0) > LEAST_UPLIFT)
        lifted["The pour lifts" if loading.pouring else "The loads lift"].update(pulled)
    if subject.loadings and girder.deck and (girder.has_traffic or any(load.across for load in girder.loads)):
        from fea.beam.uplift import greatest_uplift  # it needs NumPy, which other girders do without

        lifted["The loads lift"].update(x for x, force in greatest_uplift(girder).items() if force > LEAST_UPLIFT)
    places = {cause: ", ".join(f"{x:g}" for x in sorted(own - set(girder.built_in))) for cause, own in lifted.items()}
    return " ".join(
        f"{cause} the girder at x = {at} mm, where it is taken as held down." for cause, at in places.items() if at
    )


def overturning(subject: Subject) -> str:
    return " ".join(tipping_warnings(subject.girder))


def _kinks(girder: Girder) -> Iterator[float]:
    if profile := girder.profile:
        inner = (x for x in profile.points if girder.spanned[0] < x < girder.spanned[1])
        yield from (x for x in inner if abs(profile.slope_at(x) - profile.slope_at(nextafter(x, 0))) > SLIGHT_KINK)
