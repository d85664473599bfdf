"""Forces that only rigid parts carry, which neither equilibrium nor any given rigidity decides.

A beam with no EA between two pins can carry any axial force without straining. Such a set of forces
with no load is a rigid self-stress. Its size is taken as the limit for one common, very large
rigidity. So of all possible sizes, the one chosen makes the integral of M^2 over the members that
do not bend least, and then the integral of N^2 and of T^2.
"""

from energymethods.algebra.core.exact import total
from energymethods.algebra.solvers.linear import Elimination, Row, Span, add_to, dot, transposed
from energymethods.mechanics.assembly.assembly import Assembly, LoadCase
from energymethods.mechanics.assembly.linear_form import LinearForm
from energymethods.model.validation.refusals import stretched_rigid


def carried_by(assembly: Assembly, columns: list[int]) -> list[Row]:
    """Return a basis of the self-stresses that consist of these unknown forces alone."""
    rows = transposed((assembly.columns[column] for column in columns), len(assembly.freedoms))
    system = Elimination(assembly.field, [row for row in rows if row], len(columns))
    return [{columns[i]: size for i, size in each.items()} for each in system.null_vectors()]


def bends(assembly: Assembly, state: Row) -> bool:
    """Tell whether a rigid self-stress bends a member."""
    return not assembly.bending_columns.isdisjoint(state)


def rigid_self_stresses(assembly: Assembly) -> list[Row]:
    """Return a basis of the self-stresses that strain nothing.

    A settlement or a temperature that would do work on one of them is refused.
    """
    rigid = assembly.rigid_columns
    field = assembly.field
    states = carried_by(assembly, [c for c in rigid if c not in assembly.bending_columns])
    if assembly.bending_columns:
        span = Span()
        states = [each for each in (*states, *carried_by(assembly, rigid)) if span.extend(each)]
    gaps = assembly.free_deformations
    for state in states:
        if not dot(field, ((size, gaps[c]) for c, size in state.items() if c in gaps)).is_zero():
            members = [
                assembly.owner(column) for column in sorted(state) if column not in assembly.links
            ]
            raise stretched_rigid(members)
    return states


def least_work(assembly: Assembly, state: Row, case: LoadCase) -> LinearForm:
    """Return the work of a rigid self-stress on a common unit compliance. It must vanish."""
    shares: Row = {}
    terms = []
    in_bending = bends(assembly, state)
    for name, columns in assembly.columns_of.items():
        element = assembly.elements[name]
        for column, mode in zip(columns, element.modes, strict=True):
            if column in state:
                omitted = element.omitted(in_bending)
                works = (element.work(mode, other, omitted) for other in element.modes)
                add_to(shares, assembly.spread(name, works), state[column])
                loads = case.distributions.get(name, ())
                terms += [element.work(mode, each, omitted) * state[column] for each in loads]
    return LinearForm({}, shares, total(assembly.field, terms))
