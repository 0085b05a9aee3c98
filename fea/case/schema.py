"""The tables and keys of a case file. Lengths are in mm, stresses in MPa and forces in kN.

A constant default stands here. A default that depends on the girder is `None` here and is chosen in `defaults.py`.
"""

from typing import Annotated, Literal

from pydantic import Field

from fea.case.kinds import Count, Distance, Force, Length, NonNegative, Position, SignedForce, Strength, Table
from fea.case.load_tables import DesignTable, RealLoadTable
from fea.case.shape_tables import CrossFramesTable, DeckTable

HardeningLaw = Literal["none", "gupta_sm400", "gupta_sm570", "yun_gardner", "en1993_nominal", "en1993_linear"]
Hardening = HardeningLaw | tuple[tuple[float, float], ...]
Sides = Literal["both", "one"]
LoadKind = Literal["points", "uniform", "end_rotation"]
ImperfectionShape = Literal["unfavourable", "sine", "buckling_mode", "en1993_1_5", "measured", "none"]
Freedom = Literal["x", "y", "z", "rx", "ry", "rz"]
Axis = Literal["x", "y", "z", "-x", "-y", "-z"]


class GirderTable(Table):
    """Spans and supports. Positions along the girder are measured from the first support."""

    span: Length | None = None
    """Between the supports. Give this or `spans`."""
    spans: tuple[Length, ...] | None = None
    """The spans of a continuous girder."""
    supports: Literal["simple", "cantilever", "fixed"] = "simple"
    """A cantilever is built in at 0 and free at `span`. `fixed` builds in both ends; the far one slides lengthways."""
    ends: Literal["fork", "clamped"] = "fork"
    """Simple end supports stop sway and twist. `clamped` stops sideways rotation and warping too."""
    end_post: Literal["rigid", "non-rigid"] = "rigid"
    """A rigid end post has a second pair of stiffeners at the girder's end."""
    overhang: Distance | tuple[Distance, Distance] | None = None
    """Beyond the end supports; one value, or left and right. Loads may stand on it. Default: depth/4."""
    radius: Length | None = None
    """In plan, of the centre line, along which positions are measured. It curves to the right. Default: straight."""


class WebTable(Table):
    depth: Length
    """Clear, between the flanges."""
    depths: tuple[tuple[Position, Position], ...] = ()
    """Points of [position, clear depth], in order, under a level top flange. `depth` holds where they do not reach."""
    profile: Literal["straight", "parabola"] = "straight"
    """Between those points. A parabola is level at the shallow end of a haunch, or the deep end of a fish belly."""
    thickness: Length
    fy: Strength
    fu: Strength | None = None
    """Tensile strength, for `yun_gardner` hardening. Default: estimated from `fy`."""


class FlangeTable(Table):
    width: Length
    thickness: Length
    fy: Strength
    fu: Strength | None = None
    """Tensile strength, for `yun_gardner` hardening. Default: estimated from `fy`."""


class WebChange(Table):
    thickness: Length | None = None
    fy: Strength | None = None
    fu: Strength | None = None


class FlangeChange(WebChange):
    width: Length | None = None


class SegmentTable(Table):
    """A length over which plates differ from the main ones. One that reaches an end support takes in its overhang."""

    start: Position
    end: Position
    web: WebChange | None = None
    top_flange: FlangeChange | None = None
    bottom_flange: FlangeChange | None = None


class StiffenersTable(Table):
    """Transverse stiffeners. Every support has a pair, whether listed or not."""

    at: tuple[Position, ...] | None = None
    """Give this, `spacing` or `panels`. Default: at the supports and under the jacks of `[load]`."""
    spacing: Length | None = None
    """Counted from the start of each span."""
    panels: Count | None = None
    """Equal panels in each span."""
    width: Length | None = None
    """Of each outstand. Default: to the edge of the narrower flange."""
    thickness: Length | None = None
    """Default: stocky enough not to buckle and, at supports and loads, strong enough to carry the web's yield shear."""
    bearing_thickness: Length | None = None
    """Of those at supports, ends and point loads. Default: `thickness`."""
    clip: Distance | None = None
    """Cut from each inner corner to clear the flange's weld, measured along the flange. The formulas take it off the
    bearing area, and the analysis leaves it out. Default: 38.1 (1.5 in), or a third of `width` if that is less."""
    fy: Strength | None = None
    """Default: that of the weaker flange."""
    sides: Sides = "both"
    """Of the intermediate stiffeners. Those at supports and loads are always pairs."""


