"""Applies the parts of a style that any page can take, and joins the pages of several questions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from energymethods.pages.shared.answer_page import look, part_letter
from energymethods.pages.text import problems as text
from energymethods.report.content.steps import Line, Step, answers_of
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style, checked_style


def styled(page: Derivation, style: Style | None) -> Derivation:
    style = checked_style(style)
    steps = tuple(map(_brief, page.steps)) if style.detail == "brief" else page.steps
    return replace(page, steps=steps, digits=style.digits)


def _brief(step: Step) -> Step:
    """Keep the first and the last side of each line, and leave out the term-by-term equations."""
    kept = list[Line]()
    for line in step.lines:
        if not line.is_detail:
            is_chain = line.sides[0].is_Symbol and not line.is_answer and len(line.sides) > 2
            sides = (
                (line.sides[0], line.sides[-1])
                if is_chain
                else (*line.sides[:1], *line.sides[1:][-2 + (line.label is not None) :])
            )
            follows = line.follows and bool(kept) and not kept[-1].sides[0].is_Symbol
            kept.append(line if line.is_answer else line._replace(sides=sides, follows=follows))
    return step._replace(lines=tuple(kept), checks=lambda: [*step.lines, *step.checks()])


def joined(pages: Sequence[Derivation]) -> Derivation:
    """Return one page for several questions, with each step that they share shown once."""
    steps: dict[object, Step] = {}
    for part, page in enumerate(pages):
        others = [step for other in pages if other is not page for step in other.steps]
        *working, last = *page.steps[:-1], *_split_where_shared(page.steps[-1], others)
        boxed = answers_of(last)
        last = last._replace(
            lines=tuple(line for line in last.lines if line not in boxed),
            closing=() if len(pages) > 1 else last.closing,
        ).checking(*boxed)
        for step in (*working, last):
            known = steps.get(look(step))
            own = (
                step if known is None else known.checking(*step.checks()) if step is last else known
            )
            steps[look(step)] = own._replace(parts=own.parts | {part})
    shown = [_titled(step, len(pages)) for step in steps.values()]
    box = tuple(
        line._replace(is_answer=True) for page in pages for line in answers_of(page.steps[-1])
    )
    return replace(
        pages[0],
        steps=(*shown, Step("Answers", (), box)),
        result=tuple(page.result for page in pages),
        assumptions=tuple(dict.fromkeys(each for page in pages for each in page.assumptions)),
        conditions=tuple(dict.fromkeys(each for page in pages for each in page.conditions)),
        ranks={name: rank for page in pages for name, rank in page.ranks.items()},
    )


def _split_where_shared(last: Step, others: Sequence[Step]) -> list[Step]:
    """Take the lines that another question has too out of a last step, so that they show once."""
    own = [line.sides for line in last.lines if not line.is_answer]
    shared = 0
    for other in others:
        if (other.title, other.reasoning) == (last.title, last.reasoning):
            pairs = zip(own, other.lines, strict=False)
            same = takewhile(lambda pair: pair[0] == pair[1].sides and not pair[1].is_answer, pairs)
            shared = max(shared, len(list(same)))
    if not 0 < shared < len(own):
        return [last]
    first, *rest = last.lines[shared:]
    remainder = last._replace(
        title="Result",
        reasoning=(),
        table=None,
        figures=tuple,
        lines=(first._replace(follows=False), *rest),
    )
    return [last._replace(lines=last.lines[:shared], closing=(), checks=tuple), remainder]


def _titled(step: Step, count: int) -> Step:
    if len(step.parts) > 1 or count == 1:
        return step
    return step._replace(
        title=text.OF_QUESTION.format(title=step.title, letter=part_letter(min(step.parts)))
    )
