"""Sets a computed load-deflection curve beside a measured one."""

from collections.abc import Mapping, Sequence

ELASTIC_SHARE = 0.5  # of the highest load in the analysis


def stiffness_ratio(curve: Mapping[str, Sequence[float]], measured: Sequence[tuple[float, float]]) -> float | None:
    """Test/analysis: how much further the analysis deflects, summed over the measured points in the elastic range.

    Both deflections count from where the growing load began. None if no point lies in that range.
    """
    import numpy as np

    if not len(curve["load_kN"]):
        return None
    loads, deflections = np.array(curve["load_kN"]), np.array(curve["deflection_mm"])
    rising = slice(int(loads.argmax()) + 1)
    tested = np.array(measured, dtype=float).reshape(-1, 2)
    tested = tested[: int(tested[:, 1].argmax()) + 1] if len(tested) else tested
    elastic = tested[(tested[:, 1] > 0) & (tested[:, 1] <= ELASTIC_SHARE * loads.max())]
    if not elastic[:, 0].any():
        return None
    travel = np.abs(deflections[rising] - deflections[0])
    ours = np.interp(elastic[:, 1], np.maximum.accumulate(loads[rising]), travel)
    return float(ours.sum() / elastic[:, 0].sum())
