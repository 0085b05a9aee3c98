"""Everything that a run leaves in its folder. The data are saved first, so that no failure to draw can cost them."""

from functools import partial
from pathlib import Path

from fea.post.files import add_files, save_result
from fea.post.folder import REPORT, Change, Saved, Writer, add_drawings
from fea.post.result import RunResult
from fea.view.charts.curves import load_curve
from fea.view.charts.output import chart_png
from fea.view.reports.run import run_report
from fea.view.scenes.options import choose_view

CURVE_PICTURE, GIRDER_PICTURE = "curve.png", "buckled.png"


def write_outputs(result: RunResult, folder: str | Path, pictures: bool = True) -> Saved:
    """Saves the result, its report and its pictures. What could not be drawn is told in the notes."""
    saved = save_result(result, folder)
    drawings: dict[str, Writer] = {REPORT: partial(_report, result)}
    if pictures:
        drawings[CURVE_PICTURE] = partial(_curve_picture, result)
    if pictures and result.fields and result.fields.frames:
        drawings[GIRDER_PICTURE] = partial(_girder_picture, result)
    return add_drawings(saved, drawings, partial(add_files, result, saved))


def _report(result: RunResult, change: Change) -> None:
    change.write_text(REPORT, run_report(result))


def _curve_picture(result: RunResult, change: Change) -> None:
    change.path(CURVE_PICTURE).write_bytes(chart_png(load_curve(result, result.title)))


def _girder_picture(result: RunResult, change: Change) -> None:
    """Of the last step, where the mechanism shows best."""
    from fea.view.scenes.pictures import save_picture

    save_picture(result, choose_view(result, step=-1), change.path(GIRDER_PICTURE))
