"""A cut through the girder, dimensioned."""

from dataclasses import replace

from markupsafe import Markup

from fea.case.girder import Girder
from fea.case.section import Plate, Section, Slab, Studs
from fea.view import svg
from fea.view.charts.chart import spread
from fea.view.drawings.drafting import Sheet
from fea.view.units import shown_length

WIDTH, HEIGHT, LEFT, TOP, BOTTOM, LABELS = 360, 250, 44, 26, 28, 140  # pixels

Label = tuple[str, float, float]  # words, and the y and z that they point at


def cross_section(girder: Girder, x: float) -> Markup:
    """Of one girder. Of a deck's slab it has only a strip, and `deck_section` has the whole."""
    section, depth = girder.section_at(x).of_depth(girder.depth_at(x)), girder.depth_at(x)
    web, upper, lower, slab = section.web, section.top_flange, section.bottom_flange, section.slab
    if slab and girder.deck:
        slab = replace(slab, width=2 * max(upper.width, lower.width), bars=())
    steel_top, top = depth + upper.thickness, section.top
    widest = max(upper.width, lower.width, slab.width if slab else 0)
    scale = min((WIDTH - LEFT - LABELS) / widest, (HEIGHT - TOP - BOTTOM) / (top + lower.thickness))
    sheet = Sheet((LEFT + scale * widest / 2, TOP + scale * top), scale, scale)

    labels = _stiffeners(sheet, girder, section, x)
    if slab:
        labels += draw_slab(sheet, slab, section.slab_underside)
        sheet.dimensions_up((section.slab_underside, top), LEFT - 14)
    if slab and slab.haunch:
        sheet.plate(_centred(slab.haunch_width), (steel_top, section.slab_underside), "concrete")
        labels.append((f"Haunch {shown_length(slab.haunch)}", slab.haunch_width / 2, steel_top + slab.haunch / 2))
    if girder.studs:
        labels += _studs(sheet, girder.studs, steel_top)
    sheet.plate(_centred(web.thickness), (0, depth))
    sheet.plate(_centred(upper.width), (depth, steel_top))
    sheet.plate(_centred(lower.width), (-lower.thickness, 0))
    labels += [
        (f"Top flange {size(upper)}", upper.width / 2, depth),
        (f"Web {size(web)}", web.thickness / 2, 0.5 * depth),
        (f"Bottom flange {size(lower)}", lower.width / 2, 0),
    ]
    sheet.dimensions_up((0, depth), LEFT - 14)
    sheet.dimensions_across(_centred(slab.width if slab and not girder.deck else upper.width), TOP - 10)
    height = sheet.up(-lower.thickness) + BOTTOM
    sheet.dimensions_across(_centred(lower.width), height - 6)
    _write(sheet, labels, sheet.across(widest / 2) + 16)
    return svg.picture(WIDTH, height, sheet.content, "Cross-section of the girder", class_="drawing")


def size(plate: Plate) -> str:
    return f"{shown_length(plate.width)} × {shown_length(plate.thickness)}"


def _centred(width: float) -> tuple[float, float]:
    return -width / 2, width / 2


def _stiffeners(sheet: Sheet, girder: Girder, section: Section, x: float) -> list[Label]:
    """The nearest transverse stiffener, seen beyond the cut, and the longitudinal ones that it passes through."""
    labels = []
    face, depth = section.web.thickness / 2, section.web.width
    if nearest := min(girder.stiffeners, key=lambda stiffener: abs(stiffener.at - x), default=None):
        reach = face + nearest.plate.width
        sheet.plate((-reach if nearest.paired else 0, reach), (0, depth), "web")
        labels.append((f"Stiffener {size(nearest.plate)}", reach, 0.27 * depth))
    for flat in girder.longitudinal_stiffeners:
        if flat.start <= x <= flat.end:
            reach, half = face + flat.plate.width, flat.plate.thickness / 2
            z = flat.z - girder.soffit_at(x)
            sheet.plate((-reach if flat.paired else 0, reach), (z - half, z + half))
            labels.append((f"Flat {size(flat.plate)}, {shown_length(girder.depth - flat.z)} down", reach, z))
    return labels


def draw_slab(sheet: Sheet, slab: Slab, underside: float) -> list[Label]:
    top = underside + slab.thickness
    sheet.plate(_centred(slab.width), (underside, top), "concrete")
    labels = []
    for layer in slab.bars:
        z, radius = top - layer.depth, max(sheet.up_scale * layer.diameter / 2, 0.8)
        across = [slab.width * ((bar + 0.5) / layer.count - 0.5) for bar in range(layer.count)]
        sheet.add(
            *(svg.element("circle", cx=sheet.across(y), cy=sheet.up(z), r=radius, class_="plate") for y in across)
        )
        labels.append(
            (f"{layer.count} Ø{shown_length(layer.diameter)}, {shown_length(layer.depth)} down", across[-1], z)
        )
    return labels


def _studs(sheet: Sheet, studs: Studs, foot: float) -> list[Label]:
    across = [studs.gauge * (stud - (studs.per_row - 1) / 2) for stud in range(studs.per_row)]
    head = foot + studs.height
    for y in across:
        sheet.plate((y - studs.diameter / 2, y + studs.diameter / 2), (foot, head), "stiffener")
        sheet.plate((y - studs.head_diameter / 2, y + studs.head_diameter / 2), (head - studs.diameter / 2, head))
    words = f"{studs.per_row} studs Ø{shown_length(studs.diameter)} " + (
        "in uneven rows" if studs.at else f"at {shown_length(studs.spacing)}"
    )
    return [(words, across[-1], foot + studs.height / 4)]


def _write(sheet: Sheet, labels: list[Label], margin: float) -> None:
    heights = spread([-sheet.up(z) for _, _, z in labels], gap=14, highest=-8)
    for (words, y, z), height in zip(labels, heights, strict=True):
        leader = [(sheet.across(y) + 2, sheet.up(z)), (margin - 13, sheet.up(z)), (margin - 3, -height)]
        sheet.add(svg.path(leader, class_="leader"), svg.text(words, margin, -height, "start"))
