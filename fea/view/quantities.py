"""What can be shown on the girder, and how far to magnify it. The report and the pyvista scenes share these."""

from dataclasses import dataclass
from math import atan2, degrees, floor, log10
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from fea.case.schema import Case
from fea.post.fields import Fields, Frame
from fea.post.result import RunResult
from fea.view.colours import DAMAGE, DIVERGING, SEQUENTIAL, TENSION
from fea.view.numbers import brief, round_step
from fea.view.out_of_plane import OutOfPlane

DISPLACEMENT = "displacement_mm"
NORMAL = "out_of_plane_mm"  # only in the frames that are shown: cell data, with a value for each node of a shell
SIDEWAYS, UP = 1, 2
AZIMUTH, ELEVATION = 28.0, 17.0  # degrees; the camera stands to the left of the web's normal, and above it
DECK_AZIMUTH, OVER_BARE_STEEL, SLAB_AZIMUTH, UNDER_A_SLAB = 48.0, 24.0, 40.0, -12.0
SCALE_ENDS = (1, 1.2, 1.6, 2, 2.4, 2.8, 3.2, 3.6, 4, 4.8, 6, 8, 10)  # whose quarters are short numbers
LONGEST_VIEW = 7  # depths; of a longer girder the pictures open on this much, about the failure


@dataclass(frozen=True)
class Quantity:
    name: str  # as typed after `fea view --field`
    label: str
    unit: str
    array: str  # in a frame's point or cell data
    material: Literal["steel", "concrete", "both"] = "steel"
    component: int | None = None
    factor: float = 1.0
    colours: tuple[str, ...] = SEQUENTIAL
    negative_label: str | None = None  # if the label names a direction

    @property
    def signed(self) -> bool:
        return self.colours == DIVERGING

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})"

    def is_on_points(self, frame: Frame) -> bool:
        return self.array in frame.point_data

    def values(self, frame: Frame) -> NDArray[np.floating]:
        values = (frame.point_data | frame.cell_data)[self.array]
        return self.factor * (values if self.component is None else values[:, self.component])

    def largest(self, frame: Frame) -> float:
        values = self.values(frame)
        return float((abs(values) if self.signed else values).max(initial=0))

    def largest_in_words(self, frame: Frame) -> str:
        unit = "%" if self.unit.startswith("%") else f" {self.unit}"
        largest, label = round(self.largest(frame), 6), self.label
        if self.negative_label and round(float(self.values(frame).max(initial=0)), 6) < largest:
            label = self.negative_label
        return f"Largest {label[0].lower()}{label[1:]} {brief(largest, 3)}{unit}."

    def limit(self, fields: Fields, step: int) -> float:
        """The top of the colour scale: fixed up to the capacity, so that growth shows, and growing after it."""
        least = 10 if self.material == "concrete" else 0.01  # so that a trace never looks like a failure
        top = max(least, self.largest(fields.frames[step]), self.largest(fields.frames[fields.capacity_frame]))
        decade = 10 ** floor(log10(top))
        return next(end * decade for end in SCALE_ENDS if end * decade >= top * (1 - 1e-6))


OUT_OF_PLANE = Quantity("out-of-plane", "Out-of-plane displacement", "mm", NORMAL, colours=DIVERGING)
DEFLECTION = Quantity(
    "deflection", "Downward displacement", "mm", DISPLACEMENT, "both", UP, -1, DIVERGING, "Upward displacement"
)
TENSION_FIELD = Quantity("tension-field", "Major principal membrane stress", "MPa", "major_stress_MPa", colours=TENSION)
CRUSHING = Quantity(
    "crushing", "Concrete crushing", "% of strength lost", "crushing", "concrete", factor=100, colours=DAMAGE
)
QUANTITIES = (
    OUT_OF_PLANE,
    DEFLECTION,
    Quantity("von-mises", "Von Mises stress", "MPa", "von_mises_MPa"),
    Quantity("plastic-strain", "Plastic strain", "%", "plastic_strain", factor=100, colours=DAMAGE),
    TENSION_FIELD,
    CRUSHING,
    Quantity("cracking", "Concrete cracking", "% of strength lost", "cracking", "concrete", factor=100, colours=DAMAGE),
    Quantity("slip", "Slip", "mm", "slip_mm", "both", colours=DIVERGING),
)
MODE_SHAPE = Quantity("mode", "Out-of-plane shape", "largest = 1", NORMAL, colours=DIVERGING)


def radius_of(result: RunResult) -> float | None:
    return result.case.girder.radius if isinstance(result.case, Case) else None