class LongitudinalStiffenerTable(Table):
    """A flat stiffener along the web."""

    depth: Length
    """From the top of the web."""
    width: Length
    thickness: Length
    fy: Strength | None = None
    """Default: that of the web."""
    sides: Sides = "one"
    start: Position | None = None
    """Default: the first support."""
    end: Position | None = None
    """Default: the last support."""


class OpeningTable(Table):
    """An unreinforced hole in the web: round with `diameter`, or rectangular with `width` and `height`."""

    at: Position
    """Of its centre."""
    depth: Length | None = None
    """Of its centre, from the top of the web. Default: mid-depth."""
    diameter: Length | None = None
    width: Length | None = None
    height: Length | None = None
    count: Count = 1
    """Of equal openings in a row, of which `at` is the first."""
    spacing: Length | None = None
    """Between the centres of those in a row."""


class SteelTable(Table):
    E: Strength = 210000.0
    """EN 1993-1-1, 3.2.6."""
    nu: Annotated[float, Field(ge=0, lt=0.5)] = 0.3
    """Poisson's ratio."""
    hardening: Hardening = "none"
    """A named law, or points of engineering [stress, strain] from yield on, scaled to each plate's `fy`."""


class LoadTable(Table):
    """A test rig, whose jacks stiffen and brace the girder where they stand. For real loads, use `[[loads]]`."""

    kind: LoadKind = "points"
    """Equal point loads that grow together, a uniform load over the spans, or equal end rotations (pure bending)."""
    at: tuple[Position, ...] | None = None
    """Of the point loads. Default: the middle of each span, or a cantilever's tip."""
    direction: Literal["down", "up"] = "down"
    """`up` puts a simple span into hogging; with `end_rotation` it reverses the moment."""
    bearing_length: Length | None = None
    """Of the plate under a point load on a slab or an unstiffened web. Default: the width of the loaded flange."""
    self_weight: bool | None = None
    """Apply the girder's weight before the load. Default: only if unshored."""
    construction: Literal["shored", "unshored"] = "shored"
    """`unshored`: the steel alone carries itself and the wet slab."""


class RestraintsTable(Table):
    """Lateral restraints, besides those that every support has."""

    at: tuple[Position, ...] | None = None
    """Give this, `spacing` or `continuous`. Default: at the jacks of `[load]`; a deck has none."""
    spacing: Length | None = None
    """Counted from the start of each span."""
    continuous: bool = False
    flanges: Literal["both", "top", "bottom"] = "both"


class ImperfectionTable(Table):
    shape: ImperfectionShape = "unfavourable"
    """`unfavourable`: each panel, strip, outstand and stiffener as it would buckle, with the worse sign.
    `buckling_mode`: the elastic `modes` (EN 1993-1-5, C.5), with a sine wave in any panel that they leave flat.
    `sine`: a half wave each way in every panel, signs alternating. `en1993_1_5`: those waves, and annex C's flange
    twist at 70%. `measured`: the points in `file`."""
    amplitude: Position | None = None
    """A negative value reverses the shape. Default: each panel's shorter side/200 (EN 1993-1-5, table C.2)."""
    modes: tuple[Count, ...] = (1,)
    """The first leads; the others accompany it at 70% (EN 1993-1-5, C.5)."""
    file: str | None = None
    """A table with columns `x`, `z` (up from the web's lower edge) and `w` (out of plane)."""
    bow: Position | None = None
    """A sideways half wave between lateral restraints. Default: the flanges' buckling mode, at length/300."""
    sway: Position | None = None
    """Of a whole deck, sideways, in the shape in which its girders buckle together; positive to the left.
    Default: its half wave/300, the way that the loads twist it."""
    residual_stress: bool = False
    """The self-equilibrated pattern that welding leaves. The default sizes then no longer stand for it, and shrink."""


class MeshTable(Table):
    size: Length | None = None
    """Side of a nine-node shell. Default: from the web's slenderness, and coarser in lightly loaded panels."""


