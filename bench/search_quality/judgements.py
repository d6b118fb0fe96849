"""Reads a judged collection's topics and relevance judgements, and joins them into queries."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from . import smart
from .identifiers import canonical, new_identifier
from .messages import InputError, note
from .queries import Query
from .text_files import Line, read_lines


@dataclass(frozen=True)
class Judgement:
    line: Line
    topic: str
    document: str
    grade: int


def read_topics(path: Path) -> dict[str, str]:
    """Returns each topic's text by its id, from `id<TAB>text` lines or from SMART records."""
    lines = read_lines(path)
    topics: dict[str, str] = {}
    if smart.is_smart(lines):
        for record in smart.read_records(lines):
            if text := record.text("TWA"):  # CACM's topics end with an empty record.
                topics[new_identifier(record.identifier, topics, record.start)] = text
        return topics
    for line in lines:
        cells = line.cells()
        if len(cells) != 2:
            raise line.error(f"expected id<TAB>text, but found {len(cells)} column(s)")
        topics[new_identifier(cells[0], topics, line)] = cells[1]
    return topics


def read_qrels(path: Path) -> list[Judgement]:
    """Reads TREC's `topic iteration document grade`, or SMART's `topic document 0 0`.

    A file is taken for SMART's if every line ends in two zeros. As TREC's, it would have nothing relevant.
    """
    rows = [(line, line.text.split()) for line in read_lines(path)]
    for line, columns in rows:
        if len(columns) != 4:
            raise line.error(
                f"expected topic, iteration, document and grade, but found {len(columns)} column(s)"
            )
    if all(re.fullmatch(r"0+(\.0*)?", column) for _, columns in rows for column in columns[2:]):
        return [Judgement(line, canonical(columns[0]), columns[1], 1) for line, columns in rows]
    return [
        Judgement(line, canonical(topic), document, _grade_of(grade, line))
        for line, (topic, _, document, grade) in rows
    ]


def plain_words(text: str) -> str:
    """A topic is prose, so neither engine should take its punctuation or its capitals for operators."""
    return " ".join(re.findall(r"\w+(?:'\w+)*", text.lower()))


def judged_queries(
    topics: Mapping[str, str], judgements: Sequence[Judgement], page_of: Callable[[str], str], site_root: Path
) -> list[Query]:
    """Returns the topics that have a relevant document. A document that the site lacks still counts."""
    path = judgements[0].line.path
    relevant = [judgement for judgement in judgements if judgement.grade > 0]
    if not relevant:
        raise InputError(f"{path}: no judgement has a grade above 0")

    unasked = [judgement for judgement in relevant if judgement.topic not in topics]
    if unasked:
        _report_unmatched(unasked, relevant, f"the topics have no id {unasked[0].topic}")
    relevant = [judgement for judgement in relevant if judgement.topic in topics]
    absent = [judgement for judgement in relevant if not (site_root / page_of(judgement.document)).is_file()]
    if absent:
        _report_unmatched(absent, relevant, f"the collection has no document {absent[0].document}")

    grades: dict[str, dict[str, int]] = {}
    for judgement in relevant:
        grades.setdefault(judgement.topic, {})[page_of(judgement.document)] = judgement.grade
    return [Query(" ".join(text.split()), grades[topic]) for topic, text in topics.items() if topic in grades]


def _grade_of(written: str, line: Line) -> int:
    try:
        return int(written)
    except ValueError:
        raise line.error(f"the grade {written!r} is not a whole number") from None


def _report_unmatched(unmatched: Sequence[Judgement], judgements: Sequence[Judgement], cause: str) -> None:
    """A few published judgements often match nothing. If none matches, the files do not belong together."""
    if len(unmatched) == len(judgements):
        raise unmatched[0].line.error(f"{cause}, and no other judgement fits either")
    note(f"Warning: {unmatched[0].line.place}: {cause}. In all, {len(unmatched)} judgement(s) are like that")
