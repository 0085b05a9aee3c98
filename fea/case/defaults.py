"""Turns a case into a girder: chooses each default that depends on the dimensions, and records why."""

from dataclasses import replace
from itertools import accumulate, pairwise
from math import ceil, hypot, sqrt

from fea.case import girder as g
from fea.case.choices import Default, Defaults
from fea.case.deck import ANGLE_RADIUS, MOST_SLENDER, CrossFrames, Deck
from fea.case.depths import Profile
from fea.case.kinds import Table
from fea.case.loading.factors import CODE_FACTORS
from fea.case.loading.real import as_given, real_stages, with_stage
from fea.case.loading.rig import rig_stages
from fea.case.loading.vehicles import MODELS, traffic_of
from fea.case.loads import PointLoad, Stage
from fea.case.schema import AnyCase, Case
from fea.case.section import Plate, Section
from fea.case.shape_tables import CrossFramesTable
from fea.case.slab_defaults import resolve_slab, resolve_studs, transverse_bars

FRAME_SHARES_STIFFENER = 1 / 20  # of the depth
USUAL_CLIP = 38.1  # mm: 1.5 in, as in example 1 of the NSBA's Steel Bridge Design Handbook


def resolve(case: Case) -> tuple[g.Girder, Defaults]:
    """The girder that a valid case describes, and the defaults that went into it."""
    defaults = constant_defaults(case)
    span_ends = tuple(accumulate(case.girder.spans or (case.girder.span or 0.0,), initial=0.0))
    supports = span_ends[:1] if case.girder.supports == "cantilever" else span_ends
    profile = _profile(case, supports)
    left, right = _overhangs(case, profile, span_ends, defaults)
    ends = (0.0 - left, span_ends[-1] + right)
    rig = () if case.loads else _rig(case, profile, span_ends, defaults)
    jacks = tuple(load.at for stage in rig for load in stage.of(PointLoad))

    slab = resolve_slab(case.slab, defaults) if case.slab else None
    studs = resolve_studs(case.studs, slab, case.top_flange.width, ends, defaults) if case.studs and slab else None
    segments = _in_steps(_segments(case, span_ends, ends), profile)
    if slab and case.slab and case.slab.transverse_bars is None:
        slab = replace(slab, transverse_bars=transverse_bars(slab, studs, segments, defaults))
    if slab and slab.haunch:
        slab = replace(slab, haunch_width=min(segment.section.top_flange.width for segment in segments))
    if slab and case.deck:
        slab = slab.of_width(slab.width / case.deck.girders)
    segments = tuple(replace(segment, section=replace(segment.section, slab=slab)) for segment in segments)

    longest = max(end - start for start, end in pairwise(span_ends))
    depth = max(segment.section.web.width for segment in segments)
    girder = g.Girder(
        segments=segments,
        supports=supports,
        built_in={"simple": (), "cantilever": supports, "fixed": (0.0, span_ends[-1])}[case.girder.supports],
        clamped=case.girder.ends == "clamped",
        end_planes=any(stage.end_moment for stage in rig),
        rigid_end_post=case.girder.end_post == "rigid",
        stiffeners=(),
        longitudinal_stiffeners=_longitudinal_stiffeners(case, depth, span_ends),
        openings=_openings(case, depth, profile),
        studs=studs,
        stages=rig,
        loads=tuple(map(with_stage, case.loads)),
        design=case.design,
        restraints=_restraints(case, span_ends, jacks, defaults),
        steel=case.steel,
        imperfection=case.imperfection,
        analysis=case.analysis,
        mesh_size=case.mesh.size,
        max_deflection=defaults.pick(
            "analysis.max_deflection",
            case.analysis.max_deflection,
            max(longest, 2 * left, 2 * right) / (10 if len(supports) == 1 else 20),
            "a rotation of about 0.1 at the supports, far past any use",
        ),
        profile=profile if len({segment.section.web.width for segment in segments}) > 1 else None,
        radius=case.girder.radius,
    )
    _note_varying_defaults(case, defaults)
    frames_at = _frames_at(case, supports, span_ends, defaults)
    girder = replace(girder, stiffeners=_stiffeners(case, girder, span_ends, frames_at, defaults))
    girder = replace(girder, deck=_deck(case, girder, frames_at, defaults))
    if case.loads:  # only now, so that they add no stiffener and no brace
        _note_load_defaults(case, defaults)
        girder = replace(girder, stages=real_stages(as_given(girder), girder))
    return girder, defaults


