"""What each key of a case or of a design rule may hold, read off its annotation."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, reduce
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from fea.case.kinds import Table
from fea.case.notation.names import match_name, nearest_name, suggestion
from fea.case.schema import Case, LoadGroup, MeshCase
from fea.errors import InputError

BOUNDS = {"gt": "greater than", "ge": "at least", "lt": "less than", "le": "at most"}


@dataclass(frozen=True)
class Form:
    """A key may allow more than one of these, as `overhang` takes a number or a list of two."""

    scalar: type | None = None  # float, int, bool or str
    unit: str = ""
    bounds: dict[str, float] = field(default_factory=dict)
    choices: tuple[str | int, ...] = ()
    table: type[Table] | None = None
    item: "Form | None" = None  # of a list
    length: int | None = None  # of a list, where it is fixed

    @property
    def inner_table(self) -> type[Table] | None:
        """The table that this key holds, alone or in a list."""
        return (self.item or self).table


@cache
def forms(table: type[Table]) -> dict[str, Form]:
    return {key: _described(_form(info.annotation), info) for key, info in table.model_fields.items()}


def _form(annotation: Any) -> Form:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return reduce(_described, arguments[1:], _form(arguments[0]))
    if origin is Literal:
        return Form(choices=arguments)
    if origin is Sequence:
        return Form(item=_form(arguments[0]))
    if origin is tuple:
        return Form(item=_form(arguments[0]), length=None if arguments[-1] is ... else len(arguments))
    if origin in (Union, UnionType):
        alternatives = [_form(argument) for argument in arguments if argument is not NoneType]
        return Form(**{name: value for form in alternatives for name, value in vars(form).items() if value})
    return Form(table=annotation) if issubclass(annotation, Table) else Form(scalar=annotation)


def _described(form: Form, info: FieldInfo) -> Form:
    extra = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
    bounds = {name: getattr(limit, name) for limit in info.metadata for name in BOUNDS if hasattr(limit, name)}
    return replace(form, unit=str(extra.get("unit", form.unit)), bounds=form.bounds | bounds)


def dotted_names(table: type[Table]) -> list[str]:
    """Of every key and table below this one."""
    names = []
    for key, form in forms(table).items():
        names.append(key)
        if form.inner_table:
            names += [f"{key}.{name}" for name in dotted_names(form.inner_table)]
    return names


def unknown_key_advice(typed: str, table: type[Table]) -> str:
    keys = forms(table)
    if match_name(typed, ["grade"]) and keys.keys() & {"fy", "fc"}:
        return 'a grade is written `fy = "S355"` or `fc = "C40/50"`'
    if match_name(typed, ["overall_depth", "total_depth", "overall_height", "total_height"]) and keys.keys() & {
        "depths",
        "span",
        "web",
    }:
        return "give `depth` under [web], which is clear: the overall depth less the thickness of both flanges"
    homes = [name for name in dotted_names(Case) if match_name(typed, [name.rpartition(".")[2]])]
    if len(homes) > 1 and homes[-1].startswith("loads."):  # a test rig's key is the likelier slip
        homes.pop()
    if homes and (len(homes) == 1 or not nearest_name(typed, keys)):
        home = homes[0].rpartition(".")[0]
        return f"it belongs {f'under [{home}]' if home else 'at the top, above the first table'}"
    return suggestion(typed, keys)


def find_field(name: str, schema: type[Table] | None = None) -> tuple[str, Form]:
    """The schema's spelling of a dotted name, and its form. The items of a list count from 1: `slab.bars.2.depth`.

    Both kinds of case have `loads`. Without a `schema`, the key within them tells which is meant.
    """
    parts = [part.strip() for part in name.split(".")]
    own_geometry = match_name(parts[0], forms(MeshCase)) and not match_name(parts[0], forms(Case))
    if match_name(parts[0], ["loads"]):
        own_geometry = schema is MeshCase or (len(parts) > 2 and bool(match_name(parts[2], forms(LoadGroup))))
    form, found = Form(table=MeshCase if own_geometry else Case), list[str]()
    for part in parts:
        if form.item and part.isdecimal() and len(part) < 6 and int(part) > 0:
            key, form = str(int(part)), form.item
        elif form.table and (match := match_name(part, forms(form.table))):
            key, form = match, forms(form.table)[match]
        elif form.item:
            raise InputError(f"{name}: `{'.'.join(found)}` is a list. Name its first item `{'.'.join(found)}.1`")
        else:
            raise InputError(f"{name}: unknown key; {suggestion(name, dotted_names(Case))}")
        found.append(key)
    return ".".join(found), form


def field_name(name: str) -> str:
    return find_field(name)[0]


def field_unit(name: str) -> str:
    form = find_field(name)[1]
    return (form.item or form).unit
