"""Seeded girders that use every key of a case, in any combination, and what `fea check` must do with each."""

import contextlib
import gc
import io
import json
import random
import re
import signal

import tomli_w

import fea
from fea.case.loading.factors import CODE_FACTORS
from fea.checks.coverage.rows import Formula
from fea.checks.coverage.table import row_named
from fea.cli.app import app
from fea.errors import InputError

LIMIT_S = 30  # of CPU, for one case; most take a tenth of a second


class Dice(random.Random):
    def chance(self, share):
        return self.random() < share

    def near(self, usual, spread=2.0):
        """Evenly on a log scale, within that factor of the usual value."""
        return float(f"{usual * spread ** self.uniform(-1, 1):.3g}")

    def some(self, share, /, **keys):
        return {key: value for key, value in keys.items() if self.chance(share)}

    def places(self, start, end, most):
        return sorted({round(self.uniform(start, end), -1) for _ in range(self.randint(1, most))})

    def stretch(self, start, end):
        first = self.uniform(start, start + 0.7 * (end - start))
        return {"start": round(first, -1), "end": round(self.uniform(first + 0.1 * (end - start), end), -1)}

    def steel(self):
        fy = self.choice([235, 275, 345, 355, 355, 460, 690])
        return {"fy": fy} | self.some(0.1, fu=round(1.3 * fy))


def valid_case(seed, folder):
    """The first draw from that seed that is accepted. A measured imperfection's file goes into `folder`."""
    dice = Dice(seed)
    while True:
        case = _draw(dice, folder)
        with contextlib.suppress(InputError):
            fea.parse_case(case)
            return case


def faults(seed, folder):
    """What is wrong with the command's answer for that seed; empty if nothing is. A traceback is left to rise."""
    case, path = valid_case(seed, folder), folder / f"case-{seed}.toml"
    path.write_text(tomli_w.dumps(case), encoding="utf-8")
    flags = Dice(seed).choice([[], ["--all"], ["--steps"], ["--all", "--units", "us"]])
    with _limited(LIMIT_S):
        printed, result = _command(path, *flags), json.loads(_command(path, "--json"), parse_constant=_refuse)
    found = [f"prints {word}" for word in re.findall(r"\b(?:nan|inf|infinity)\b", printed + json.dumps(result), re.I)]
    for code, governing in result["governing"].items():
        found += _contradictions(code, governing, case)
    return found


def _contradictions(code, governing, case):
    outcome, still_open = governing["outcome"], [each["name"] for each in governing["not_checked"]]
    fails = (governing["utilisation"] or 0) > 1 or governing["breaches"]
    skipped = [name for name in still_open if isinstance(row_named(code, name), Formula) and "curve" not in still_open]
    problems = {
        "has an outcome only with [design]": (outcome is None) != ("design" not in case),
        "fails, and is not said to": outcome and fails and outcome != "fails",
        "passes with something open": outcome == "passes" and still_open,
        f"did not evaluate {skipped}": skipped and outcome != "fails",
    }
    return [f"{code} {words}" for words, holds in problems.items() if holds]


def _command(path, *flags):
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()):
        app(["check", str(path), *flags], standalone_mode=False)
    gc.unfreeze()  # the command expects its process to end
    return printed.getvalue()


def _refuse(constant):
    raise ValueError(f"{constant} is not JSON")


@contextlib.contextmanager
def _limited(seconds):
    def hangs(*_):
        raise TimeoutError(f"no answer in {seconds} s")

    before = signal.signal(signal.SIGVTALRM, hangs)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def _draw(dice, folder):
    depth = round(dice.near(1100, 2.5), -1)
    spans = [round(depth * dice.near(11, 2.5), -2) for _ in range(dice.choice([1, 1, 1, 2, 2, 3]))]
    length = sum(spans)
    case = {"girder": _girder(dice, spans, depth), **_plates(dice, depth, length), **_fittings(dice, depth, length)}
    if dice.chance(0.45):
        case |= _slab(dice, depth, length)
    if dice.chance(0.15):
        case |= _deck(dice, case, depth, length)
    if dice.chance(0.8):
        case["loads"] = [_load(dice, case, depth, length) for _ in range(dice.randint(1, 5))]
        if dice.chance(0.7):
            code = dice.choice(["en", "aashto"])
            factors = {
                key: min(value, 1) if "phi" in key or "inf" in key else value + 0.05
                for key, (value, _) in CODE_FACTORS[code].items()
            }
            case["design"] = {"code": code} | dice.some(0.07, model_factor=1.1, **factors)
    else:
        case["load"] = {"kind": dice.choice(["points", "uniform", "end_rotation"])} | dice.some(
            0.3,
            at=dice.places(0, length, 3),
            direction="up",
            bearing_length=dice.near(200),
            self_weight=True,
            construction="unshored",
        )
    return case | _settings(dice, depth, length, folder)