def constant_defaults(case: AnyCase) -> Defaults:
    """The schema's own defaults that the case leaves in force."""
    defaults, unused = Defaults(), ["measured", "slab.haunch", *(["load"] if case.loads else [])]
    unused += [] if isinstance(case, Case) and case.web.depths else ["web.profile"]
    for table_name, table in case:
        if isinstance(table, Table) and table_name not in unused:
            for key, value in table:
                if (
                    key not in table.model_fields_set
                    and value not in (None, ())
                    and f"{table_name}.{key}" not in unused
                ):
                    reason = type(table).model_fields[key].description or ""
                    defaults[f"{table_name}.{key}"] = Default(value, " ".join(reason.split()))
    return defaults


def _note_varying_defaults(case: Case, defaults: Defaults) -> None:
    if case.imperfection.amplitude is None and case.imperfection.shape not in ("none", "measured"):
        defaults["imperfection.amplitude"] = Default(None, "each panel's shorter side/200 (EN 1993-1-5, table C.2)")
    if case.imperfection.bow is None and case.imperfection.shape != "none":
        defaults["imperfection.bow"] = Default(None, "the flanges' buckling mode, at length/300 (EN 1993-1-1, 5.3.4)")
    if case.deck and case.imperfection.sway is None and case.imperfection.shape != "none":
        defaults["imperfection.sway"] = Default(None, "the whole deck's buckling mode, at its half wave/300")
    if case.mesh.size is None:
        defaults["mesh.size"] = Default(None, "from the web's slenderness; coarser in lightly loaded panels")
    if case.slab and case.slab.mesh_size is None:
        reason = "the crushing length where the slab may crush, about depth/5 in high shear, and coarser elsewhere"
        defaults["slab.mesh_size"] = Default(None, reason)


def _note_load_defaults(case: Case, defaults: Defaults) -> None:
    for number, load in enumerate(case.loads, start=1):
        name = f"loads.{number}"
        if load.kind == "self_weight":
            defaults.pick(f"{name}.stage", load.stage, "steel", "it is held, and no props carry a wet slab")
        if load.model:
            model = MODELS[load.model]
            defaults.pick(f"{name}.lane", load.lane, round(model.lane, 4), model.source)
            defaults.pick(f"{name}.impact", load.impact, model.impact, model.source)
        elif load.kind == "vehicle":
            defaults.pick(f"{name}.impact", load.impact, 1.0, "the axles are taken to include any dynamic effect")
        if load.kind in ("point", "vehicle") and not load.bearing_length:
            wheel = MODELS[load.model].wheel if load.model else None
            defaults[f"{name}.bearing_length"] = Default(wheel, "its wheel" if wheel else "the loaded flange's width")
        if case.deck and load.kind in ("point", "line", "vehicle") and load.across is None:
            moves = load.kind == "vehicle"
            defaults[f"{name}.across"] = Default(None, "its worst lane" if moves else "the girders share it equally")
            if moves:
                source = MODELS[load.model].source if load.model else "a notional lane (EN 1991-2, 4.2.3)"
                defaults.pick(f"{name}.lane_width", load.lane_width, traffic_of(load).lane_width, source)
    for key, (value, source) in CODE_FACTORS[case.design.code].items() if case.design else ():
        defaults.pick(f"design.{key}", getattr(case.design, key), value, source)


def _profile(case: Case, supports: tuple[float, ...]) -> Profile:
    points = case.web.depths or ((0.0, case.web.depth), (1.0, case.web.depth))
    return Profile.through(points, case.web.profile == "parabola", supports)


def _overhangs(case: Case, profile: Profile, span_ends: tuple[float, ...], defaults: Defaults) -> tuple[float, float]:
    if case.load.kind == "end_rotation" or case.girder.supports != "simple":
        return 0.0, 0.0  # these girders end in a rigid plane or a free tip
    left, right = (profile.depth_at(x) / 4 for x in (span_ends[0], span_ends[-1]))
    usual: float | tuple[float, float] = left if left == right else (left, right)
    overhang = defaults.pick("girder.overhang", case.girder.overhang, usual, "depth/4: room for a rigid end post")
    return overhang if isinstance(overhang, tuple) else (overhang, overhang)


def _rig(case: Case, profile: Profile, span_ends: tuple[float, ...], defaults: Defaults) -> tuple[Stage, ...]:
    table, downward = case.load, case.load.direction == "down"
    at: tuple[float, ...] = ()
    bearing_length = (case.top_flange if downward else case.bottom_flange).width
    if table.kind == "points":
        if case.girder.supports == "cantilever":
            at = defaults.pick("load.at", table.at, span_ends[-1:], "the tip")
        else:
            at = defaults.pick("load.at", table.at, tuple((a + b) / 2 for a, b in pairwise(span_ends)), "mid-span")
        bearing_length = defaults.pick(
            "load.bearing_length", table.bearing_length, bearing_length, "a square plate as wide as the flange"
        )
    unshored = table.construction == "unshored"
    self_weight = defaults.pick("load.self_weight", table.self_weight, unshored, "applied only if unshored")
    return rig_stages(case, span_ends[-1], profile.depths_between(0, span_ends[-1])[1], at, bearing_length, self_weight)


