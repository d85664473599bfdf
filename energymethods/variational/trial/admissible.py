"""Makes trial functions admissible, by imposing the essential conditions on their coefficients.

The conditions are linear equations in the coefficients. Their solutions are one particular set of
coefficients plus any combination of some directions, and the Ritz equations are written along those
directions only. So the user may list functions that do not meet the conditions one by one.
"""

from collections.abc import Collection, Mapping, Sequence
from itertools import compress

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.rounding import rounded
from energymethods.algebra.names import Namer
from energymethods.algebra.parsing.values import Value
from energymethods.algebra.solvers.linear import Elimination, Row, Span, add_to, dot, transposed
from energymethods.algebra.solvers.unknowns import Unknowns
from energymethods.errors import (
    EnergyMethodsError,
    MechanismError,
    ModelError,
    TooFewFunctions,
    excerpt,
    listing,
    suggestion,
    warn,
)
from energymethods.variational.problem.problem import Problem
from energymethods.variational.trial.assembly import (
    CONSTANT,
    Part,
    assemble,
    condition_rows,
    finite,
    offsets,
    without_constant,
)
from energymethods.variational.trial.bases import (
    FAMILIES,
    Basis,
    Request,
    check_continuity,
    family_space,
    own_space,
)
from energymethods.variational.trial.minimum import multiplier_fields
from energymethods.variational.trial.preconditions import ill_posed, warn_of_ends_held_by_the_basis
from energymethods.variational.trial.spaces import (
    Space,
    Spaces,
    by_shapes,
    cells_of,
    combination,
    function_of,
)

_ROUNDED_BITS = 100


def trial_spaces(problem: Problem, basis: Basis, request: Request) -> dict[sympy.Expr, Space]:
    """Return the trial functions of each field. `basis` is one choice for all the fields, or a
    dictionary with a choice for each field or member.
    """
    spaces = {}
    names = {
        f: (f, f.name, problem.owners.get(f, ""), f.name.partition("_")[0]) for f in problem.fields
    }
    for key in basis if isinstance(basis, Mapping) else ():
        if not any(key in known for known in names.values()):
            raise ModelError(
                f"basis: There is no field {excerpt(key)}.",
                advice=suggestion(key, [f.name for f in problem.fields]),
            )
    choices = basis.values() if isinstance(basis, Mapping) else [basis]
    if not any(isinstance(each, str) for each in choices):
        counts = {len(each) for each in choices if isinstance(each, list | tuple)}
        if request.elements not in (None, 1):
            warn(
                "elements has no effect, because the basis lists its functions.",
                advice='Leave out `elements=`, or use `basis="hermite"`.',
            )
        if isinstance(basis, Mapping) and counts and request.terms not in (None, *counts):
            warn(
                "terms has no effect, because the basis lists every function.",
                advice="Leave out `terms=`.",
            )
    for field in problem.fields:
        own = (
            next((basis[n] for n in names[field] if n in basis), None)
            if isinstance(basis, Mapping)
            else basis
        )
        if not field.args:
            spaces[field] = Space((), {}, [{(): problem.field.one}])
        elif isinstance(own, str):
            spaces[field] = family_space(problem, field, own, request)
        elif isinstance(own, list | tuple | sympy.MatrixBase):
            if not isinstance(basis, Mapping) and request.terms not in (None, len(own)):
                raise ModelError(
                    f"terms is {request.terms}, but the basis lists {len(own)} functions.",
                    advice="Leave out `terms=`.",
                )
            spaces[field] = own_space(problem, field, list(own))
            _refuse_dependence(field, spaces[field], own)
            if request.with_rigid_motions:
                spaces[field] = _with_low_powers(problem, field, list(own))
        else:
            raise ModelError(
                f"The basis of {field} is {excerpt(repr(own))}, which is not understood.",
                advice=f"Give a list of functions, or one of {listing(FAMILIES)}.",
            )
        check_continuity(problem, field, spaces[field])
    return spaces


def warn_if_unable_to_converge(problem: Problem, spaces: Spaces) -> None:
    for doubt in ill_posed(problem):
        warn(
            f"{doubt.cause} The results will not converge as more terms are taken.",
            advice=doubt.advice,
        )
    for field, space in spaces.items():
        if space.is_listed and space.functions and not problem.has_sloping_edges:
            warn_of_ends_held_by_the_basis(problem, field, space)