def _girder(dice, spans, depth):
    girder = {"spans": spans} if spans[1:] else {"span": spans[0]}
    overhang = dice.choice([0, dice.near(depth / 3), [dice.near(1.5 * depth), dice.near(depth)]])
    supports = dice.choice(["cantilever", "fixed"])
    return girder | dice.some(0.22, supports=supports, ends="clamped", end_post="non-rigid", overhang=overhang)


def _plates(dice, depth, length):
    def flange():
        width = dice.near(0.3 * depth, 1.6)
        return {"width": width, "thickness": dice.near(width / 16, 1.8)} | dice.steel()

    def change(plate):
        return dice.some(
            0.6,
            **{key: dice.near(size, 1.5) for key, size in plate.items() if key in ("width", "thickness")},
            fy=420,
            fu=540,
        )

    web = {"depth": depth, "thickness": dice.near(depth / 110, 2.2)} | dice.steel()
    plates = {"web": web, "top_flange": flange(), "bottom_flange": flange()}
    if dice.chance(0.25):
        plates["segments"] = [dice.stretch(0, length) | {name: change(plate) for name, plate in plates.items()}]
    if dice.chance(0.12):
        depths = [[x, round(dice.near(depth, 1.4), -1)] for x in sorted({0, length, *dice.places(0, length, 2)})]
        web |= {"depths": depths, "profile": dice.choice(["straight", "parabola"])}
    return plates


def _fittings(dice, depth, length):
    spaced = dice.choice(
        [{}, {"at": dice.places(0, length, 6)}, {"spacing": dice.near(1.5 * depth)}, {"panels": dice.randint(1, 8)}]
    )
    sizes = dice.some(
        0.25,
        width=dice.near(depth / 11),
        thickness=dice.near(depth / 100),
        bearing_thickness=dice.near(depth / 50),
        clip=dice.choice([0, 20]),
        fy=275,
        sides="one",
    )
    braced = dice.choice(
        [{}, {"at": dice.places(0, length, 4)}, {"spacing": dice.near(4 * depth)}, {"continuous": True}]
    )
    flat = {
        "depth": round(depth * dice.uniform(0.1, 0.9)),
        "width": dice.near(depth / 12),
        "thickness": dice.near(depth / 110),
    }
    flat |= dice.some(0.3, fy=355, sides="both", **dice.stretch(0, length))
    size = dice.choice(
        [{"diameter": dice.near(depth / 4)}, {"width": dice.near(depth / 3), "height": dice.near(depth / 4)}]
    )
    opening = {"at": round(dice.uniform(0, length), -1)} | size | dice.some(0.3, depth=round(0.45 * depth))
    opening |= {"count": 2, "spacing": depth} if dice.chance(0.3) else {}
    return {
        "stiffeners": spaced | sizes,
        "restraints": braced | dice.some(0.25, flanges=dice.choice(["top", "bottom"])),
        **dice.some(0.15, longitudinal_stiffeners=[flat]),
        **dice.some(0.06, openings=[opening]),
    }


def _slab(dice, depth, length):
    thickness = round(dice.near(220, 1.4))
    depths = (round(0.25 * thickness), round(0.8 * thickness))[: dice.randint(1, 2)]
    bars = [
        {"count": dice.randint(2, 30), "diameter": dice.near(16, 1.5), "depth": z} | dice.some(0.2, fy=420)
        for z in depths
    ]
    across = [
        {"diameter": dice.near(13, 1.5), "spacing": dice.near(170), "depth": z} | dice.some(0.2, fy=420) for z in depths
    ]
    slab = {"width": round(dice.near(2.2 * depth), -1), "thickness": thickness, "fc": dice.near(35)} | dice.some(
        0.6, bars=bars
    )
    slab |= dice.some(0.25, haunch=dice.near(50), transverse_bars=dice.choice([across, across, []]))
    slab |= dice.some(
        0.06,
        Ec=dice.near(28000),
        ft=dice.near(2.5),
        fracture_energy=0.12,
        friction_angle=25,
        crushing_length=150,
        softening="element_length",
        mesh_size=300,
        layers=2,
        links={"diameter": 10, "spacing": 200, "legs": 2, "fy": 500},
    )
    rows = [round(length * (row + dice.uniform(0.3, 0.7)) / 25) for row in range(25)]
    studs = dice.choice([{"spacing": dice.near(220, 3)}] * 3 + [{"at": rows}])
    studs |= dice.some(
        0.3, diameter=dice.choice([13, 16, 22, 25]), height=round(0.6 * thickness), per_row=dice.randint(1, 4)
    )
    studs |= dice.some(
        0.08,
        head_diameter=42,
        gauge=dice.near(70),
        fu=500,
        strength=dice.near(90),
        stiffness=200,
        slip_capacity=0,
        degree=dice.choice([0.4, 1]),
    )
    return {"slab": slab} | dice.some(0.7, studs=studs)