def _segments(case: Case, span_ends: tuple[float, ...], ends: tuple[float, float]) -> tuple[g.Segment, ...]:
    main = Section(
        web=Plate(case.web.depth, case.web.thickness, case.web.fy, case.web.fu),
        top_flange=Plate(**dict(case.top_flange)),
        bottom_flange=Plate(**dict(case.bottom_flange)),
    )
    changed = []
    for table in case.segments:
        plates = {
            name: replace(getattr(main, name), **change.model_dump(exclude_none=True))
            for name in ("web", "top_flange", "bottom_flange")
            if (change := getattr(table, name))
        }
        start = ends[0] if table.start == span_ends[0] else table.start
        end = ends[1] if table.end == span_ends[-1] else table.end
        changed.append(g.Segment(start, end, replace(main, **plates)))
    cuts = sorted({*ends, *(x for segment in changed for x in (segment.start, segment.end))})
    return tuple(
        g.Segment(start, end, next((s.section for s in changed if s.start <= start and end <= s.end), main))
        for start, end in pairwise(cuts)
    )


def _in_steps(segments: tuple[g.Segment, ...], profile: Profile) -> tuple[g.Segment, ...]:
    """Each cut into lengths of one depth."""
    steps = list(pairwise([*profile.steps(), (float("inf"), 0.0)]))
    return tuple(
        g.Segment(max(start, segment.start), min(end, segment.end), segment.section.of_depth(depth))
        for segment in segments
        for (start, depth), (end, _) in steps
        if start < segment.end and segment.start < end
    )


def _every(spacing: float, span_ends: tuple[float, ...]) -> tuple[float, ...]:
    """Positions at a spacing from the start of each span, less one that would leave a sliver before its end."""
    return tuple(
        start + spacing * i
        for start, end in pairwise(span_ends)
        for i in range(1, ceil((end - start) / spacing - 0.05))
    )


def _stiffeners(
    case: Case, girder: g.Girder, span_ends: tuple[float, ...], frames_at: tuple[float, ...], defaults: Defaults
) -> tuple[g.Stiffener, ...]:
    table = case.stiffeners
    if table.spacing:
        listed = _every(table.spacing, span_ends) + span_ends
    elif table.panels:
        listed = tuple(a + (b - a) * i / table.panels for a, b in pairwise(span_ends) for i in range(table.panels + 1))
    else:
        needed = girder.supports if case.loads else tuple(sorted({*span_ends, *girder.load_points}))
        reason = "at the supports" if case.loads else "at the supports and under the point loads"
        listed = defaults.pick("stiffeners.at", table.at, needed, reason)
    end_posts = (girder.start, girder.end) if girder.rigid_end_post else ()
    bearing = (*girder.supports, *girder.load_points, *end_posts)
    positions = {next((b for b in bearing if abs(b - x) <= g.SAME_PLACE), x) for x in listed}
    positions |= {*girder.supports, *end_posts}
    # A frame shares a stiffener that is all but at its place, and otherwise brings its own.
    near = FRAME_SHARES_STIFFENER * girder.depth
    positions |= {x for x in frames_at if all(abs(x - other) > near for other in positions)}
    framed = {min(positions, key=lambda other: abs(x - other)) for x in frames_at}

    sections = [segment.section for segment in girder.segments]
    reach = min(min(s.top_flange.width, s.bottom_flange.width) - s.web.thickness for s in sections) / 2
    width = defaults.pick("stiffeners.width", table.width, reach, "to the edge of the narrower flange")
    weaker = min(case.top_flange.fy, case.bottom_flange.fy)
    fy = defaults.pick("stiffeners.fy", table.fy, weaker, "that of the weaker flange")
    stocky = stocky_thickness(girder, width, fy)
    thickness = defaults.pick(
        "stiffeners.thickness", table.thickness, stocky, "a class 2 outstand, and no thinner than the web"
    )
    # A load or an inner support can bring the web on both its sides to yield in shear.
    largest_force = 2 * max(s.web.area * s.web.fy for s in sections) / sqrt(3)
    strong = float(ceil(max(stocky, largest_force / (2 * width * fy))))
    reason = "carries the yield shear of the web on both sides"
    if table.thickness or girder.end_planes:  # which has no reactions; thick plates would stop warping
        strong, reason = thickness, "as `thickness`"
    bearing_thickness = defaults.pick("stiffeners.bearing_thickness", table.bearing_thickness, strong, reason)
    usual_clip, reason = min(USUAL_CLIP, round(width / 3, 1)), "1.5 in, or a third of a narrow stiffener's width"
    clip = defaults.pick("stiffeners.clip", table.clip, usual_clip, reason)
    return tuple(
        g.Stiffener(x, Plate(width, bearing_thickness, fy), paired=True, clip=clip)
        if x in bearing
        else g.Stiffener(x, Plate(width, thickness, fy), paired=table.sides == "both" or x in framed, clip=clip)
        for x in sorted(positions)
    )