def warn_of_unmatched_bases(used: "Admissible", equations: Sequence[Row]) -> None:
    """Warn if, in a mixed form, a field has trial functions that the other fields cannot feel.

    This is the discrete condition of Babuska and Brezzi. It concerns a field whose derivatives
    were all moved to the weights, so that only its coupling to the other fields controls them.
    """
    problem = used.problem
    for field in dict.fromkeys(jet.field for jet in problem.also_natural):
        if any(problem.order(field, axis) for axis in range(len(field.args))):
            continue
        columns = offsets(used.spaces)[field]
        own = {number for number, column in enumerate(used.free) if column in columns}
        coupling = Span()
        others = (row for number, row in enumerate(equations) if number not in own)
        rank = sum(coupling.extend({c: e for c, e in row.items() if c in own}) for row in others)
        if rank < len(own):
            warn(
                f"The other fields have too few trial functions to control all {len(own)} "
                f"trial functions of {field}, so this mixed form may be very inaccurate.",
                advice=f"Give the other fields more functions than {field}, by giving `basis=` a "
                "dictionary with an entry for each field.",
            )


def idle_motions(problem: Problem, used: "Admissible") -> int:
    """Count the motions that store no energy, by looking for them among low powers of the
    variables.

    A short list of trial functions may lack such a motion, and so hide a mechanism. A structure
    needs no such test, because its mechanisms are found from its equilibrium equations.
    """
    functions = [field for field in problem.fields if field.args]
    if problem.of_structure or problem.tests or not (functions and problem.is_on_a_box):
        return 0
    if multiplier_fields(problem) or not all(map(problem.is_quadratic, problem.energies)):
        return 0
    lowest = max(problem.order(f, axis) for f in functions for axis in range(len(f.args)))
    terms = max(lowest, 1) + (len(functions) > 1)
    is_listed = any(space.is_listed for space in used.spaces.values())
    if not is_listed and used.size > 2 * sum(terms ** len(field.args) for field in functions):
        return 0
    try:
        powers = Admissible(problem, trial_spaces(problem, "polynomial", Request(terms)))
        rows = powers.projected(powers.gradient(list(map(Part, problem.energies))))
    except EnergyMethodsError:  # powers do not suit its conditions, or its integrals
        return 0
    return len(
        Elimination(problem.field, list(map(without_constant, rows)), len(rows)).free_columns
    )


def warn_of_hidden_motion(problem: Problem) -> None:
    warn(
        f"{listing(problem.fields)} can change without storing energy, but these trial "
        "functions cannot make that change, so they act as a hidden support.",
        advice="Add an essential condition that prevents the motion, or add the motion to the "
        "basis.",
    )


def _independent(space: Space) -> list[bool]:
    """Tell of each function whether it is independent of those before it."""
    cells = (
        {n: f[cell] for n, f in enumerate(space.functions) if cell in f}
        for cell in cells_of(space.grid)
    )
    rows = [row for cell in cells for row in by_shapes(cell)]
    return list(map(Span().extend, transposed(rows, len(space.functions))))


def _refuse_dependence(field: sympy.Expr, space: Space, given: Sequence[object]) -> None:
    for function, own, is_new in zip(given, space.functions, _independent(space), strict=True):
        if not is_new:
            fault = "a combination of those before it" if own else "zero"
            raise ModelError(
                f"The trial functions of {field} are linearly dependent: "
                f"{excerpt(function)} is {fault}.",
                advice="Leave that function out.",
            )


def _with_low_powers(problem: Problem, field: sympy.Expr, given: list[Value]) -> Space:
    """Add the rigid motions of a straight member that a list lacks."""
    powers = [field.args[0] ** n for n in range(2)]
    space = own_space(problem, field, [*given, *powers])
    return space._replace(functions=list(compress(space.functions, _independent(space))))


def named_coefficients(
    admissible: "Admissible", name: Namer, letters: Sequence[str]
) -> tuple[Unknowns, list[Exact]]:
    """Return an object that writes the coefficients, and an unknown for each trial function. The
    later `letters` are used if the first is taken.
    """
    write = Unknowns(admissible.field, name, {})
    unknowns = []
    for field, columns in offsets(admissible.spaces).items():
        for column in columns:
            if field.is_Symbol:
                unknowns.append(write.standing_for(f"own {field}", field))
            else:
                unknowns.append(write.new(*(f"{letter}_{column + 1}" for letter in letters)))
    return write, unknowns