def _deck(dice, case, depth, length):
    count, spacing = dice.choice([2, 2, 3, 4, 6]), round(dice.near(2.2 * depth, 1.5), -1)
    deck = {"girders": count, "spacing": spacing}
    if "slab" in case:
        case["slab"]["width"] = count * spacing
        deck |= dice.some(
            0.5, roadway=[-round(0.45 * count * spacing), round(dice.uniform(0.3, 0.45) * count * spacing)]
        )
    case["girder"] |= dice.some(0.15, radius=round(dice.near(8 * length), -2))
    frames = dice.choice([{"spacing": dice.near(4 * depth)}, {"at": dice.places(0, length, 4)}])
    return {
        "deck": deck,
        "cross_frames": frames | dice.some(0.3, area=dice.near(2000, 5), radius_of_gyration=dice.near(25), fy=275),
    }


def _load(dice, case, depth, length):
    kind = dice.choice(["self_weight", "line", "line", "point", "point", "moment", "axial", "vehicle"])
    force = dice.near(depth**2 / 6000, 8)  # kN, about a fifth of the web's yield shear
    signed, at = force * dice.choice([1, 1, 1, -1]), dice.choice([round(dice.uniform(0, length), -1)] * 4 + [0, length])
    load = {"kind": kind} | dice.some(0.1, name=kind, factor=dice.near(1.2, 1.3))
    load |= dice.some(0.4 * (kind != "vehicle"), stage=dice.choice(["steel", "permanent", "live"]))
    if kind in ("line", "point", "vehicle"):
        load |= dice.some(0.25, height=dice.choice(["shear_centre", "bottom", round(depth * dice.uniform(0, 1.2))]))
        if deck := case.get("deck"):
            load |= dice.some(0.4, across=round(deck["spacing"] * (deck["girders"] - 1) * dice.uniform(-0.5, 0.5), -1))
    if kind == "line":
        return load | {"value": round(2e3 * signed / length, 3)} | dice.some(0.4, **dice.stretch(0, length))
    if kind == "point":
        return load | {"value": signed, "at": at} | dice.some(0.3, bearing_length=dice.near(200, 4))
    if kind == "moment":
        return load | {"value": round(signed * depth / 500, 1), "at": at}
    if kind == "axial":
        return load | {"value": 3 * signed} | dice.some(0.3, at=at)
    if kind == "vehicle":
        axles = [dice.near(force) for _ in range(dice.randint(1, 4))]
        own = {"axles": axles, "spacing": [dice.near(1800, 3) for _ in axles[1:]]}
        load |= dice.choice([own, {"model": "LM1"}, {"model": "HL-93"}])
        return load | dice.some(
            0.15,
            at=at,
            lane=dice.near(8),
            lane_width=2500,
            impact=1.2,
            share=dice.near(0.6),
            bearing_length=dice.near(200),
        )
    return load


def _settings(dice, depth, length, folder):
    """The keys that the formulas mostly do without."""
    laws = ["gupta_sm400", "yun_gardner", "en1993_linear", [[355, 0.0017], [480, 0.1]]]
    imperfection = dice.some(
        0.1,
        shape=dice.choice(["sine", "buckling_mode", "none"]),
        amplitude=dice.near(depth / 200, 3),
        bow=dice.near(length / 500),
        residual_stress=True,
    )
    imperfection |= dice.some(0.03, modes=[1, 2], sway=dice.near(length / 400))
    if dice.chance(0.01):
        (folder / "web.csv").write_text(
            f"x,z,w\n0,0,0\n{length},0,0\n0,{depth},0\n{length},{depth},0\n{length / 2},{depth / 2},3\n"
        )
        imperfection = {"shape": "measured", "file": str(folder / "web.csv")}
    return dice.some(0.2, format=1, title="A girder", notes="Drawn by chance.") | {
        "steel": dice.some(0.1, E=dice.choice([200000, 193000, 70000]), nu=0.28, hardening=dice.choice(laws)),
        "imperfection": imperfection,
        "mesh": dice.some(0.05, size=round(depth / 5)),
        "analysis": dice.some(
            0.03,
            strain_limit=0.1,
            concrete_strain_limit=0.0035,
            bar_strain_limit=0.075,
            max_deflection=length / 30,
            max_twist=0.5,
            relies_on=False,
            max_steps=100,
            max_unknowns=500_000,
        ),
        **dice.some(
            0.05,
            measured=dice.some(
                0.6,
                V_kN=300,
                M_kNm=900,
                load_kN=600,
                curve=[[0, 0], [10, 500]],
                blind=True,
                tested_by="Nobody",
                failure="shear",
            ),
        ),
    }
