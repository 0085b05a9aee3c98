"""What each girder and cross-frame of a deck or a curve carries, in words."""

from collections.abc import Iterator
from itertools import groupby

from fea.post.result import CrossFrameForces, RunResult, SidewaysBending
from fea.view.numbers import brief, figure
from fea.view.wording import Row


def in_girder(number: int | None) -> str:
    return f" in girder {number}" if number else ""


def girder_rows(result: RunResult) -> Iterator[Row]:
    """At the highest load."""
    for each in result.girders:
        reactions = ", ".join(brief(round(force, 1)) for force in each.reactions_kN)
        forces = f"V = {figure(each.V_kN)} kN, M = {figure(each.M_kNm)} kNm; reactions {reactions} kN"
        flanges = f"top {_sideways(each.top_flange)}, bottom {_sideways(each.bottom_flange)}"
        yield Row(f"Girder {each.number}", forces, f"flanges bend sideways: {flanges}")


def frame_rows(result: RunResult) -> Iterator[Row]:
    """Each line of frames across the deck, by its hardest-worked bay."""
    for _, bays in groupby(result.cross_frames, key=lambda frame: frame.at_mm):
        yield _frame_row(max(bays, key=lambda frame: frame.utilisation))


def worst_frame_row(result: RunResult) -> Row | None:
    worst = max(result.cross_frames, key=lambda frame: frame.utilisation, default=None)
    return _frame_row(worst) if worst else None


def _frame_row(frame: CrossFrameForces) -> Row:
    forces = ", ".join(f"{member} {brief(round(force, 1))} kN" for member, force in frame.forces_kN.items())
    state = "has given way" if frame.utilisation > 0.999 else f"utilised {frame.utilisation:.2f}"
    first, second = frame.girders
    return Row(f"x = {brief(frame.at_mm)} mm", f"between girders {first} and {second}, {state}", forces)


def _sideways(bending: SidewaysBending) -> str:
    moment, stress = figure(round(bending.moment_kNm, 2), 3), figure(round(bending.stress_MPa, 1), 3)
    return f"{moment} kNm ({stress} MPa) at x = {bending.at_mm:z.0f} mm"
