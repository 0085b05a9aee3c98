"""The positions that influence lines choose for a vehicle, against a fine scan by analysis, on three spans.

python benchmarks/positions.py
"""

import numpy as np

import fea
from fea.analysis.problem import make_problem, situation_cases
from fea.analysis.run import analyse
from fea.analysis.stages import Watch

STEP = 0.75  # depths between the scanned positions
VEHICLE = {"kind": "vehicle", "axles": [150, 150], "spacing": [1000]}


def plates(depth: float, web: float, width: float, flange: float) -> dict:
    plate = {"width": width, "thickness": flange, "fy": 355}
    return {"web": {"depth": depth, "thickness": web, "fy": 355}, "top_flange": plate, "bottom_flange": plate}


GIRDERS = {
    "compact": {"girder": {"spans": [4500, 6000, 4000]}, "restraints": {"continuous": True}} | plates(400, 12, 160, 16),
    "slender web": {"girder": {"spans": [4000, 5000, 3000]}, "restraints": {"spacing": 1000}}
    | {"stiffeners": {"spacing": 1000}}
    | plates(600, 5, 220, 20),
}


def main() -> None:
    for name, data in GIRDERS.items():
        chosen = analyse(fea.parse_case(data | {"loads": [VEHICLE]}))
        print(
            f"{name}: {chosen.load_factor:.3f} for {chosen.situation}, of {len(chosen.situations)} positions",
            flush=True,
        )
        problem = make_problem(situation_cases(chosen.case)[chosen.situation])
        lowest, watch = (chosen.load_factor, None), Watch(enough=problem.reach(0, chosen.load_factor))
        places = np.arange(-800, sum(data["girder"]["spans"]) - 200, STEP * data["web"]["depth"])
        for at in places.tolist():  # each run is left once it has passed the chosen one
            run = analyse(fea.parse_case(data | {"loads": [VEHICLE | {"at": at}]}), watch=watch)
            if run.load_factor:
                lowest = min(lowest, (run.load_factor, at), key=lambda found: found[0])
            elif max(run.curve["load_factor"]) < chosen.load_factor:
                print(f"  stopped at {at:g}: {run.reason}")
        above = chosen.load_factor / lowest[0] - 1
        print(f"  {above:.1%} above the worst of {len(places)} scanned, {lowest[0]:.3f} at {lowest[1]}")


if __name__ == "__main__":
    main()
