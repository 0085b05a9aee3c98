"""Reads the user's own `.geo`, `.msh` or `.inp` into nine-node shells and named groups."""

from pathlib import Path
from typing import NamedTuple, cast

import numpy as np

from fea.case.notation.text import read_bytes
from fea.errors import InputError
from fea.mesh.reading.bundle import LARGEST_FILE_MB, Bundle
from fea.mesh.reading.cards import copy_deck, read_cards
from fea.mesh.reading.deck import deck_geometry
from fea.mesh.reading.geometry import Geometry, divided, refuse_if_too_large
from fea.mesh.reading.gmsh_process import Request, read_with_gmsh
from fea.mesh.reading.msh import copy_mesh
from fea.mesh.reading.scripts.copier import ScriptCopier
from fea.mesh.reading.scripts.permission import may_run_commands
from fea.mesh.reading.units import MILLIMETRES

UNKNOWNS_PER_ELEMENT = 24  # four nodes of its own
_latest: dict[Request, Geometry] = {}  # a run reads its file several times, and each read would start a process


def read_geometry(file: Path, unit: str, size: float | None, max_unknowns: int, halved: bool = False) -> Geometry:
    """In mm, and with no triangle. `halved` divides every element in two each way."""
    suffix, most_elements = file.suffix.lower(), max_unknowns / UNKNOWNS_PER_ELEMENT
    if suffix not in (".geo", ".msh", ".inp"):
        raise InputError(f"geometry.file: {file.name} is not a .geo, a .msh or an .inp. Save it as one of those")
    if suffix != ".geo" and size:
        raise InputError(
            f"geometry.size: would not be used, since a {suffix} is meshed already. Remove it, or name a .geo"
        )
    if suffix == ".inp":
        bundle = Bundle()
        geometry = deck_geometry(read_cards(copy_deck(file, bundle), bundle), file.name, MILLIMETRES[unit])
    else:
        geometry = _from_gmsh(file, Request(str(file.absolute()), file.name, MILLIMETRES[unit], size, most_elements))
    if not np.isfinite(geometry.cells).all():
        raise InputError(f"geometry.file: {file.name} has a node whose coordinates are no numbers. Mesh it again")
    if geometry.is_triangle.any():
        geometry = divided(geometry)
    refuse_if_too_large(len(geometry.cells) * (4 if halved else 1), most_elements)
    return divided(geometry) if halved else geometry


class GeometryFiles(NamedTuple):
    """A geometry with the files that it includes, in a form that can be read in any folder."""

    content: bytes  # the file's own bytes, if it includes nothing
    included: dict[str, bytes]  # by the names under which they must lie beside it
    sources: frozenset[Path]  # where all of them were read
    is_complete: bool = True  # False for a script that may read further files, whose names it works out as it runs


def with_includes(file: Path) -> GeometryFiles:
    """Gathers the file and all that it includes. A script is not screened here; whoever reads the copy does that."""
    bundle, suffix = Bundle(), file.suffix.lower()
    copier = ScriptCopier(bundle, screened=False)
    if suffix in (".geo", ".inp"):
        try:
            name = copier.copy(file) if suffix == ".geo" else copy_deck(file, bundle)
        except InputError:
            if suffix == ".geo" and may_run_commands():  # Gmsh may make sense of a script that we cannot follow
                return GeometryFiles(read_bytes(file, LARGEST_FILE_MB), {}, frozenset({file, *bundle.sources}), False)
            raise
        content = bundle.files.pop(name)
    if not bundle.files:
        content = read_bytes(file, LARGEST_FILE_MB)
    return GeometryFiles(content, bundle.files, frozenset({file, *bundle.sources}), not copier.works_out_names)


def _from_gmsh(file: Path, request: Request) -> Geometry:
    bundle, is_script = Bundle(), file.suffix.lower() == ".geo"
    if is_script and may_run_commands():
        return cast(Geometry, read_with_gmsh(request._replace(trusted=True), bundle))
    copier = ScriptCopier(bundle)
    request = request._replace(file=copier.copy(file) if is_script else copy_mesh(file, bundle))
    if (geometry := _latest.get(request)) is None:
        if copier.meshes_itself:  # it would hang on a crossed outline before that could be looked for
            drawing = ScriptCopier(bundle, may_mesh=False).copy(file)
            read_with_gmsh(request._replace(file=drawing, outlines_only=True), bundle)
        geometry = cast(Geometry, read_with_gmsh(request, bundle))
        _latest.clear()
        _latest[request] = geometry
    return geometry
