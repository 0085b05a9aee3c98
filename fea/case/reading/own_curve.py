"""Doubts about a stress-strain curve of the user's own, whose stresses are scaled by each plate's fy over the first."""

from collections.abc import Iterator, Mapping

from fea.case.schema import SteelTable

# How far from 1 the scaling may be. Plates of one grade differ by a tenth in yield strength, and share a curve's shape.
# But the fy of a rounded curve is a proof stress, which lies above its first point, so there scaling is a mistake.
MOST_SCALING, MOST_SCALING_IF_ROUNDED = 0.10, 0.02
# A curve is rounded if it has risen by 5% at a plastic strain of 0.5%, where carbon steel is still on its plateau.
ROUNDED_RISE, ROUNDED_STRAIN = 1.05, 0.005
OFF_THE_ELASTIC_LINE = 1.2  # times the elastic strain; more than the rounding of a typed strain


def first_stress(steel: SteelTable) -> float | None:
    """The stress at which the user's curve starts, or None for a named law."""
    return None if isinstance(steel.hardening, str) else _points(steel)[0][0]


def is_scaled_far(steel: SteelTable, fy: float) -> bool:
    """Whether a plate of this strength gets a curve that is far from the one that was typed."""
    if not (first := first_stress(steel)):
        return False
    return round(abs(fy / first - 1), 9) > (MOST_SCALING_IF_ROUNDED if _is_rounded(steel) else MOST_SCALING)


def curve_warnings(steel: SteelTable, strengths: Mapping[str, float]) -> Iterator[str]:
    """Says where the analysis departs from the curve as typed. `strengths` has each plate's fy by its dotted name."""
    if not (first := first_stress(steel)):
        return
    names_by_fy: dict[float, list[str]] = {}
    for name, fy in strengths.items():
        if is_scaled_far(steel, fy):
            names_by_fy.setdefault(fy, []).append(name)
    if names_by_fy:
        scalings = (f"by {fy / first:.3g} for {', '.join(names)} = {fy:g}" for fy, names in names_by_fy.items())
        yield (
            f"steel.hardening: the curve is not used as typed. Every stress is scaled {' and '.join(scalings)}, so "
            f"that its first point, {first:g} MPa, becomes the plate's fy. A capacity may be wrong by as much. "
            f"To analyse the curve as typed, set fy = {first:g} in each plate; the formulas then take that fy too."
        )
    strain = _points(steel)[0][1]
    if _is_rounded(steel) and strain > OFF_THE_ELASTIC_LINE * first / steel.E:
        yield (
            f"steel.hardening: the first point has a strain of {strain:g}, but the steel is taken as elastic up to it, "
            f"and so reaches it at {first / steel.E:.3g}. Start the curve where it leaves the elastic line, or, if it "
            f"does start there, set steel.E = {first / strain:.0f}."
        )


def _points(steel: SteelTable) -> list[tuple[float, float]]:
    """The typed points of stress and strain, without the origin."""
    assert not isinstance(steel.hardening, str)
    return [point for point in steel.hardening if point[0] > 0]


def _is_rounded(steel: SteelTable) -> bool:
    """Whether the curve has no plateau, as those of stainless, cold-formed and hot steel have none."""
    (first, _), *later = _points(steel)
    return any(
        (stress - first) / first > (ROUNDED_RISE - 1) * max((strain - stress / steel.E) / ROUNDED_STRAIN, 1)
        for stress, strain in later
    )
