"""`fea view`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from fea.cli.printing.output import print_line

FIELDS = "out-of-plane, deflection, von-mises, plastic-strain, tension-field, crushing, cracking, slip, or mode-N."


def view(
    folder: Annotated[Path, Argument(metavar="DIR", help="A folder that `fea run` has written.")],
    field: Annotated[str, Option(help=FIELDS)] = "out-of-plane",
    step: Annotated[int | None, Option(help="The load step; -1 is the last. Default: the capacity.")] = None,
    scale: Annotated[float | None, Option(help="Magnifies displacements. Default: enough to see the buckles.")] = None,
    slab: Annotated[bool, Option(help="Show or hide the slab.")] = True,
    whole: Annotated[bool, Option("--whole", help="Show all of a long girder, not the part that fails.")] = False,
    save: Annotated[Path | None, Option(help="Write a .png, or a .gif of all steps. Needs no display.")] = None,
) -> None:
    """Open the buckled girder in a window, with a slider over the load steps."""
    from fea.api import load_result

    load_result(folder).show(field, step=step, scale=scale, slab=slab, whole=whole, save=save)
    if save:
        print_line(f"Wrote {save}")
