"""The Rayleigh-Ritz method for eigenvalues, such as buckling loads and natural frequencies.

An eigenvalue is a value of a parameter at which a quadratic functional has a stationary point other
than zero. With trial functions this becomes det(K - value G) = 0. If K is never negative, all the
roots are real, and the n-th root is an upper bound on the n-th exact eigenvalue.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced, simplest
from energymethods.algebra.solvers.determinants import determinant
from energymethods.algebra.solvers.linear import Elimination, Row, add_to
from energymethods.algebra.solvers.positive_roots import (
    PositiveRoot,
    Root,
    in_rising_order,
    positive_roots,
)
from energymethods.errors import AssumptionError, ModelError, NoClosedFormError
from energymethods.variational.problem.problem import Problem, Term
from energymethods.variational.trial.admissible import Admissible, trial_spaces
from energymethods.variational.trial.assembly import Part, without_constant
from energymethods.variational.trial.bases import Basis, Request
from energymethods.variational.trial.found_fields import FoundFields
from energymethods.variational.trial.minimum import pivots_of

EIGENVALUE = "eigenvalue·"


class Pencil:
    """The matrix K - value G1 - value**2 G2 of a Rayleigh-Ritz problem, with its roots and modes.

    K comes from the terms of `problem`, and each G from `parameter_terms`, by the power of the
    eigenvalue. If `may_float` is true, rigid-body motions are allowed, as in the vibration of a
    free body.
    """

    def __init__(
        self,
        problem: Problem,
        parameter_terms: Mapping[int, Sequence[Term]],
        basis: Basis,
        request: Request,
        may_float: bool,
    ) -> None:
        self.problem = problem
        self.parameter_terms = parameter_terms
        self.admissible = Admissible(problem, trial_spaces(problem, basis, request))
        self.variable = problem.field.symbol(EIGENVALUE)
        self.matrices = self._matrices()
        self.zeros = 0  # the number of motions that store no energy
        self.absent = 0  # the number of those on which the parameter's terms also vanish
        self._skipped = 0
        if may_float:
            self._float()
        else:
            self.admissible.solved(self.matrices[0])  # refuses a mechanism
        self.rows = self._at(self.variable)

    def _matrices(self) -> dict[int, list[Row]]:
        def matrix(terms: Sequence[Term]) -> list[Row]:
            gradient = self.admissible.gradient(list(map(Part, terms)))
            return list(map(without_constant, self.admissible.projected(gradient)))

        return {
            n: matrix(terms) for n, terms in {0: self.problem.terms, **self.parameter_terms}.items()
        }

    def _float(self) -> None:
        field = self.problem.field
        size = len(self.matrices[0])
        self.zeros = len(Elimination(field, self.matrices[0], size).free_columns)
        every = [row for matrix in self.matrices.values() for row in matrix]
        if self.zeros and (absent := Elimination(field, every, size).free_columns):
            self.admissible.leave_out(absent)
            self.absent, self.matrices = len(absent), self._matrices()

    def skip_motions(self, count: int) -> None:
        """Leave out the near-zero eigenvalues of rigid-body motions that the trial functions only
        approximate.
        """
        self._skipped = max(count - self.zeros, 0)

    def pivots(self, power: int) -> list[Exact | None]:
        """Return values that are all positive if one of the matrices is positive definite."""
        rows = [dict(row) for row in self.matrices[power]]
        return list(pivots_of(rows, self.problem.field.zero))

    def _at(self, value: Exact) -> list[Row]:
        rows = [dict(row) for row in self.matrices[0]]
        for power in self.parameter_terms:
            for row, weights in zip(rows, self.matrices[power], strict=True):
                add_to(row, weights, -(value**power))
        return rows

    @cached_property
    def determinant(self) -> Exact:
        whole = reduced(determinant(self.rows, self.problem.field))
        if whole.is_zero():
            raise ModelError(
                "The determinant is zero for every eigenvalue, because the equations of "
                "these trial functions are dependent.",
                advice="Give each Lagrange multiplier fewer trial functions than the fields that "
                "it constrains.",
            )
        return whole

    def find_roots(self, all_positive: bool) -> bool:
        """Tell whether there are positive roots. With `all_positive`, none can be negative."""
        self._groups = positive_roots(self.determinant, self.variable, all_positive)
        return self._count > self._skipped

    @property
    def _count(self) -> int:
        return sum(root.repeats for group in self._groups for root in group)

    @cached_property
    def _roots(self) -> Sequence[Root] | None:
        return in_rising_order(self._groups)

    @cached_property
    def values(self) -> tuple[sympy.Expr, ...]:
        """The eigenvalues, lowest first. If their order depends on the symbols, each is written as
        the n-th root of the determinant.
        """
        if self._roots is None:
            return self._by_rank()[self._skipped :]
        return tuple(r.written for r in self._roots for _ in range(r.repeats))[self._skipped :]

    def _by_rank(self) -> tuple[sympy.Expr, ...]:
        lowest = sympy.Min(*(group[0].written for group in self._groups), evaluate=False)
        highest = sympy.Max(*(group[-1].written for group in self._groups), evaluate=False)
        parts = self.determinant.numerator().coefficients(self.variable.index)
        first = next(n for n, part in enumerate(parts) if part)
        written = list(map(self.problem.field.express, parts[first:]))
        return lowest, *(PositiveRoot(rank, *written) for rank in range(2, self._count)), highest

    def mode(self, number: int) -> FoundFields:
        """Return the shape that goes with one of the `values`."""
        if self._roots is None:
            raise AssumptionError(
                "Which mode is the lowest depends on the values of the symbols.",
                advice="Give numbers for some of them in `values=`.",
            )
        ranked = [(root, n) for root in self._roots for n in range(root.repeats)]
        root, repeat = ranked[number + self._skipped]
        vector = self._vectors(root)[repeat]
        zero = self.problem.field.zero
        sizes = [simplest(vector.get(n, zero) / vector[min(vector)]) for n in range(len(self.rows))]
        spaces = self.admissible.fields(self.admissible.coefficients(sizes))
        parts = list(map(Part, self.problem.terms))
        return FoundFields(self.problem, spaces, parts, {EIGENVALUE: root.written})

    def _vectors(self, root: Root) -> list[Row]:
        field = self.problem.field
        size = len(self.rows)
        if root.value is not None:
            return Elimination(field, self._at(root.value), size).null_vectors()

        def has_pole(value: Exact) -> bool:
            return not (value.denominator() / root.factor).denominator().depends_on(self.variable)

        # The response to a load is infinite at an eigenvalue, and its residue there is a mode.
        system = Elimination(field, self.rows, size)
        found = list[Row]()
        for solved in (system.solve({n: field.one}) for n in range(size)):
            poles = {n: solved[n] for n in range(size) if has_pole(solved[n])}
            if poles and all(not poles.keys() & other.keys() for other in found):
                found.append(poles)
            if len(found) == root.repeats:
                return found
        raise NoClosedFormError(
            "The modes of this repeated eigenvalue have no closed form.",
            advice="Give numbers for the symbols in `values=`.",
        )