def stocky_thickness(girder: g.Girder, width: float, fy: float) -> float:
    """Of a stiffener: a class 2 outstand, and no thinner than the web."""
    return float(ceil(max(width / (10 * sqrt(235 / fy)), *(s.section.web.thickness for s in girder.segments))))


def _frames_at(
    case: Case, supports: tuple[float, ...], span_ends: tuple[float, ...], defaults: Defaults
) -> tuple[float, ...]:
    if not case.deck:
        return ()
    table = case.cross_frames or CrossFramesTable()
    if table.spacing:
        return *span_ends, *_every(table.spacing, span_ends)
    return *supports, *defaults.pick("cross_frames.at", table.at, (), "only at the supports")


def _deck(case: Case, girder: g.Girder, frames_at: tuple[float, ...], defaults: Defaults) -> Deck | None:
    if not (deck := case.deck):
        return None
    table, width = case.cross_frames or CrossFramesTable(), case.slab.width if case.slab else 0.0
    slender = round((hypot(deck.spacing, girder.depth) / MOST_SLENDER / ANGLE_RADIUS) ** 2, 0)
    area = defaults.pick("cross_frames.area", table.area, slender, "a slenderness of 140 (AASHTO LRFD, 6.9.3)")
    angle, reason = round(ANGLE_RADIUS * sqrt(area), 2), "one equal angle, pinned at its ends and loaded on its axis"
    frames = CrossFrames(
        at=tuple(sorted({min((s.at for s in girder.stiffeners), key=lambda at: abs(at - x)) for x in frames_at})),
        area=area,
        radius_of_gyration=defaults.pick("cross_frames.radius_of_gyration", table.radius_of_gyration, angle, reason),
        fy=defaults.pick("cross_frames.fy", table.fy, girder.stiffeners[0].plate.fy, "that of the stiffeners"),
    )
    roadway = deck.roadway
    if width and any(load.kind == "vehicle" for load in case.loads):
        roadway = defaults.pick("deck.roadway", roadway, (-width / 2, width / 2), "the whole slab, with no footway")
    return Deck(deck.girders, deck.spacing, frames, width, roadway)


def _longitudinal_stiffeners(
    case: Case, depth: float, span_ends: tuple[float, ...]
) -> tuple[g.LongitudinalStiffener, ...]:
    return tuple(
        g.LongitudinalStiffener(
            start=span_ends[0] if table.start is None else table.start,
            end=span_ends[-1] if table.end is None else table.end,
            z=depth - table.depth,
            plate=Plate(table.width, table.thickness, table.fy or case.web.fy),
            paired=table.sides == "both",
        )
        for table in case.longitudinal_stiffeners
    )


def _openings(case: Case, depth: float, profile: Profile) -> tuple[g.Opening, ...]:
    return tuple(
        g.Opening(
            x=x,
            z=depth - (table.depth or profile.depth_at(x) / 2),
            width=table.diameter or table.width or 0.0,
            height=table.diameter or table.height or 0.0,
            round=table.diameter is not None,
            entry=number,
        )
        for number, table in enumerate(case.openings, start=1)
        for x in (table.at + i * (table.spacing or 0.0) for i in range(table.count))
    )


def _restraints(case: Case, span_ends: tuple[float, ...], jacks: tuple[float, ...], defaults: Defaults) -> g.Restraints:
    table = case.restraints
    if table.continuous:
        at: tuple[float, ...] = ()
    elif table.spacing:
        at = _every(table.spacing, span_ends)
    elif case.deck:
        at = defaults.pick("restraints.at", table.at, (), "a deck is braced by its own frames, and not to the ground")
    else:
        reason = "only the supports hold it" if case.loads else "whatever applies a point load also holds it sideways"
        at = defaults.pick("restraints.at", table.at, jacks, reason)
    return g.Restraints(tuple(sorted(at)), table.continuous, table.flanges != "bottom", table.flanges != "top")
