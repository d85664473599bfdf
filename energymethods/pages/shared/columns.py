"""The forces or the strains of one state of a structure, as a page lists them."""

from collections.abc import Callable

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.units import dimensions
from energymethods.algebra.units.dimensions import Dimension
from energymethods.mechanics.assembly.segments import Forces, Segment

FORCE = "force"
UNIT_FORCE = "unit force"
STRAIN = "strain"
Written = Callable[[Segment], sympy.Expr]


class Column:
    """The forces or the strains of one state, and how a page names them.

    `index` is a subscript before each segment's own, and `mark` is "bar" for a virtual strain.
    `evidence` gives each value another way, and `steps` the sides between its name and its value.
    The forces of a unit load are `per` the dimension of that load.
    """

    def __init__(
        self,
        state: Forces,
        index: str = "",
        style: str = FORCE,
        mark: str = "",
        evidence: Written | None = None,
        steps: Callable[[Segment], list[sympy.Expr]] = lambda _: [],
        per: Dimension = dimensions.NUMBER,
    ) -> None:
        self.index = index
        self.style = style
        self.mark = mark
        self.evidence = evidence
        self.steps = steps
        self.per = per
        self._values = {
            (each.tag, each.component): each.deformation if style == STRAIN else each.force
            for each in state
        }

    def value(self, segment: Segment) -> Exact:
        return self._values[segment.tag, segment.component]
