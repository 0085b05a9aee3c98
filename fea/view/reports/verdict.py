"""The calculation behind a verdict: one HTML page that needs no other file, and prints on A4."""

from base64 import b64encode
from dataclasses import replace
from datetime import date
from itertools import pairwise
from typing import Any

from fea.beam.elastic import under_stage
from fea.case.defaults import resolve
from fea.case.girder import Girder
from fea.case.load_tables import RealLoadTable
from fea.case.loading.real import real_stages
from fea.case.schema import Case
from fea.post.result import Diagrams, RunResult
from fea.post.verdict import SituationResult, Verdict
from fea.view import wording
from fea.view.charts import curves
from fea.view.charts.chart import Level
from fea.view.charts.output import chart_svg
from fea.view.drawings.elevation import elevation
from fea.view.outcome import open_sentences
from fea.view.reports.drawings import drawings_of
from fea.view.reports.page import render

POINTS_A_PIECE = 8


def verdict_report(verdict: Verdict, pictures: dict[str, bytes]) -> str:
    """`pictures` are PNGs, by situation."""
    girder = resolve(verdict.case)[0]
    loaded = {each.name: _loaded(girder, each, verdict.runs.get(each.name)) for each in verdict.situations}
    shown = verdict.governing or verdict.situations[0]
    forces = curves.force_charts({wording.sentence(name): _diagrams(each) for name, each in loaded.items()})
    return render(
        "verdict.html",
        verdict=verdict,
        title=verdict.title or "Girder verification",
        today=date.today().isoformat(),
        headline=wording.verdict_headline(verdict),
        not_checked=open_sentences(verdict.not_checked),
        shown=shown,
        drawings=drawings_of(
            replace(girder, stages=loaded[shown.name].stages), shown.failure_at_mm, shown.failed_girder
        ),
        forces=[chart_svg(chart, height=250) for chart in forces],
        situations=[
            _situation(each, loaded[each.name], verdict.runs.get(each.name), pictures.get(each.name))
            for each in verdict.situations
        ],
        inputs=list(wording.input_rows(verdict.case)),
        defaults=list(wording.default_rows(verdict.defaults)),
        versions=next((run.versions for run in verdict.runs.values()), {}),
    )


def _loads(situation: SituationResult) -> list[RealLoadTable]:
    return [RealLoadTable.model_validate(load) for load in situation.loads]


def _loaded(girder: Girder, situation: SituationResult, run: RunResult | None) -> Girder:
    """Under its design loads. During the pour it has no slab yet."""
    analysed = resolve(run.case)[0] if run and isinstance(run.case, Case) else girder
    return replace(analysed, stages=real_stages(_loads(situation), analysed))


def _diagrams(girder: Girder) -> Diagrams:
    beams = [under_stage(girder, stage) for stage in girder.stages]
    cuts = sorted({girder.end, *(piece.start for beam in beams for piece in beam.diagram.pieces)})
    shares = [1e-6, *(i / POINTS_A_PIECE for i in range(1, POINTS_A_PIECE)), 1 - 1e-6]
    x = tuple(start + share * (end - start) for start, end in pairwise(cuts) for share in shares)
    shears = tuple(girder.count * sum(beam.shear(at) for beam in beams) / 1e3 for at in x)
    return Diagrams(x, shears, tuple(girder.count * sum(beam.moment(at) for beam in beams) / 1e6 for at in x))


def _situation(situation: SituationResult, girder: Girder, run: RunResult | None, png: bytes | None) -> dict[str, Any]:
    curve = None
    if run:
        chart = curves.load_curve(run)
        levels = [Level("The design loads", 1.0, strong=True)] * (not run.failed_stage)
        curve = chart_svg(replace(chart, levels=levels), height=190)
    return {
        "found": situation,
        "elevation": elevation(girder, situation.failure_at_mm, dimensions=("Loads",))[0],
        "loads": list(wording.load_rows(_loads(situation))),
        "curve": curve,
        "picture": png and b64encode(png).decode(),
        "imperfection": list(wording.imperfection_rows(run))[: len(run.imperfection.parts)]
        if run and run.imperfection
        else [],
        "run": run,
    }
