"""The report that `fea verify` leaves in its folder, with a picture of each collapse."""

from dataclasses import replace

import numpy as np

from fea.errors import InputError
from fea.installation import scratch_folder
from fea.post.folder import REPORT, Change
from fea.post.verdict import Verdict
from fea.view.quantities import depth_of
from fea.view.reports.verdict import verdict_report
from fea.view.scenes.options import choose_view
from fea.view.scenes.pictures import save_picture

LONGEST_WHOLE = 25  # depths; a longer girder is shown about its failure


def write_report(verdict: Verdict, pictures: bool, change: Change) -> None:
    """Writes the calculation, without its pictures if they cannot be drawn."""
    drawn = {}
    try:
        drawn = _pictures(verdict) if pictures else {}
    except InputError as error:
        change.notes.append(f"The report has no pictures of the collapse: {error}")
    change.write_text(REPORT, verdict_report(verdict, drawn))


def _pictures(verdict: Verdict) -> dict[str, bytes]:
    """Of each situation's last step, where the mechanism shows best. Its factor is not α, so they leave that out."""
    drawn = {}
    with scratch_folder() as scratch:
        for name, run in verdict.runs.items():
            if run.fields:
                whole = np.ptp(run.fields.points[:, 0]) < LONGEST_WHOLE * depth_of(run.fields)
                view = replace(choose_view(run, step=-1, whole=bool(whole)), captions=False)
                save_picture(run, view, scratch / "picture.png")
                drawn[name] = (scratch / "picture.png").read_bytes()
    return drawn