class Admissible:
    """The coefficients that meet the conditions: `base` plus any combination of `directions`."""

    def __init__(self, problem: Problem, spaces: Spaces) -> None:
        self.problem = problem
        self.is_rounded = any(space.near_misses for space in spaces.values())
        self.spaces = spaces
        self.field = problem.field
        self.size = sum(len(space.functions) for space in spaces.values())
        self.rows = condition_rows(problem, spaces)
        flat = [(number, row) for number, rows in enumerate(self.rows) for row in rows]
        system = Elimination(
            self.field,
            [without_constant(row) for _, row in flat],
            self.size,
            {c: c for c in range(self.size)},
        )
        solved = system.solve(
            {n: -row[CONSTANT] for n, (_, row) in enumerate(flat) if CONSTANT in row}
        )
        held = problem.equation_list()
        if conflicts := solved.conflicts():
            wanted = held[flat[conflicts[0]][0]]
            raise TooFewFunctions(
                f"No combination of the trial functions satisfies {wanted.lhs} = "
                f"{wanted.rhs} together with the other conditions.",
                advice="Add functions that can satisfy it, or increase `terms=`.",
            )
        self.base: Row = {c: solved[c] for c in range(self.size) if solved[c]} | {
            CONSTANT: self.field.one
        }
        self.free = system.free_columns
        self.directions = system.null_vectors()

        is_lifted = any(value for space in spaces.values() for value in space.lift.values())
        if flat and not self.free and len(self.base) == 1 and not is_lifted:
            missed = dict.fromkeys(f"{held[n].lhs} = {held[n].rhs}" for n, _ in flat)
            raise TooFewFunctions(
                f"Only the zero combination of the trial functions satisfies {listing(missed, 6)}.",
                advice="Add more functions, or increase `terms=`.",
            )

    def leave_out(self, numbers: Collection[int]) -> None:
        """Set some of the free coefficients to zero."""
        self.free = [column for n, column in enumerate(self.free) if n not in numbers]
        self.directions = [each for n, each in enumerate(self.directions) if n not in numbers]

    def gradient(self, parts: Sequence[Part]) -> list[Row]:
        """Return the Ritz equations: the derivative of some terms by the coefficient of each trial
        function.
        """
        rows = assemble(self.problem, parts, self.spaces, self.spaces)
        if self.is_rounded:
            # Kept exact, the sines and exponentials of rounded constants would cost as symbols do.
            return [
                {column: rounded(entry, _ROUNDED_BITS) for column, entry in row.items()}
                for row in rows
            ]
        return rows

    def projected(self, rows: Sequence[Row]) -> list[Row]:
        """Restrict equations to the free coefficients, which are numbered anew."""
        restricted = rows if len(self.free) == self.size else self._restricted(rows)
        return [add_to({}, {c: finite(entry) for c, entry in row.items()}) for row in restricted]

    def _restricted(self, rows: Sequence[Row]) -> list[Row]:
        found = []
        for direction in self.directions:
            along: Row = {}
            for column, size in direction.items():
                add_to(along, rows[column], size)
            columns = zip(
                (*range(len(self.free)), CONSTANT), (*self.directions, self.base), strict=True
            )
            found.append(
                add_to(
                    {},
                    {
                        n: dot(self.field, ((along[c], e) for c, e in other.items() if c in along))
                        for n, other in columns
                    },
                )
            )
        return found

    def coefficients(self, sizes: Sequence[Exact]) -> list[Exact]:
        whole = dict(self.base)
        for direction, size in zip(self.directions, sizes, strict=True):
            add_to(whole, direction, size)
        return [whole.get(column, self.field.zero) for column in range(self.size)]

    def fields(
        self, coefficients: Sequence[Exact], with_lift: bool = True
    ) -> dict[sympy.Expr, Space]:
        """Return the spaces, each with the field that some coefficients give as its lift."""
        found = {}
        for field, columns in offsets(self.spaces).items():
            space = self.spaces[field]
            terms = list(zip((coefficients[c] for c in columns), space.functions, strict=True))
            if with_lift:
                terms.append((self.field.one, space.lift))
            found[field] = space._replace(lift=combination(terms))
        return found

    def solved(self, rows: Sequence[Row]) -> list[Exact]:
        """Solve the equations that `projected` returned."""
        system = Elimination(self.field, list(map(without_constant, rows)), len(rows))
        if system.free_columns:
            loose = {
                c for n in system.null_vector(system.free_columns[0]) for c in self.directions[n]
            }
            moving = [
                field
                for field, columns in offsets(self.spaces).items()
                if loose.intersection(columns)
            ]
            raise MechanismError(
                f"A combination of the trial functions of {listing(moving)} stores no "
                "energy, so its coefficient is not determined.",
                advice="Add a support that prevents this motion, or leave those functions out.",
            )
        found = system.solve({n: -row[CONSTANT] for n, row in enumerate(rows) if CONSTANT in row})
        return [found[n] for n in range(len(rows))]


def basis_of(admissible: Admissible) -> tuple[tuple[sympy.Expr, sympy.Expr], ...]:
    """Return each trial function, with the field that it belongs to."""
    return tuple(
        (field, function_of(admissible.problem, field, space.grid, function))
        for field, space in admissible.spaces.items()
        for function in space.functions
    )
