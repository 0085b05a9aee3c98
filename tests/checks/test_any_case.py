"""A share of the seeded cases of `benchmarks/check_robustness.py`."""

import pytest
from random_cases import faults, valid_case

from fea.case.schema import Case


@pytest.mark.parametrize("first", range(0, 60, 10))
def test_any_valid_case_gets_a_consistent_answer(first, tmp_path):
    assert not [(seed, found) for seed in range(first, first + 10) if (found := faults(seed, tmp_path))]


def keys_of(value, prefix=""):
    if isinstance(value, dict):
        return {name for key, item in value.items() for name in (prefix + key, *keys_of(item, f"{prefix}{key}."))}
    return {name for item in value for name in keys_of(item, prefix)} if isinstance(value, list) else set()


def keys_in(schema, definitions, prefix=""):
    if "$ref" in schema:
        return keys_in(definitions[schema["$ref"].rpartition("/")[2]], definitions, prefix)
    found = set()
    for key, inner in schema.get("properties", {}).items():
        found |= {prefix + key, *keys_in(inner, definitions, f"{prefix}{key}.")}
    for inner in [*schema.get("anyOf", ()), *filter(None, [schema.get("items")])]:
        found |= keys_in(inner, definitions, prefix)
    return found


def test_the_seeded_cases_use_every_key(tmp_path):
    schema = Case.model_json_schema()
    wanted = keys_in(schema, schema["$defs"])
    assert len(wanted) > 150
    assert not wanted.difference(*(keys_of(valid_case(seed, tmp_path)) for seed in range(600)))
