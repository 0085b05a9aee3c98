"""The deformed girder in a pyvista plotter. Only the child process of `fea.view.scenes.pictures` imports this."""

from math import cos, radians, sin
from pathlib import Path
from textwrap import shorten
from typing import Any

import matplotlib
import numpy as np
import pyvista as pv
from matplotlib.colors import LinearSegmentedColormap
from numpy.typing import NDArray
from vtkmodules.vtkCommonCore import VTK_FONT_FILE

from fea.mesh.parts import Part
from fea.post.fields import Frame
from fea.post.result import RunResult
from fea.view import quantities as q
from fea.view.colours import COMPRESSION, CONCRETE, INK, MUTED, STEEL
from fea.view.fittings import fittings
from fea.view.numbers import brief
from fea.view.scenes.grid import grid, shells_apart
from fea.view.scenes.options import View, fields_of
from fea.view.units import reworded, shown_in
from fea.view.wording import mode_caption, step_caption, verdict

# VTK's own fonts have no minus sign and no accents.
FONT = str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))
FEW_FACETS: dict[str, Any] = {"tip_resolution": 6, "shaft_resolution": 4}
LONGEST_TITLE = 85  # letters
SHOWN = "shown"
SMOOTH_UP_TO_SHELLS = 2500
LIGHT: dict[str, Any] = {"ambient": 0.62, "diffuse": 0.46, "specular": 0.0}

Region = tuple[float, float, float, float]  # left, bottom, right and top, as shares of the window