@dataclass(frozen=True)
class ShownFields(Fields):
    """A run's fields, with the out-of-plane displacement in each frame, and with a frame for each buckling mode."""

    mode_frames: tuple[Frame, ...]


def as_shown(result: RunResult, fields: Fields) -> ShownFields:
    out_of_plane = OutOfPlane(fields, radius_of(result))

    def shown(frame: Frame) -> Frame:
        return Frame(frame.point_data, frame.cell_data | {NORMAL: out_of_plane.of(frame.point_data[DISPLACEMENT])})

    modes = tuple(shown(Frame({DISPLACEMENT: mode.shape}, {})) for mode in fields.modes)
    mesh, frames = (fields.points, fields.shells, fields.bricks, fields.parts), tuple(map(shown, fields.frames))
    return ShownFields(*mesh, frames, fields.capacity_frame, fields.modes, modes)


def available(fields: Fields) -> list[Quantity]:
    arrays = {NORMAL, *fields.frames[0].point_data, *fields.frames[0].cell_data}
    return [q for q in QUANTITIES if q.array in arrays and (q.material != "concrete" or len(fields.bricks))]


def by_material(quantity: Quantity, fields: Fields) -> dict[str, Quantity]:
    """What colours the steel and the concrete. Above the web's buckles, a slab shows its crushing."""
    if quantity is OUT_OF_PLANE and CRUSHING in available(fields):
        return {"steel": quantity, "concrete": CRUSHING}
    return dict.fromkeys(("steel", "concrete") if quantity.material == "both" else (quantity.material,), quantity)


def depth_of(fields: Fields) -> float:
    """The girder's depth, or for a flat plate its width."""
    return float(np.ptp(fields.points[:, UP]) or np.ptp(fields.points[:, SIDEWAYS]))


def camera_angles(result: RunResult, fields: Fields) -> tuple[float, float]:
    """Azimuth and elevation in degrees. The camera comes down until a wide slab hides only a fifth of the depth.

    A deck is seen more from its end, so that its frames show: from above while it is bare, and else from below, on the
    side that failed.
    """
    if result.girders:
        x, y = fields.points[:, :UP].T
        chord = degrees(atan2(y[x.argmax()], x.max())) if radius_of(result) else 0.0
        if not len(fields.bricks):
            return DECK_AZIMUTH - chord, OVER_BARE_STEEL
        on_the_left = result.girders[(result.failed_girder or 1) - 1].across_mm > 0
        return (180 - SLAB_AZIMUTH if on_the_left else SLAB_AZIMUTH) - chord, UNDER_A_SLAB
    overhang = float(np.ptp(fields.points[:, SIDEWAYS])) / 2
    return AZIMUTH, min(ELEVATION, degrees(atan2(0.2 * depth_of(fields), overhang)))


def fitting_scale(fields: ShownFields, step: int) -> float:
    """A round magnification under which the buckles show and the girder still looks like a girder."""
    moved = np.abs(fields.frames[step].point_data[DISPLACEMENT]).max(axis=0) + 1e-9
    depth, buckles = depth_of(fields), max(moved[SIDEWAYS], OUT_OF_PLANE.largest(fields.frames[step]))
    return round_step(float(np.clip(min(0.15 * depth / buckles, 0.25 * depth / moved[UP]), 1, 100)))


def mode_amplitude(fields: Fields) -> float:
    return 0.08 * depth_of(fields)


def focus(result: RunResult, fields: ShownFields, mode: int | None = None) -> tuple[float, float]:
    """The stretch of x that a picture opens on. A curve and a bare deck move as a whole, and are shown so."""
    x = fields.points[:, 0]
    start, end, half = float(x.min()), float(x.max()), LONGEST_VIEW * depth_of(fields) / 2
    half *= 2 if result.girders else 1  # it is seen more from its end
    if end - start <= 2.5 * half or radius_of(result) or (result.girders and not len(fields.bricks)):
        return start, end
    buckles = OUT_OF_PLANE.values(fields.frames[-1] if mode is None else fields.mode_frames[mode])
    middle = float(x[fields.shells.flat[np.abs(buckles).argmax()]])
    if mode is None and result.failure_at_mm is not None:
        middle = result.failure_at_mm
    middle = min(max(middle, start + half), end - half)
    return middle - half, middle + half


def thinned(count: int, most: int, keep: int) -> list[int]:
    """At most `most` of `count` steps, evenly spread, with the first, the last and `keep` among them."""
    if count <= most:
        return list(range(count))
    return sorted({keep, *np.linspace(0, count - 1, max(most - 1, 2)).round().astype(int).tolist()})
