"""Small I-girders and box girders as Abaqus decks, drawn on any axes."""

from itertools import pairwise, product

import numpy as np

import fea

NAMES = ("web", "top_flange", "bottom_flange", "stiffener")


def axis(name):
    return np.eye(3)["xyz".index(name[-1])] * (-1 if name[0] == "-" else 1)


def frame(along, up):
    """Rows: the girder's axes in those of the file."""
    return np.array([axis(along), np.cross(axis(up), axis(along)), axis(up)])


def girder_deck(span=1200, depth=600, width=200, counts=(12, 6, 2), box=False, names=NAMES, turn=None):
    """It is stiffened at its ends and its middle.

    The sets `left` and `right` are its feet, `anchor` is the middle of the left one, and `jack` is on top.
    """
    sizes, nodes = np.array([span, width, depth]), {}
    (along, over, across), turn = counts, np.eye(3) if turn is None else turn
    xs, ys, zs = range(along + 1), range(across + 1), range(over + 1)

    def plate(first, second, place):
        for (a, b), (c, d) in product(pairwise(first), pairwise(second)):
            yield [nodes.setdefault(place(*corner), len(nodes) + 1) for corner in ((a, c), (b, c), (b, d), (a, d))]

    plates = [
        [quad for y in ((0, across) if box else (across // 2,)) for quad in plate(xs, zs, lambda x, z, y=y: (x, y, z))],
        list(plate(xs, ys, lambda x, y: (x, y, over))),
        list(plate(xs, ys, lambda x, y: (x, y, 0))),
        [quad for x in (0, along // 2, along) for quad in plate(ys, zs, lambda y, z, x=x: (x, y, z))],
    ]
    lines, numbers = ["*Node"], iter(range(1, 10**6))
    for place, number in nodes.items():
        point = (np.array(place) / (along, across, over) - (0, 0.5, 0)) * sizes @ turn
        lines.append(", ".join(map(str, (number, *point.round(6).tolist()))))
    for name, quads in zip(names, plates, strict=True):
        lines += [f"*Element, type=S4R, elset={name}", *(", ".join(map(str, (next(numbers), *q))) for q in quads)]
    for name, x, z in (("left", 0, 0), ("right", along, 0), ("jack", along // 2, over)):
        lines += [f"*Nset, nset={name}", ", ".join(str(nodes[x, y, z]) for y in ys)]
    return "\n".join([*lines, "*Nset, nset=anchor", str(nodes[0, across // 2, 0])]) + "\n"


def deck_case(folder, along="x", up="z", thicknesses=(4, 12, 12, 16), names=NAMES, changes=None, **shape):
    """Simply supported and loaded in the middle, with supports and load in the file's axes, which it does not state."""
    turn, file = frame(along, up), folder / f"girder-{along}-{up}.inp"
    file.write_text(girder_deck(names=names, **{"turn": turn} | shape))
    data = {
        "geometry": {"file": str(file)},
        "plates": [{"group": name, "thickness": t, "fy": 355} for name, t in zip(names, thicknesses, strict=True)],
        "supports": [
            {"group": "left", "fix": ["x", "y", "z"]},
            {"group": "right", "fix": [name for name in "xyz" if name != along[-1]]},
        ],
        "loads": [{"group": "jack", "force": (-turn[2]).tolist()}],
    }
    return fea.parse_case(data, changes=changes)
