"""Principal stresses and their directions, in closed form (Scherzinger and Dohrmann 2008).

The cubic's formula is inaccurate where two roots meet. So it gives only the root that lies furthest from the others,
and Mohr's circle gives those two, in the plane square to its direction.
"""

from math import copysign, sqrt

from fea.arrays import Floats, Vector
from fea.kernels import kernel
from fea.materials.vectors import cross, dot, mix, mix3, put

Rows = tuple[Vector, Vector, Vector]


@kernel
def principal_axes(stress: Floats, values: Floats, directions: Floats) -> None:
    """From xx, yy, zz, xy, yz, zx. Fills `values` from the highest down, and a row of `directions` for each."""
    mean = (stress[0] + stress[1] + stress[2]) / 3
    xx, yy, zz, xy, yz, zx = stress[0] - mean, stress[1] - mean, stress[2] - mean, stress[3], stress[4], stress[5]
    deviator = (xx, xy, zx), (xy, yy, yz), (zx, yz, zz)
    J2, J3 = (xx**2 + yy**2 + zz**2) / 2 + xy**2 + yz**2 + zx**2, dot(deviator[0], cross(deviator[1], deviator[2]))
    radius = sqrt(J2 / 3)
    lone, axis = 0.0, (1.0, 0.0, 0.0)
    if radius > 1e-14 * abs(mean):
        lone = copysign(2 * radius * _cosine_of_a_third(abs(J3) / (2 * radius**3)), J3)
        axis = _square_to(((xx - lone, xy, zx), (xy, yy - lone, yz), (zx, yz, zz - lone)))

    u = _unit((-axis[1], axis[0], 0.0) if abs(axis[2]) < 0.7 else (0.0, -axis[2], axis[1]))
    v = cross(axis, u)
    on_u = mix3(u[0], deviator[0], u[1], deviator[1], u[2], deviator[2])
    half_gap, shear = dot(on_u, u) + lone / 2, dot(on_u, v)  # the deviator's trace is zero
    circle = sqrt(half_gap**2 + shear**2)
    along_u, along_v = (circle + half_gap, shear) if half_gap >= 0 else (shear, circle - half_gap)
    higher = _unit(mix(along_u, u, along_v, v)) if circle > 0 else u

    alone, pair = (0, 1) if lone >= 0 else (2, 0)
    values[alone], values[pair], values[pair + 1] = mean + lone, mean - lone / 2 + circle, mean - lone / 2 - circle
    put(directions, alone, axis)
    put(directions, pair, higher)
    put(directions, pair + 1, cross(axis, higher))


@kernel
def _cosine_of_a_third(cosine: float) -> float:
    """Of an acute angle: the root of 4c³ − 3c = `cosine`. A parabola and three of Newton's steps give every digit."""
    c = 0.8660 + cosine * (0.1607 - 0.0267 * cosine)
    for _ in range(3):
        c -= (c * (4 * c * c - 3) - cosine) / (12 * c * c - 3)
    return c


@kernel
def _square_to(rows: Rows) -> Vector:
    """They span a plane. The longest of their cross products has lost the fewest digits."""
    a, b, c = cross(rows[0], rows[1]), cross(rows[1], rows[2]), cross(rows[2], rows[0])
    longer = a if dot(a, a) > dot(b, b) else b
    return _unit(longer if dot(longer, longer) > dot(c, c) else c)


@kernel
def _unit(v: Vector) -> Vector:
    scale = 1 / sqrt(dot(v, v))
    return scale * v[0], scale * v[1], scale * v[2]
