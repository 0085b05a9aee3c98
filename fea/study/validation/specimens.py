"""Chooses the tests to validate against, and sorts them into groups of like girders."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fea.case.bundled import bundled_cases
from fea.case.defaults import resolve
from fea.case.notation.names import match_name, suggestion
from fea.case.notation.toml import read_toml
from fea.case.read import load_case
from fea.case.schema import AnyCase, Case
from fea.errors import InputError
from fea.study.sweeps.plan import TABLE_SUFFIXES, Entry, Plan, read_plan

NOT_MEASURED = "measured: a test needs what was measured. Give measured.V_kN, M_kNm, load_kN or curve"


def validation_plan(names: Sequence[str | Path]) -> Plan:
    """Gives the tests of these names, or with none every bundled test. Each is labelled with a name and a group."""
    entries, warnings = list[Entry](), list[str]()
    for name in names or ["all"]:
        found, told = _in_file(Path(name)) if Path(name).is_file() else (_bundled(str(name)), ())
        warnings += told
        entries += [entry for entry in map(_labelled, found) if entry not in entries]
    if not any(entry.case for entry in entries):
        raise InputError(*(f"{entries[0].labels['name']}, {problem}" for problem in entries[0].problems))
    if twice := [name for name, times in Counter(entry.labels["name"] for entry in entries).items() if times > 1]:
        raise InputError(*(f"{name}: two different tests have this name. Rename one" for name in twice))
    return Plan("Validation against tests", "", tuple(entries), warnings=tuple(warnings))


def _in_file(path: Path) -> tuple[list[Entry], tuple[str, ...]]:
    """Gives the tests in a case file, a table or a sweep file, and the warnings about the table."""
    if path.suffix.lower() not in TABLE_SUFFIXES and not match_name("table", read_toml(path)):
        return [Entry({}, {"name": path.stem}, load_case(path))], ()
    plan = read_plan(path)
    entries = [
        replace(entry, labels=entry.labels | {"name": entry.labels.get("name") or f"{path.stem} {number}"})
        for number, entry in enumerate(plan.entries, 1)
    ]
    return entries, plan.warnings


def _bundled(typed: str) -> list[Entry]:
    cases = {name: load_case(path) for name, path in sorted(bundled_cases().items(), key=lambda item: _order(item[0]))}
    tests = {name: case for name, case in cases.items() if case.measured}
    choices: dict[str, list[str]] = {"all": [*tests], "steel": [], "composite": []}
    for name, case in tests.items():
        for choice in (_material(case), name.rpartition("-")[0]):
            choices.setdefault(choice, []).append(name)
    choices = {name: chosen for name, chosen in choices.items() if len(chosen) > 1} | {name: [name] for name in tests}
    if not (match := match_name(typed, choices)):
        raise InputError(f"{typed}: is neither a file nor a bundled test; {suggestion(typed, choices)}")
    return [Entry({}, {"name": name}, tests[name]) for name in choices[match]]


def _order(name: str) -> tuple[str, int, str]:
    """Puts G2 before G10."""
    return name.rpartition("-")[0], len(name), name


def _labelled(entry: Entry) -> Entry:
    case = entry.case
    if case and not ((test := case.measured) and (test.V_kN or test.M_kNm or test.load_kN or test.curve)):
        entry = replace(entry, case=None, problems=(NOT_MEASURED,))
    group = entry.labels.get("group") or (_group(entry.case) if entry.case else "not valid")
    if entry.case and entry.case.measured and entry.case.measured.blind and not entry.labels.get("group"):
        group += ", blind"
    return replace(entry, labels=entry.labels | {"group": group})


def _material(case: AnyCase) -> str:
    return "composite" if isinstance(case, Case) and case.slab else "steel"


def _group(case: AnyCase) -> str:
    """From the girder and from what was measured, never from how well the analysis agrees."""
    if not isinstance(case, Case):
        return "own geometry"
    if case.measured and not case.measured.V_kN:
        return f"{_material(case)} girders in bending"
    if case.slab and case.load.direction == "up":
        return "composite girders in shear and hogging"
    if case.slab:
        return f"composite girders in shear and sagging{', with links' if case.slab.links else ''}"
    return "steel girders loaded on an unstiffened web" if resolve(case)[0].bare_web_loads else "steel girders in shear"
