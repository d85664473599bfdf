"""The impact of a falling weight, found from the balance of energy."""

from functools import cached_property, partial

import sympy

from energymethods.algebra.names import Namer, substituted
from energymethods.algebra.parsing.values import Value, Values
from energymethods.analysis.derive import derive
from energymethods.analysis.formula_curves import curves_along_members
from energymethods.analysis.page_styles import in_style, styled_page
from energymethods.analysis.solution import Solution, checked_number
from energymethods.errors import ModelError
from energymethods.keywords import checks_keywords
from energymethods.model.parts.records import ZERO, Load
from energymethods.model.parts.symbol_register import GEOMETRY, LOAD
from energymethods.model.questions.curves import Curves, curves_asked
from energymethods.model.questions.numbers import QuestionInNumbers
from energymethods.model.questions.question import Quantity, Question, Questions
from energymethods.model.questions.response import StructureResponse
from energymethods.model.structure.checked import (
    CheckedStructure,
    variant_of,
)
from energymethods.model.structure.description import arguments_for, register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_for_superposition
from energymethods.model.variants.copies import unloaded
from energymethods.model.variants.guides import guided
from energymethods.model.variants.values import with_numbers
from energymethods.pages.analyses.impact import impact_page
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style
from energymethods.results import Result


@checks_keywords
def impact(
    structure: Structure, on: str, *, weight: Value, height: Value, style: Style | None = None
) -> "Impact":
    """Drop a weight on a node, and return the state at the peak.

    All the energy of the fall goes into strain: the structure's own mass is neglected, and its own
    loads are left out.

    Parameters
    ----------
    structure, on
        A linear structure, and the node that is struck.
    weight
        A force, which acts along -y.
    height
        The fall before the weight touches. With 0 it is applied suddenly.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If the node cannot move down.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> em.impact(beam, "B", weight="W", height=0)["Mz(A)"]
    2*L*W
    """
    checked = checked_for_superposition(structure, "an impact")
    structure = unloaded(checked).copy()
    read = arguments_for(structure, "impact on", on)
    node = read.known("node", on, structure.nodes)
    force = read.value("weight", weight, LOAD)
    fall = read.value("height", height, GEOMETRY)
    read.require("weight", weight, force, (1,), "is not positive", "Give its size, without a sign.")
    read.require("height", height, fall, (0, 1), "is negative", "Give its size, without a sign.")
    read.accept()
    register = register_of(structure)
    force, fall = (substituted(each, structure.symbols) for each in (force, fall))
    if force.is_nonpositive or fall.is_negative:
        raise read.fault(
            "The weight and the height must be positive.",
            advice="Give their sizes, without a sign.",
        )
    for name in register.with_role(LOAD):
        register.roles[name] |= {GEOMETRY}  # so that a negative value is refused
    structure.loads.append(Load(node, None, ZERO, -force, ZERO, ZERO, ZERO, ZERO))
    return in_style(
        Impact(guided(variant_of(checked, structure)), node, force, fall), style, structure
    )


class Impact(StructureResponse[sympy.Expr], Result):
    """The state of the structure at the peak of the impact. It answers the same questions as a
    solution. `factor` is the ratio of each answer to the static one.
    """

    def __init__(
        self, structure: CheckedStructure, node: str, weight: sympy.Expr, height: sympy.Expr
    ) -> None:
        super().__init__(structure)
        self._static = Solution(structure)
        self._drop = Quantity("uy", node)
        self._weight = weight
        self._height = height
        deflection = -self._static[self._drop]
        if deflection == 0:
            raise ModelError(
                f"The node {node} cannot move down, so the force of an impact on it would "
                "be infinite.",
                advice="Give the members under it an `EA=`.",
            )
        self.factor = 1 + sympy.sqrt(1 + sympy.factor(2 * height / deflection))

    def _answer(self, question: Question) -> sympy.Expr:
        return self.factor * self._static[question]

    def _with_numbers(self, numbers: dict[str, sympy.Expr]) -> "Impact":
        weight, height = (substituted(each, numbers) for each in (self._weight, self._height))
        structure = with_numbers(self._structure, numbers, numbers)
        return Impact(structure, self._drop.place, weight, height)

    def _curves(self, question: Questions, values: Values | None) -> Curves:
        questions, numbers = curves_asked(self._structure, question, values)
        impact = self._with_numbers(numbers) if numbers else self
        return curves_along_members(impact._structure, questions, impact._answer)

    def _number(self, asked: QuestionInNumbers) -> float:
        def in_numbers() -> sympy.Expr:
            return self._with_numbers(asked.given.numbers)[asked.in_numbers()]

        return checked_number(asked, in_numbers, partial(self._answer, asked.question))

    @cached_property
    @styled_page
    def derivation(self) -> Derivation:
        """The static deflection by the unit load method, and then the balance of energy."""
        name = Namer(self._structure.symbols)("delta_st").name
        static = derive(
            self._structure,
            self._drop,
            style=Style(deflection="down", names={str(self._drop): name}),
        )
        return impact_page(
            static, self._structure, self._drop.place, self._weight, self._height, self.factor
        )

    def __repr__(self) -> str:
        return f"Impact on {self._drop.place}: the static answers times {self.factor}"
