"""What an engineer should know about the analysis of a deck."""

from collections.abc import Iterator

from fea.analysis.onsets import REACHED
from fea.analysis.stages import Collapse
from fea.beam.tipping import tipping_under
from fea.case.schema import Case
from fea.post.failure import Failure, sways_as_a_whole


def about_the_deck(collapse: Collapse, failure: Failure | None) -> Iterator[str]:
    history, problem = collapse.history, collapse.history.model.problem
    if not (girder := problem.girder) or not girder.deck:
        return
    top, tipping = history.top, tipping_under(girder)
    # The formulas warn of a deck that tips under its loads as they are given.
    if tipping and history.stage.grows and (1 if girder.loads else 1e-9) <= tipping.factor < top.factor:
        load = problem.load_kN(history.reach._replace(factor=tipping.factor))
        when = f"{tipping.factor:.3g} times the live loads" if girder.loads else f"{load:.4g} kN"
        yield f"The deck would tip over {tipping.way} at {when}. It carries more only if its bearings are held down."
    if isinstance(case := problem.case, Case) and not (case.cross_frames and case.cross_frames.area):
        yield f"The cross-frames' members are assumed to have {girder.deck.frames.area:g} mm². Give cross_frames.area."
    if spent := sorted({frame.at_mm for frame in top.cross_frames if frame.utilisation > REACHED}):
        places = ", ".join(f"{x:g}" for x in spent)
        yield f"Members of the cross-frames at x = {places} mm have yielded or buckled by the highest load."
    if failure and failure.mode == "lateral-torsional buckling" and not girder.radius:  # a curve always twists so
        before, after = (history.records[i].frame.point_data["displacement_mm"] for i in (history.highest - 1, -1))
        if sways_as_a_whole(problem.structure.steel, (after - before).astype(float)):
            yield "The girders sway and twist together, cross-frames and all. More frames would not stop that."
    if girder.slab and any(load.across is not None for stage in girder.stages for load in stage.forces):
        yield (
            "Loads reach the girders by the lever rule. The slab's own strength under them, in bending across the "
            "deck and in punching, is not checked."
        )
