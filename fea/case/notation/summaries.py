"""Finds the rows of a table that sum up other rows, such as a total or an average, and so describe nothing."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from statistics import mean, median

Numbers = Mapping[int, float]  # those of one row, by column
Statistic = Callable[[list[float]], float]

TOTAL = (
    r"(?:sub ?|grand )?total(?:s|e|es|i)?|(?:sub)?totaal|totalt|sums?|summ[ae]|suma|somm[ae]|soma|σ|∑|gesamt|insgesamt"
    r"|(?:gesamt|zwischen)(?:summe|ergebnis)|sous total|razem|celkem|toplam|yhteensä|итого?|всего|сумма"
    r"|[合小総总總][計计]|합계|소계"
)
SPREAD = r"count|st(?:andar)?d? ?dev(?:iation)?|std|variance|cov|coefficient of variation"
# A girder may well be called "Mean" or "Max", so a row of such a name is judged by its numbers.
STATISTICS: dict[str, Statistic] = {
    r"mean|averages?|avg|mittelwert|durchschnitt|moyenne|m[eé]dia|promedio|gemiddelde|среднее|平均|평균": mean,
    r"median": median,
    r"min(?:imum)?": min,
    r"max(?:imum)?": max,
}
CERTAIN_NAME = re.compile(f"{TOTAL}|{SPREAD}")
LIKELY_NAME = re.compile(rf"\b(?:{TOTAL})\b|^(?:all|overall|{'|'.join(STATISTICS)})(?: values?| of .*)?$")
ROUNDING = 0.005  # the share by which a figure that was rounded for show may be off
FEWEST_SUMS = 3  # in a row whose name says nothing; fewer columns may add up by chance
MOST_COMPARED = 200  # rows; each costs a pass over the table


def summary_rows(texts: Sequence[Sequence[str]], numbers: Callable[[int], Numbers]) -> list[int]:
    """Gives the indices of the rows that sum up others.

    `texts` has the cells of each row, with "" for those that are no text. `numbers` gives a row's numbers by its index.
    """
    words = [[_words(text) for text in row if text] for row in texts]
    found = {
        index
        for index, row in enumerate(words)
        if row and CERTAIN_NAME.fullmatch(row[0]) and _starts_with_text(texts[index], numbers(index))
    }
    likely = [index for index, row in enumerate(words) if index not in found and any(map(LIKELY_NAME.search, row))]
    for index in likely[-MOST_COMPARED:]:
        for group in _groups_above(index, found):
            # A word that the rows themselves use, as in a column of "min" and "max", marks no summary of them.
            names = set(words[index]).difference(*(words[other] for other in group))
            if any(_is_as_named(name, numbers(index), [numbers(other) for other in group]) for name in names):
                found.add(index)
    rest = [index for index in range(len(texts)) if index not in found]
    if len(rest) > 2:
        lacks_name = not words[rest[-1]] and all(words[index] for index in rest[:-1])
        if _is_plain_total(numbers(rest[-1]), [numbers(index) for index in rest[:-1]], lacks_name):
            found.add(rest[-1])
    return sorted(found) if rest else []


def _words(text: str) -> str:
    """Gives the text in lower case, without its punctuation and without a remark in brackets."""
    return " ".join(re.findall(r"[^\W_]+|∑", re.sub(r"\([^()]*\)", " ", text[:200]).casefold()))


def _starts_with_text(texts: Sequence[str], numbers: Numbers) -> bool:
    return not any(column < next(i for i, text in enumerate(texts) if text) for column in numbers)


def _groups_above(index: int, summaries: set[int]) -> Iterator[list[int]]:
    """Gives what a row may sum up: all the rows above it, or those since the summary before them."""
    above = [other for other in range(index) if other not in summaries]
    if above:
        start = max((other for other in summaries if other < above[-1]), default=-1)
        yield above
        yield [other for other in above if other > start]


def _is_as_named(name: str, row: Numbers, group: Sequence[Numbers]) -> bool:
    if not row or not LIKELY_NAME.search(name):
        return False
    for pattern, statistic in STATISTICS.items():
        if re.fullmatch(f"(?:{pattern})(?: values?| of .*)?", name):
            return len(group) > 1 and len(_agreeing(row, group, statistic)) == len(row)
    # A row of totals often averages what cannot be added, such as a strength. A single row is its own total.
    return len(_agreeing(row, group, sum)) >= (len(row) / 2 if len(group) > 1 else len(row))


def _is_plain_total(row: Numbers, group: Sequence[Numbers], lacks_name: bool) -> bool:
    """Tells whether every number of a row is the sum of its column, and not by chance."""
    sums = _agreeing(row, group, sum)
    if len(sums) < len(row) or sum(1 for column in sums if row[column]) < (1 if lacks_name else FEWEST_SUMS):
        return False
    # In a series at the scales 1, 2 and 3, the third is the sum of the others.
    return len(group) > 2 or not all(_is_shown_as(3 * group[0].get(column, 0), row[column]) for column in row)


def _agreeing(row: Numbers, group: Sequence[Numbers], statistic: Statistic) -> list[int]:
    """Gives the columns in which the row has that statistic of the group."""
    columns = {column: [other[column] for other in group if column in other] for column in row}
    return [column for column, values in columns.items() if values and _is_shown_as(statistic(values), row[column])]


def _is_shown_as(exact: float, shown: float) -> bool:
    return abs(exact - shown) <= ROUNDING * abs(shown) or round(exact, 1) == shown != 0