class AnalysisTable(Table):
    strain_limit: Annotated[float, Field(ge=0, le=1)] = 0.05
    """On membrane plastic strain (EN 1993-1-5, C.8); 0 turns it off."""
    concrete_strain_limit: Annotated[float, Field(ge=0, le=0.1)] = 0.0
    """On compressive strain at the top of the slab, such as 0.0035; 0 turns it off."""
    bar_strain_limit: Annotated[float, Field(ge=0, le=1)] = 0.05
    """On the stretch of the slab's longitudinal bars: εuk of class B (EN 1992-1-1, table C.1); 0 turns it off."""
    max_deflection: Length | None = None
    """Default: the longest span/20."""
    max_twist: Annotated[float, Field(gt=0, le=1.5)] = 0.35
    """In radians; 20°. Past that, a slender beam carries its load by lying down and bending about its weak axis."""
    relies_on: bool = True
    """Analyse again without each assumed part that may raise the answer by over 5%."""
    max_steps: Count = 400
    """The solver stops, with no capacity, after this many load steps."""
    max_unknowns: Count = 1_000_000
    """A larger model is refused before it is built."""


class BarsTable(Table):
    """A layer of longitudinal bars, spread evenly over the slab's width."""

    count: Count
    diameter: Length
    depth: Length
    """From the top of the slab."""
    fy: Strength = 500.0


class TransverseBarsTable(Table):
    """A layer of bars across the slab."""

    diameter: Length
    spacing: Length
    depth: Length
    """From the top of the slab."""
    fy: Strength = 500.0


class LinksTable(Table):
    """Vertical shear links over the flange."""

    diameter: Length
    spacing: Length
    legs: Count = 2
    fy: Strength = 500.0


class SlabTable(Table):
    """A solid slab on the top flange. Without `[studs]` it is fully connected."""

    width: Length
    """Over all the girders of a deck."""
    thickness: Length
    haunch: Distance = 0.0
    """Concrete between the top flange and the slab's underside, as wide as the narrowest top flange."""
    fc: Strength
    """Cylinder strength, used as given."""
    Ec: Strength | None = None
    """Default: 21500 (fc/10)^(1/3) (Model Code 1990)."""
    ft: Strength | None = None
    """Tensile strength. Default: EN 1992-1-1's fctm, with fck = fc − 8."""
    fracture_energy: Annotated[float, Field(gt=0, json_schema_extra={"unit": "N/mm"})] | None = None
    """In tension, in N/mm. Default: 0.073 fc^0.18 (Model Code 2010)."""
    friction_angle: Annotated[float, Field(ge=5, le=40)] = 20.0
    """Degrees (Gupta et al. 2007)."""
    crushing_length: Length = 200.0
    """Width of the band in which concrete crushes. The Model Code's curve holds for 200."""
    softening: Literal["crushing_length", "element_length"] = "crushing_length"
    """`element_length` scales softening by 200/`mesh_size` as Gupta et al. do; Mu then depends on the mesh."""
    mesh_size: Length | None = None
    """Along the span. Default: `crushing_length` where the slab may crush, depth/5 in high shear, else coarser."""
    layers: Annotated[int, Field(ge=2, le=12)] = 3
    """Bricks through the thickness."""
    bars: tuple[BarsTable, ...] = ()
    transverse_bars: tuple[TransverseBarsTable, ...] | None = None
    """Default: two layers that carry the connection's longitudinal shear. `[]` for none."""
    links: LinksTable | None = None


class StudsTable(Table):
    """Headed studs, in rows across the flange."""

    diameter: Length = 19.0
    height: Length | None = None
    """Default: through any haunch, and two thirds of the slab's thickness."""
    head_diameter: Length | None = None
    """Default: 1.65 diameters."""
    spacing: Length | None = None
    """Between equally spaced rows. Give this or `at`."""
    at: tuple[Position, ...] | None = None
    """The position of each row."""
    per_row: Count = 2
    gauge: Distance | None = None
    """Between neighbours across the flange. Default: 4 diameters, or what fits."""
    fu: Strength = 450.0
    strength: Force | None = None
    """Of one stud in shear. Default: the mean strength of Ollgaard et al. 1971."""
    stiffness: Annotated[float, Field(gt=0, json_schema_extra={"unit": "kN/mm"})] | None = None
    """Of one stud, in kN/mm, up to half its strength. Default: that of Ollgaard's curve."""
    slip_capacity: Distance = 6.0
    """EN 1994-1-1, 6.6.1.1; 0 turns it off."""
    degree: Annotated[float, Field(gt=0, le=1)] | None = None
    """The degree of connection that the formulas use, if it is to differ from the computed one."""


