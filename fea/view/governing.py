"""Words and figures for what governs in each code."""

from collections.abc import Callable
from typing import NamedTuple

from fea.case.schema import Case
from fea.checks.modes import POUR
from fea.checks.result import CheckResult, Governing
from fea.rules.check import Check
from fea.view.numbers import figure
from fea.view.outcome import open_sentences, outcome_sentence, own_code

CODE_NAMES = {"en": "Eurocodes", "aashto": "AASHTO"}
HELD = {"steel": "the loads on the bare steel", "permanent": "the permanent loads"}


class Answer(NamedTuple):
    code: str  # "Both" for remarks that the codes share
    words: str
    fails: bool = False
    answered: bool = True
    breaches: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    nearest: str = ""
    outcome: str = ""  # a sentence, with `[design]`
    not_checked: tuple[str, ...] = ()
    is_comparison: bool = False  # whether the case is designed to the other code, so that this one raises no alarm


def answers(result: CheckResult, nearest: int = 0, added: Callable[[Governing], str] = lambda _: "") -> list[Answer]:
    """With `nearest`, each names that many limit states after the one that governs."""
    every = list(result.governing.values())
    own = own_code(result)
    said = open_sentences(result.governing[own].not_checked) if own in result.governing else ()
    shared = tuple(remark for each in every[:1] for remark in each.remarks if all(remark in g.remarks for g in every))
    found = [
        Answer(
            code=CODE_NAMES[code],
            words=_answer(governing) + added(governing),
            fails=governing.fails or governing.outcome == "fails",
            answered=governing.check is not None,
            breaches=tuple(
                f"Fails {name}. {result.checks[name].note}" for name in governing.breaches if own in (None, code)
            ),
            remarks=tuple(remark for remark in governing.remarks if remark not in (*shared, *said)),
            nearest=_nearest(result, governing, nearest) if nearest else "",
            outcome=outcome_sentence(result, code),
            not_checked=said if code == own else (),
            is_comparison=bool(own) and code != own,
        )
        for code, governing in result.governing.items()
    ]
    shared = tuple(remark for remark in shared if remark not in said)
    return found + [Answer("Both", "", remarks=shared)] * bool(shared)


def shown_states(result: CheckResult, governing: Governing, most: int | None) -> list[str]:
    """All a code's limit states; or the one that governs, the `most` nearest, and the worst of the pour."""
    if most is None:
        return list(filter(None, (governing.check, *governing.nearest)))
    if governing.check is None:
        return []  # the next lowest would be read as the answer
    poured = [name for name in (governing.check, *governing.nearest) if name.endswith(POUR)]
    worst_poured = max(poured, key=lambda name: float(result.checks[name].steps["utilisation"]), default=None)
    names = (governing.check, *governing.nearest[:most], governing.most_utilised, worst_poured)
    return list(dict.fromkeys(filter(None, names)))


def limit_state_names(result: CheckResult) -> set[str]:
    return {name for each in result.governing.values() for name in shown_states(result, each, None)}


def is_exceeded(check: Check) -> bool:
    return check.steps.get("verdict") == "EXCEEDED"


def has_slab(result: CheckResult) -> bool:
    return isinstance(result.case, Case) and result.case.slab is not None


def other_limits_exceeded(result: CheckResult) -> list[str]:
    """Besides those of the codes, which `answers` reports. RPX-95 is written for composite bridges alone."""
    reported = limit_state_names(result).union(*(each.breaches for each in result.governing.values()))
    return [
        name
        for name, check in result.checks.items()
        if is_exceeded(check) and name not in reported and (has_slab(result) or not name.startswith("rpx_"))
    ]


def figure_of(check: Check, name: str) -> float | None:
    value = check.steps.get(name)
    return None if value is None or isinstance(value, str) else value


def _answer(governing: Governing) -> str:
    if governing.check is None:
        return f"No answer. {governing.note}"
    words = f"{governing.check} governs at x = {governing.at_mm:z.0f} mm"
    words += f" in girder {governing.girder}" if governing.girder else ""
    if governing.load_kN is None:
        words += ", and no live load reaches it"
    elif governing.stage != "live":
        words += f": {HELD[governing.stage or 'permanent']} alone exceed it"
    else:
        factor = [f"load factor {figure(governing.load_factor)}"] * bool(governing.load_factor)
        words += ": " + ", ".join(factor + [f"load {figure(governing.load_kN)} kN"] * bool(governing.load_kN))
    if governing.utilisation is not None:
        other = f" ({governing.most_utilised})" if governing.most_utilised != governing.check else ""
        words += f". Utilisation {shown_utilisation(governing.utilisation)}{other}"
    return words


def _nearest(result: CheckResult, governing: Governing, most: int) -> str:
    def words(name: str) -> str:
        check = result.checks[name]
        if (factor := figure_of(check, "load_factor")) is not None:
            return f"{name} at {figure(factor)}"
        if (load := figure_of(check, "load_kN")) is not None:
            return f"{name} at {figure(load)} kN"
        return f"{name}, utilised {shown_utilisation(figure_of(check, 'utilisation') or 0.0)}"

    others = shown_states(result, governing, most)[1:]
    return f"Next: {'; '.join(map(words, others))}" if others else ""


def shown_utilisation(utilisation: float) -> str:
    """A girder that fails never shows 1.000."""
    return f"{max(utilisation, 1.001) if utilisation > 1 else utilisation:.3f}"
