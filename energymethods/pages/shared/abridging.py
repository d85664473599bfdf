"""Takes out of a page the closed forms that no one could read. They are still verified."""

from itertools import islice

import sympy

from energymethods.pages.text import problems as text
from energymethods.report.content.steps import Claim, Line, Step, listed, paragraph

_MOST_NODES = 300  # of an expression's tree, which fill about eight rows of a page


def _is_too_long(side: sympy.Expr) -> bool:
    beyond = islice(sympy.preorder_traversal(side), _MOST_NODES, None)
    return not side.is_Matrix and next(beyond, None) is not None


def abridged(step: Step) -> Step:
    """Keep the readable sides of each line. A line that has only one left is named instead."""
    shown = list[Line]()
    hidden = list[Line]()
    unprinted = list[sympy.Expr]()
    for line in step.lines:
        sides = tuple(each for each in line.sides if line.is_answer or not _is_too_long(each))
        if len(sides) == len(line.sides):
            shown.append(line._replace(follows=False) if hidden else line)
            continue
        hidden.append(line)
        if len(sides) > 1:
            claim = {Claim.DEFINITION: Claim.IDENTITY, Claim.SOLUTION: Claim.CONDITION}
            shown.append(
                line._replace(
                    claim=claim.get(line.claim, line.claim), sides=sides, evidence=None, unit=""
                )
            )
        else:
            unprinted += [each for each in sides if each.is_Symbol]
    if not hidden:
        return step
    remark = (
        text.NOT_PRINTED(symbols=listed(unprinted, 40)) if unprinted else text.LONG_FORMS_LEFT_OUT()
    )
    return step._replace(lines=tuple(shown), closing=paragraph(remark, step.closing)).checking(
        *hidden
    )