class Scene:
    def __init__(self, plotter: pv.Plotter, result: RunResult, region: Region) -> None:
        """The girder is fitted into `region`. The words go above it and the colour scales below."""
        self.plotter, self.result, self.region = plotter, result, region
        self.fields = q.as_shown(result, fields_of(result))
        self.actors: list[Any] = []
        self.fittings = fittings(result, self.fields)
        plotter.set_background("white")
        plotter.enable_parallel_projection()
        pv.DataSetMapper.SetResolveCoincidentTopologyToPolygonOffset()  # keeps lines in front of their surface
        pv.DataSetMapper.SetResolveCoincidentTopologyPolygonOffsetParameters(1.5, 2)
        plotter.remove_all_lights()
        plotter.add_light(pv.Light(position=(0.3, 0.7, 0.75), light_type="camera light", intensity=0.8))
        plotter.add_light(pv.Light(light_type="headlight", intensity=0.3))

    def draw(self, view: View) -> None:
        for title in list(self.plotter.scalar_bars.keys()):
            self.plotter.remove_scalar_bar(title, render=False)
        for actor in self.actors:
            self.plotter.remove_actor(actor, render=False, reset_camera=False)
        self.actors = []
        mesh = grid(self.fields, Frame({}, {}))
        mesh.points = self._moved(view)
        shown = self._quantities(view)
        shells = len(self.fields.shells)
        self._draw_body(mesh, np.arange(shells), shown.get("steel"), STEEL, view)
        if view.slab and len(self.fields.bricks):
            self._draw_body(mesh, np.arange(shells, mesh.n_cells), shown.get("concrete"), CONCRETE, view)
        if shown.get("steel") is q.TENSION_FIELD:
            self._draw_arrows(view)
        for colour, strokes in self._strokes(view):
            self._add(pv.line_segments_from_points(strokes.astype(float)), color=colour, line_width=2, lighting=False)
        self._write_captions(view, next(iter(shown.values())))
        for bar in self.plotter.scalar_bars.values():
            for text in (bar.GetTitleTextProperty(), bar.GetLabelTextProperty()):
                text.SetFontFamily(VTK_FONT_FILE)
                text.SetFontFile(FONT)

    def scale(self, view: View) -> float:
        if view.mode is not None:
            return q.mode_amplitude(self.fields)
        return q.fitting_scale(self.fields, view.step) if view.scale is None else view.scale

    def aim(self, view: View) -> None:
        """Points the camera so that the girder, or the part of it that matters, fills the region."""
        a, e = map(radians, q.camera_angles(self.result, self.fields))
        eye = np.array([-sin(a) * cos(e), -cos(a) * cos(e), sin(e)])
        right = np.array([cos(a), -sin(a), 0])
        axes = np.array([right, np.cross(eye, right), eye])
        start, end = (-np.inf, np.inf) if view.whole else q.focus(self.result, self.fields, view.mode)
        within = (self.fields.points[:, 0] >= start - 1) & (self.fields.points[:, 0] <= end + 1)
        strokes = (ends[(ends[:, 0] >= start) & (ends[:, 0] <= end)] for _, ends in self._strokes(view))
        seen = np.vstack([self.fields.points[within], self._moved(view)[within], *strokes]) @ axes.T
        (left, bottom, far_right, top), (width, height) = self.region, self.plotter.window_size
        extent = np.ptp(seen, axis=0)
        pixel = max(extent[0] / (width * (far_right - left)), extent[1] / (height * (top - bottom)))
        off_centre = np.array([width * (left + far_right - 1), height * (bottom + top - 1), 0]) * pixel / 2
        target = ((seen.min(axis=0) + seen.max(axis=0)) / 2 - off_centre) @ axes
        distance = 3 * float(np.ptp(self.fields.points, axis=0).max())
        self.plotter.camera_position = [target + distance * eye, target, (0, 0, 1)]
        self.plotter.camera.parallel_scale = pixel * height / 2
        self.plotter.reset_camera_clipping_range()

    def write(self, words: str, at: tuple[float, float], size: int, colour: str = INK) -> Any:
        """`at` is the lower left corner, in shares of the window."""
        look: dict[str, Any] = {"font_size": size, "color": colour, "font_file": FONT}
        return self.plotter.add_text(words, position=at, viewport=True, render=False, **look)

    def _frame(self, view: View) -> Frame:
        return self.fields.frames[view.step] if view.mode is None else self.fields.mode_frames[view.mode]

    def _moved(self, view: View) -> NDArray[np.floating]:
        return self.fields.points + self.scale(view) * self._frame(view).point_data[q.DISPLACEMENT]

    def _strokes(self, view: View) -> list[tuple[str, NDArray[np.floating]]]:
        """The supports, braces and loads: each colour, with the pairs of points that its strokes join."""
        moved = self._moved(view)
        return [(colour, (moved[nodes] + offsets).reshape(-1, 3)) for colour, nodes, offsets in self.fittings]

    def _quantities(self, view: View) -> dict[str, q.Quantity]:
        if view.mode is not None:
            return {"steel": q.MODE_SHAPE}
        return q.by_material(next(quantity for quantity in q.QUANTITIES if quantity.name == view.field), self.fields)

    def _draw_body(self, mesh: Any, cells: NDArray, quantity: q.Quantity | None, plain: str, view: View) -> None:
        frame = self._frame(view)
        mesh = mesh.copy(deep=False)
        mesh.clear_data()
        look = self._colouring(quantity, view) if quantity else {"color": plain}
        if quantity and quantity.array != q.NORMAL:
            (mesh.point_data if quantity.is_on_points(frame) else mesh.cell_data)[SHOWN] = quantity.values(frame)
        body = mesh.extract_cells(cells)
        cut: dict[str, Any] = {"algorithm": "dataset_surface"}
        if cells[0] < len(self.fields.shells):
            cut["nonlinear_subdivision"] = 3 if len(cells) <= SMOOTH_UP_TO_SHELLS else 1
            apart = body.separate_cells().extract_surface(**cut)
            lines = apart.extract_feature_edges(feature_edges=False, non_manifold_edges=False, manifold_edges=False)
        else:
            lines = body.extract_surface(**cut).extract_all_edges()
        coloured = surface = body.extract_surface(**cut)
        if quantity and quantity.array == q.NORMAL:
            coloured = shells_apart(mesh.points[self.fields.shells], {SHOWN: quantity.values(frame)})
            coloured = coloured.extract_surface(**cut)
        self._add(coloured, smooth_shading=True, split_sharp_edges=True, feature_angle=45, **look, **LIGHT)
        self._add(lines, color=INK, opacity=0.12, line_width=1, lighting=False)
        self._add(surface.extract_feature_edges(50, manifold_edges=False), color=INK, line_width=1, lighting=False)

    def _colouring(self, quantity: q.Quantity, view: View) -> dict[str, Any]:
        limit = 1.0 if view.mode is not None else quantity.limit(self.fields, view.step)
        visible = (shown for material, shown in self._quantities(view).items() if view.slab or material == "steel")
        bars = list(dict.fromkeys(visible))
        middle = (self.region[0] + self.region[2]) / 2 + 0.42 * (bars.index(quantity) - (len(bars) - 1) / 2)
        bar = {
            "title": quantity.title + "\n",
            "position_x": middle - 0.15,
            "position_y": self.region[1] - (0.125 if view.captions else 0.19),
            "width": 0.3,
            "height": 0.07 if view.captions else 0.12,
            "color": INK,
            "title_font_size": 16,
            "label_font_size": 14,
            "fmt": "%.3g" if limit < 1000 else "%.0f",
            "render": False,
        }
        return {
            "scalars": SHOWN,
            "cmap": LinearSegmentedColormap.from_list(quantity.name, quantity.colours),
            "clim": (-limit if quantity.signed else 0, limit),
            "scalar_bar_args": bar,
        }

    def _draw_arrows(self, view: View) -> None:
        """Principal membrane stresses in the web: dark arrows pull apart, and red ones push together."""
        nodes = self._moved(view)[self.fields.shells]
        normals = np.cross(nodes[:, 5] - nodes[:, 7], nodes[:, 6] - nodes[:, 4])  # between opposite mid-sides
        area = np.linalg.norm(normals, axis=1, keepdims=True)
        normals /= area
        steel = {name: values[: len(nodes)] for name, values in self._frame(view).cell_data.items()}
        minor = np.cross(normals, steel["major_direction"])
        minor /= np.linalg.norm(minor, axis=1, keepdims=True) + 1e-12
        major = np.cross(minor, normals)  # in the shell as it is drawn, which magnification has tilted
        web = self.fields.parts[: len(nodes)] == Part.WEB
        stresses = np.concatenate([steel["major_stress_MPa"][web], steel["minor_stress_MPa"][web]])
        longest = max(q.TENSION_FIELD.limit(self.fields, view.step), np.abs(stresses).max(initial=0))
        widths = np.tile(np.sqrt(area[web]), (2, 1))
        reaches = np.vstack([major[web], minor[web]]) * 0.55 * widths * stresses[:, None] / longest
        # A set of arrows floats just off each face of the web.
        lift = 0.08 * widths * np.tile(normals[web], (2, 1))
        middles = np.tile(nodes[web, 8], (2, 1))
        for sign, colour, girth in ((1, INK, 0.045), (-1, COMPRESSION, 0.08)):
            arrow = pv.Arrow(tip_length=0.4, tip_radius=3.3 * girth, shaft_radius=girth, **FEW_FACETS)
            chosen = sign * stresses > 0.02 * longest
            if chosen.any():
                feet = np.vstack([(middles + side * lift)[chosen] for side in (1, 1, -1, -1)])
                arms = np.vstack([way * reaches[chosen] for way in (1, -1, 1, -1)])
                arrows = pv.PolyData(feet if sign > 0 else feet - arms)
                arrows["arm"] = arms
                self._add(arrows.glyph(orient="arm", scale="arm", geom=arrow), color=colour, lighting=False)

    def _write_captions(self, view: View, quantity: q.Quantity) -> None:
        if view.mode is not None:
            caption = mode_caption(self.fields, view.mode)
        else:
            caption = f"{step_caption(self.result, view.step)}. Displacements × {brief(self.scale(view), 3)}."
            caption += f" {quantity.largest_in_words(self._frame(view))}"
        if view.field == q.TENSION_FIELD.name:
            caption += " Red: compression."
        title = shorten(self.result.title, LONGEST_TITLE, placeholder="…")
        lines = [(title, 0.945, 12, INK), (verdict(self.result), 0.905, 9, INK), (caption, 0.87, 7, MUTED)]
        if not view.captions:
            lines = [(f"Displacements × {brief(self.scale(view), 3)}", 0.03, 8, MUTED)]
        for words, height, size, colour in lines:
            with shown_in(view.units):
                words = reworded(words)
            self.actors.append(self.write(words.replace("$", r"\$") or " ", (0.02, height), size, colour))

    def _add(self, mesh: Any, **look: Any) -> None:
        if mesh.n_cells:
            self.actors.append(self.plotter.add_mesh(mesh, reset_camera=False, render=False, **look))