class MeasuredTable(Table):
    """What a test of this girder gave. It is shown beside the result, and never enters the analysis."""

    V_kN: Force | None = None
    M_kNm: Annotated[float, Field(gt=0, json_schema_extra={"unit": "kNm"})] | None = None
    load_kN: Force | None = None
    """All the growing loads together, at the peak."""
    curve: tuple[tuple[NonNegative, NonNegative], ...] = ()
    """Points of [deflection, load], in mm and kN, from where the growing load began."""
    blind: bool = False
    """Whether the test was out of view when the defaults were chosen."""
    tested_by: str = ""
    failure: str = ""


class CaseBase(Table):
    format: Literal[1] = 1
    """Version of the file format."""
    title: str = ""
    notes: str = ""
    """Sources and assumptions; printed in the report."""
    steel: SteelTable = Field(default_factory=SteelTable)
    imperfection: ImperfectionTable = Field(default_factory=ImperfectionTable)
    analysis: AnalysisTable = Field(default_factory=AnalysisTable)
    measured: MeasuredTable | None = None


class Case(CaseBase):
    """A plate girder, described by its dimensions."""

    girder: GirderTable
    web: WebTable
    top_flange: FlangeTable
    bottom_flange: FlangeTable
    segments: tuple[SegmentTable, ...] = ()
    stiffeners: StiffenersTable = Field(default_factory=StiffenersTable)
    longitudinal_stiffeners: tuple[LongitudinalStiffenerTable, ...] = ()
    openings: tuple[OpeningTable, ...] = ()
    load: LoadTable = Field(default_factory=LoadTable)
    loads: tuple[RealLoadTable, ...] = ()
    design: DesignTable | None = None
    restraints: RestraintsTable = Field(default_factory=RestraintsTable)
    mesh: MeshTable = Field(default_factory=MeshTable)
    slab: SlabTable | None = None
    studs: StudsTable | None = None
    deck: DeckTable | None = None
    cross_frames: CrossFramesTable | None = None


class GeometryTable(Table):
    file: str
    """A Gmsh `.geo` or `.msh`, or an Abaqus or CalculiX `.inp`, of shells."""
    unit: Literal["mm", "cm", "m", "in", "ft"] = "mm"
    """Of the lengths in that file. Those in the case stay in mm."""
    size: Length | None = None
    """Largest element when meshing a `.geo`. Default: what the file sets."""
    along: Axis | None = None
    """The file's axis that runs along the girder. Default: x, or with a warning the one that the mesh lies along."""
    up: Axis | None = None
    """The file's axis that points up. Default: z, or with a warning the one that the mesh stands on."""


class PlateGroup(Table):
    group: str
    """A physical surface."""
    thickness: Length
    fy: Strength
    fu: Strength | None = None
    part: Literal["web", "top_flange", "bottom_flange", "stiffener"] | None = None
    """Used to name the failure mode. Default: guessed from the group's name."""


class SupportGroup(Table):
    group: str
    """A physical point, curve or surface."""
    fix: tuple[Freedom, ...]
    """In the file's axes."""


class LoadGroup(Table):
    group: str
    """A physical point, curve or surface, over which the force is spread evenly."""
    force: tuple[SignedForce, SignedForce, SignedForce] = (0.0, 0.0, -1.0)
    """In kN and in the file's axes; by default downward, if `geometry.up` is given. All loads grow in proportion."""


class MeshCase(CaseBase):
    """A steel structure of the user's own geometry."""

    geometry: GeometryTable
    plates: tuple[PlateGroup, ...]
    supports: tuple[SupportGroup, ...]
    loads: tuple[LoadGroup, ...]


AnyCase = Case | MeshCase
