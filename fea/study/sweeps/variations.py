"""A variation of a case, and those that a grid and a Latin-hypercube sample give."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from math import isfinite
from random import Random
from typing import Any

from fea.case.forms import dotted_names, field_name, field_unit, find_field
from fea.case.notation.names import match_name, nearest_name
from fea.case.notation.quantities import parse_quantity
from fea.case.schema import Case
from fea.errors import InputError
from fea.study.sweeps.derived import DERIVED, OVERALL_DEPTH

SAMPLE_FIGURES = 6
NOT_QUITE_DEPTHS = ("girder.depth", "girder.height", "girder.total_depth", "web.overall_depth", "web.total_depth")
FIELDS = (*(name for name in dotted_names(Case) if "." in name), *DERIVED)


@dataclass(frozen=True)
class Variation:
    values: dict[str, Any]  # by dotted name; None keeps the base's value
    labels: dict[str, str] = field(default_factory=dict)  # a table's other columns, carried into the results
    problem: str = ""


def dotted_name(typed: str) -> str:
    """The field or derived ratio that the user meant."""
    if derived := match_name(typed, DERIVED):
        return derived
    if match_name(typed, NOT_QUITE_DEPTHS):
        raise InputError(
            f"{typed}: is not a field of a case. Write `{OVERALL_DEPTH}`, or `web.depth` for the clear depth"
        )
    try:
        return field_name(typed)
    except InputError:
        if (near := nearest_name(typed, FIELDS)) in DERIVED:
            raise InputError(f"{typed}: is not a field of a case; did you mean `{near}`?") from None
        raise


def unit_of(name: str) -> str:
    if name == OVERALL_DEPTH:
        return "mm"
    return "" if name in DERIVED else field_unit(name)


def grid_axes(grid: Mapping[str, Any]) -> dict[str, Collection[Any]]:
    axes, problems = {}, list[str]()
    for name, values in by_dotted_name("grid", grid).items():
        if isinstance(values, str | Mapping) or not isinstance(values, Collection):
            values = [values]
        if len(values) == 0:
            problems.append(f"grid, {name}: is empty. List its values, as in [3, 4, 5]")
        axes[name] = values
    if problems:
        raise InputError(*problems)
    return axes


def along(name: str, values: Collection[Any]) -> list[Variation]:
    return [Variation({name: tidied(name, value)}) for value in values]


def sample_ranges(ranges: Mapping[str, Any]) -> dict[str, tuple[float, float]]:
    read, problems = {}, list[str]()
    for name, ends in by_dotted_name("sample", ranges).items():
        numbers = tidied(name, ends)
        valid = (
            isinstance(numbers, list)
            and len(numbers) == 2
            and all(type(n) in (int, float) and isfinite(n) for n in numbers)
        )
        if valid and numbers[0] < numbers[1]:
            read[name] = numbers[0], numbers[1]
        else:
            problems.append(f"sample, {name}: must be [lowest, highest], not {ends!r}")
    if problems or not read:
        raise InputError(*problems or ['sample: needs a range, such as "web.thickness" = [3, 6]'])
    return read


def latin_hypercube(ranges: Mapping[str, tuple[float, float]], count: int, seed: int) -> list[Variation]:
    """Cuts each range into `count` equal strata and draws once from each (McKay, Beckman and Conover 1979)."""
    columns = {}
    for name, (low, high) in ranges.items():
        # Only `random()` is promised never to change between Pythons. A stream for each field lets a field be added.
        random = Random(f"{seed} {name}").random
        strata = sorted(range(count), key=lambda _: random())
        shares = [(stratum + random()) / count for stratum in strata]
        if name not in DERIVED and find_field(name)[1].scalar is int:
            columns[name] = [low + int(share * (high - low + 1)) for share in shares]
        else:
            columns[name] = [float(f"{low + share * (high - low):.{SAMPLE_FIGURES}g}") for share in shares]
    return [Variation({name: column[i] for name, column in columns.items()}) for i in range(count)]


def by_dotted_name(place: str, table: Mapping[str, Any]) -> dict[str, Any]:
    named, problems = {}, list[str]()
    for typed, value in flattened(table):
        try:
            name = dotted_name(typed)
        except InputError as error:
            problems.append(f"{place}, {error}")
            continue
        if name in named:
            problems.append(f"{place}, {name}: is given twice. Remove one")
        named[name] = value
    if problems:
        raise InputError(*problems)
    return named


def flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """TOML reads web.thickness, without quotes, as a table within a table."""
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def tidied(name: str, value: Any) -> Any:
    """In the field's own unit, so that results can be plotted. What is no number is left for the case reader."""
    if hasattr(value, "tolist"):  # from numpy
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [tidied(name, item) for item in value]
    if isinstance(value, str) and (name in DERIVED or find_field(name)[1].scalar is not str):
        with suppress(InputError):
            value = parse_quantity(value, unit_of(name))
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
