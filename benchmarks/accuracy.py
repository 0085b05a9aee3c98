"""Three checks of accuracy: `python benchmarks/accuracy.py peer|estimate|slab`.

peer      the default mesh against OpenSees's converged answers, as built and with the peer's own flange position
estimate  whether the mesh error of `--converge` covers the distance to a much finer mesh
slab      how Mu of the two-point girder depends on the slab's mesh
"""

import os
import sys
from dataclasses import replace
from unittest.mock import patch

os.environ.update(OPENBLAS_NUM_THREADS="1", NUMBA_NUM_THREADS="1")

from shear_girders import GIRDERS, OPENSEES, extrapolate

import fea
from fea.analysis.converge import study_convergence
from fea.analysis.run import analyse
from fea.analysis.structure import girder as girder_structure
from fea.case.read import read_case_data
from fea.mesh.steel import mesh_steel


def flanges_on_the_edges(*arguments):
    mesh = mesh_steel(*arguments)
    return replace(mesh, offsets=0 * mesh.offsets)


def peer() -> None:
    print("| Girder | tf/d | OpenSees, converged | girder-fea | With the peer's flanges |\n|---|--:|--:|--:|--:|")
    for name, girder in GIRDERS.items():
        case, reference = fea.parse_case(girder.case()), extrapolate(OPENSEES[name])
        built = fea.run(case).V_u_kN
        with patch.object(girder_structure, "mesh_steel", flanges_on_the_edges):
            like_peer = fea.run(case).V_u_kN
        cells = [f"{value:.1f} ({value / reference - 1:+.1%})" for value in (built, like_peer)]
        print(f"| {name} | {girder.tf / girder.d:.1%} | {reference:.1f} | {' | '.join(cells)} |", flush=True)


def estimate() -> None:
    """From four elements over the depth, so that twelve are a much finer mesh."""
    cases = {name: girder.case() for name, girder in list(GIRDERS.items())[:5]}
    print("| Girder | Failure | Estimated mesh error | Distance to the finer mesh |\n|---|---|--:|--:|")
    for name, data in cases.items():
        result = fea.run(fea.parse_case(data | {"mesh": {"size": data["web"]["depth"] / 4}}))

        def meshes_only(case, refinement, scale, result=result):
            return analyse(case, refinement) if refinement > 1 else result

        error = study_convergence(result, result.case, meshes_only).convergence.mesh_error
        distance = abs(analyse(result.case, 3.0).load_u_kN / result.load_u_kN - 1)
        print(f"| {name} | {result.failure_mode} | {error:.1%} | {distance:.1%} |", flush=True)


def slab() -> None:
    data, folder = read_case_data("gupta-two-point")
    for size in (125, 62.5):
        result = fea.run(fea.parse_case(data | {"slab": data["slab"] | {"mesh_size": size}}, folder))
        print(f"slab.mesh_size {size}: {result.status}, Mu = {result.M_u_kNm:.0f} kNm", flush=True)


if __name__ == "__main__":
    checks = {check.__name__: check for check in (peer, estimate, slab)}
    if len(sys.argv) != 2 or sys.argv[1] not in checks:
        sys.exit(__doc__)
    checks[sys.argv[1]]()
