"""What `fea verify` prints: the verdict first, and then how it was reached."""

from fea.cli.printing.output import console, format_value, plain_table, print_tables
from fea.post.folder import REPORT
from fea.post.verdict import Verdict
from fea.view.decks import in_girder
from fea.view.outcome import open_sentences
from fea.view.wording import sentence, shown_utilisation, verdict_headline

STYLES = {"passes": "bold green", "incomplete": "bold yellow", "fails": "bold red"}


def print_verdict(verdict: Verdict) -> None:
    governing, facts = verdict.governing, plain_table("", "")
    facts.add_row("Verdict", verdict_headline(verdict), style=STYLES[verdict.outcome])
    for number, words in enumerate(open_sentences(verdict.not_checked)):
        facts.add_row("" if number else "Not checked", words, style="yellow")
    if governing:
        place = f"x = {governing.failure_at_mm:z.0f} mm{in_girder(governing.failed_girder)}"
        facts.add_row("Governs", f"{governing.name}: {governing.failure_mode} at {place}")
        facts.add_row("Working", governing.working.replace("; ", "\n"))
    for number, condition in enumerate(verdict.conditions):
        facts.add_row("" if number else "Taken that", condition, style="yellow")

    situations = plain_table("Situation", "α", "utilisation", "fails by", numbers=("α", "utilisation"))
    for each in verdict.situations:
        cells = format_value(each.load_factor), shown_utilisation(each.utilisation), each.failure_mode or each.reason
        situations.add_row(sentence(each.name), *cells, style=None if each.passes else "red")

    factors = plain_table("Factor", "value", "on; and its source", numbers=("value",))
    for factor in (*verdict.factors, *(governing.factors if governing else ())):
        factors.add_row(factor.key, f"{factor.value:.4g}", f"{factor.acts_on}. {factor.source}")

    scope = plain_table("", "")
    scope.add_row("Basis", verdict.basis)
    scope.add_row("Not covered", " ".join(verdict.not_covered))
    print_tables(verdict.title, facts, situations, factors, scope)
    if report := verdict.files.get(REPORT):
        console().print(f"The calculation is in {report}", soft_wrap=True)
