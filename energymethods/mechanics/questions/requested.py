"""What a theorem needs to know of the quantity that is asked for, whatever its kind.

A displacement is found from the work of a load that acts on it. A force is found from its work on a
release.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping

import sympy

from energymethods.algebra.calculus.infinity import in_the_limit
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.solvers.linear import Row
from energymethods.errors import InfiniteAnswer
from energymethods.mechanics.assembly.assembly import Assembly, LoadCase
from energymethods.mechanics.assembly.linear_form import LinearForm
from energymethods.mechanics.assembly.shapes import Imposed, Shape
from energymethods.mechanics.assembly.state import State
from energymethods.model.questions.question import Question


class RequestedQuantity(ABC):
    """A question put to an assembly. `symbols` are those of the question that the model lacks."""

    def __init__(
        self, assembly: Assembly, question: Question, symbols: Mapping[str, sympy.Expr]
    ) -> None:
        self.assembly = assembly
        self.field = assembly.field
        self.question = question
        self.symbols = dict(symbols)

    @abstractmethod
    def linear_form(self, case: LoadCase) -> LinearForm:
        """Return the quantity in terms of the freedoms and the basic forces, under some loads."""

    def in_state(self, state: State) -> Exact:
        return state.read(self.linear_form(state.case))

    def finite(self, value: Exact) -> Exact:
        return finite(value, self.question)

    def write(self, value: Exact) -> sympy.Expr:
        """Write a value of this quantity as a SymPy expression."""
        return self.field.express(self.finite(value), self.symbols)


class RequestedDisplacement(RequestedQuantity):
    @abstractmethod
    def conjugate_load(self, size: Exact | int = 1) -> LoadCase:
        """Return the load whose work is its size times this displacement."""

    @abstractmethod
    def in_shape(self, shape: Shape) -> Exact:
        """Return this displacement of a compatible shape."""

    def freedoms(self) -> Row:
        """Return the freedoms that this displacement is made of, if it is that of a node."""
        return {}

    def loads_on_it(self, case: LoadCase) -> list[Exact]:
        """Return the size of each load that works on this displacement and on nothing else."""
        return []


class RequestedForce(RequestedQuantity):
    sense = 1
    """-1 for a reaction: a support is moved along it, against the strain that it works on."""

    @abstractmethod
    def release(self, size: Exact) -> Imposed:
        """Return the deformation that this force works on, and no other force does."""


def finite(value: Exact, what: object) -> Exact:
    """Let the cut-off of improper integrals vanish, or refuse."""
    limit = in_the_limit(value)
    if limit is None:
        raise InfiniteAnswer(
            f"{what} is infinite, because at the end of a member a rigidity vanishes "
            "faster than its force, or a load is infinite.",
            advice="Correct that end of the member, or ask at another position.",
        )
    return limit
