"""Which girders each formula applies to.

These are told from the loads and their effects, apart from the code that evaluates a formula. So a formula that should
have been evaluated, and was not, shows as open.
"""

from collections.abc import Callable, Iterator

from fea.case.loads import TOP, LineLoad, PointLoad
from fea.checks.coverage.rows import Condition, Subject
from fea.checks.demand.effects import STEEL, Cut, Loading
from fea.checks.limits.bays import restraints_of
from fea.checks.limits.system import system_lengths

SENSES = (True, False)  # sagging and hogging


def _at_some_cut(words: str, holds: Callable[[Cut], bool]) -> Condition:
    return Condition(words, lambda subject: any(map(holds, subject.cuts)))


def _in_some_loading(words: str, holds: Callable[[Loading], bool]) -> Condition:
    return Condition(words, lambda subject: any(map(holds, subject.loadings)))


def _is_bent(cut: Cut) -> bool:
    return cut.sagging.acts or cut.hogging.acts


def _is_sheared(cut: Cut) -> bool:
    return any(shear.acts for shear in cut.shears)


def _bends(loading: Loading, sagging: bool) -> bool:
    return any(cut.moment(sagging).acts for cut in loading.cuts)


def _can_sway(loading: Loading) -> bool:
    is_free = any(restraints_of(loading, on_top) is not None for on_top in SENSES)
    return is_free and any(_bends(loading, sagging) for sagging in ((False,) if loading.girder.slab else SENSES))


def _can_sway_as_a_deck(loading: Loading) -> bool:
    lengths = ((sagging, length) for sagging in SENSES for length in system_lengths(loading.girder, sagging))
    bent = (cut.moment(sagging).acts for sagging, length in lengths for cut in loading.between(*length))
    return not loading.girder.slab and any(bent)


def _concentrated(loading: Loading) -> Iterator[tuple[PointLoad, int, bool]]:
    """Each point load and each vehicle's first axle, with its stage and whether it can stand on a bare web."""
    for load, stage in loading.forces:
        if isinstance(load, PointLoad) and load.force:
            yield load, stage, not loading.girder.stiffened_at(load.at)
    yield from ((vehicle.trains[0][0], vehicle.stage, True) for vehicle in loading.vehicles)


def _is_on_slab(loading: Loading, load: PointLoad | LineLoad) -> bool:
    """A load that pushes on the top flange does so through the slab, if there is one."""
    return bool(loading.girder.slab) and (load.height >= TOP or (load.force > 0 and load.height > 0))


def _loads_bare_web(loading: Loading) -> bool:
    lines = (load for load, _ in loading.forces if isinstance(load, LineLoad) and load.force)
    return any(bare for *_, bare in _concentrated(loading)) or any(not _is_on_slab(loading, load) for load in lines)


def _loads_bare_flange(loading: Loading) -> bool:
    return any(bare and not _is_on_slab(loading, load) for load, _, bare in _concentrated(loading))


def _presses_on_slab(loading: Loading) -> bool:
    pressing = (stage != STEEL and load.force > 0 and load.height >= TOP for load, stage, _ in _concentrated(loading))
    return bool(loading.girder.slab) and any(pressing)


def _has_reaction(loading: Loading) -> bool:
    borne = (forces for x, forces in loading.reactions.items() if x not in loading.girder.built_in)
    return any(force.acts for forces in borne for force in forces)


def _has_intermediate_stiffener(loading: Loading) -> bool:
    (first, last), supports = loading.extent, loading.girder.supports
    between = (each.at for each in loading.stiffeners if first < each.at < last and each.at not in supports)
    return any(_is_sheared(cut) for x in between for cut in loading.around(x))


def _has_counted_stiffener(subject: Subject) -> bool:
    return not subject.breaches("en_stiffener_stiffness") and any(map(_has_intermediate_stiffener, subject.loadings))


def _shears_slab(loading: Loading) -> bool:
    after_setting = (shear.live > 0 or shear.permanent > 0 for cut in loading.cuts for shear in cut.shears)
    return bool(loading.girder.slab) and any(after_setting)


def _has_whole_flat(loading: Loading) -> bool:
    first, last = loading.extent
    return any(each.start <= first and last <= each.end for each in loading.girder.longitudinal_stiffeners)


def _has_too_few_studs(subject: Subject) -> bool:
    return subject.breaches("aashto_stud_count") and any(map(_shears_slab, subject.loadings))


ALWAYS = Condition("Always", lambda subject: True)
SAGS = _at_some_cut("It sags", lambda cut: cut.sagging.acts)
HOGS = _at_some_cut("It hogs", lambda cut: cut.hogging.acts)
AXIAL = _at_some_cut("It has an axial force", lambda cut: cut.compression.acts or cut.tension.acts)
COMPRESSED = _at_some_cut("It is compressed along its axis", lambda cut: cut.compression.acts)
SHEARED = _at_some_cut("It has a shear", _is_sheared)
SHEARED_AND_BENT = _at_some_cut("It has a shear and a moment", lambda cut: _is_sheared(cut) and _is_bent(cut))
CAN_SWAY = _in_some_loading("It is bent, or under a slab hogs, and a flange is not held all along", _can_sway)
BARE_DECK = _in_some_loading("A deck has no slab, or a wet one", _can_sway_as_a_deck)
POURED = _in_some_loading("The steel carries a wet slab", lambda each: each.pouring and any(map(_is_bent, each.cuts)))
FREE_FLANGE = _in_some_loading(
    "No slab holds a compressed flange",
    lambda each: _bends(each, False) or (_bends(each, True) and not each.girder.slab),
)
LOAD_ON_WEB = _in_some_loading("A load stands between stiffeners", _loads_bare_web)
LOAD_ON_FLANGE = _in_some_loading(
    "A point load or a wheel stands between stiffeners, on a flange with no slab", _loads_bare_flange
)
LOAD_ON_SLAB = _in_some_loading("A point load or a wheel stands on the slab", _presses_on_slab)
BORNE = _in_some_loading("A support or a load bears on a stiffener", _has_reaction)
STIFFENED = _in_some_loading(
    "It has stiffeners", lambda each: any(s.at not in each.girder.built_in for s in each.stiffeners)
)
STIFFENED_BETWEEN = _in_some_loading("It has stiffeners between its supports", _has_intermediate_stiffener)
RIGID_BETWEEN = Condition("It has stiffeners between its supports, and they are rigid", _has_counted_stiffener)
STIFFENED_ALONG = _in_some_loading("A longitudinal stiffener runs the length of a panel", _has_whole_flat)
SLAB = Condition("It has a slab", lambda subject: bool(subject.girder.slab))
SLAB_SAGS = _in_some_loading("It sags under a slab", lambda each: bool(each.girder.slab) and _bends(each, True))
SLAB_SHEARED = _in_some_loading("A slab takes part in a shear", _shears_slab)
STUDS = Condition("It has studs", lambda subject: bool(subject.girder.studs))
STUDS_SHEARED = _in_some_loading("Studs take a shear", lambda each: bool(each.girder.studs) and _shears_slab(each))
STUDS_COUNTED = Condition(
    "Studs anchor the slab", lambda subject: bool(subject.girder.studs) and not subject.girder.end_planes
)
TOO_FEW_STUDS = Condition("There are too few studs", _has_too_few_studs)
