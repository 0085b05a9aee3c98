"""The report of a run: one HTML page that needs no other file and no network."""

from datetime import date
from typing import Any

from markupsafe import Markup

from fea.post.result import RunResult
from fea.view import decks, wording
from fea.view.charts import curves
from fea.view.charts.output import chart_svg
from fea.view.reports.checks import checks_section
from fea.view.reports.drawings import drawings_of
from fea.view.reports.page import render
from fea.view.reports.surface import viewer_data
from fea.view.subject import girder_of, loads_of

REPORT_BYTES, NOTEBOOK_BYTES = 7e6, 2e6  # for the 3D data


def run_report(result: RunResult) -> str:
    shares, girder = curves.shear_shares(result), girder_of(result)
    each = {f"Girder {one.number}": one.diagrams for one in result.girders if one.diagrams and result.cross_frames}
    forces = curves.force_charts({"": result.diagrams}) if result.diagrams else []
    return render(
        "run.html",
        **_load_path(result, REPORT_BYTES),
        today=date.today().isoformat(),
        headlines=list(wording.headline_rows(result)),
        reliances=list(wording.reliance_lines(result)),
        imperfection=list(wording.imperfection_rows(result)),
        figures=list(wording.figure_rows(result)),
        trust=list(wording.trust_rows(result)),
        drawings=girder and drawings_of(girder, result.failure_at_mm, result.failed_girder),
        girders=list(decks.girder_rows(result)),
        frames=list(decks.frame_rows(result)),
        girder_forces=[chart_svg(chart, height=190) for chart in curves.force_charts(each)] if each else [],
        highest=wording.highest(result),
        loads=list(wording.load_rows(loads_of(result))),
        situations=list(wording.situation_rows(result)),
        stages=list(wording.stage_rows(result)),
        held=(held := curves.held_chart(result)) and chart_svg(held, height=230),
        forces=[chart_svg(chart, height=190) for chart in forces],
        shares=shares and chart_svg(shares, height=230),
        connection=[chart_svg(chart, height=190) for chart in curves.connection_charts(result)],
        **checks_section(result),
        inputs=list(wording.input_rows(result.case)),
        defaults=list(wording.default_rows(result.defaults)),
    )


def notebook_view(result: RunResult) -> str:
    """The answer, which any notebook shows, over a frame that keeps the viewer's script and styles to itself."""
    values = _load_path(result, NOTEBOOK_BYTES)
    warnings = (*wording.reliance_lines(result), *result.warnings)
    cell = Markup(
        "<div><strong>{title}</strong><br>{verdict}<ul>{warnings}</ul></div>"
        '<iframe title="Load path" sandbox="allow-scripts" width="760" height="{height}" '
        'style="border: 0; max-width: 100%" srcdoc="{page}"></iframe>'
    )
    filled = cell.format(
        title=result.title,
        verdict=wording.verdict(result),
        warnings=Markup("").join(Markup("<li>{}</li>").format(warning) for warning in warnings),
        height=950 if values["viewer"] else 430,
        page=render("notebook.html", **values),
    )
    return str(filled)


def _load_path(result: RunResult, budget: float) -> dict[str, Any]:
    fields = result.fields
    return {
        "result": result,
        "title": result.title or "Girder analysis",
        "curve": chart_svg(curves.load_curve(result), height=320, cursor=True),
        "viewer": viewer_data(result, fields, budget) if fields and fields.frames else None,
    }
