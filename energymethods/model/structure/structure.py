"""A structure: a framework with its joints, supports, loads and assumptions."""

import copy
import re

import sympy

from energymethods.algebra.names import name_of
from energymethods.algebra.parsing.parser import plain_text
from energymethods.algebra.parsing.values import Relations, as_text, inequalities
from energymethods.algebra.units.quantities import holds_unit
from energymethods.algebra.units.systems import Units
from energymethods.errors import ModelError, excerpt
from energymethods.keywords import methods_check_keywords
from energymethods.model.structure.actions import Actions
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.curved_members import CurvedMembers
from energymethods.model.structure.summary import summary
from energymethods.model.structure.supports import Supports
from energymethods.results import Shown


@methods_check_keywords
class Structure(CurvedMembers, Supports, Actions, Shown):
    """Nodes, members, supports and loads, described with symbols or numbers.

    Signs: x right, y up, z towards the viewer, anticlockwise positive. `source`, `find`, `values`,
    `expect` and `style` hold what a model file says beside the model.

    Parameters
    ----------
    title
        The heading of its pages and plots.
    units
        A force and a length, such as "kN m". Bare numbers and all answers are then in these.
    free
        It needs no supports, as long as its loads balance.

    Raises
    ------
    ModelError
        If the units are not a force and a length.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.Structure("Cantilever")
    >>> beam.add_node("A", 0)
    >>> beam.add_node("B", "L")
    >>> beam.add_beam("A", "B", EI="EI")
    >>> beam.add_support("A", "fixed")
    >>> beam.add_load("B", Fy="-P")
    >>> em.solve(beam)["uy(B)"]
    -L**3*P/(3*EI)
    """

    def __init__(self, title: str = "", units: str | None = None, free: bool = False) -> None:
        if not isinstance(title, str):
            raise ModelError(
                f"The title {excerpt(repr(title))} is not text.", advice="Put it in quotes."
            )
        system = None if units is None else Units.named(units)
        super().__init__(title, system, reader("the structure").flag("free", free))

    def __repr__(self) -> str:
        return summary(self)

    def copy(self) -> "Structure":
        """Return a structure that later changes to this one do not reach."""
        twin = copy.copy(self)
        for name, held in vars(self).items():
            if hasattr(held, "copy"):
                setattr(twin, name, held.copy())
        return twin

    def assume(self, *relations: Relations) -> None:
        """Take inequalities between the symbols as given.

        Parameters
        ----------
        *relations
            Inequalities such as `a < L`, or `"0 < a < L"`.

        Raises
        ------
        ModelError
            If one is no inequality.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.assume("a < L")
        """
        read = self._arguments("assume")
        found = []
        for relation in relations:
            found += self._in_units(relation) if self.units else inequalities(relation)
            if isinstance(relation, sympy.Basic):
                self._register.user_symbols |= {
                    name_of(s): s
                    for s in relation.free_symbols
                    if name_of(s) not in self._register.user_symbols
                }
        if any(name_of(symbol) == "x" for each in found for symbol in each.free_symbols):
            raise read.fault(
                "x is the coordinate along a member, so nothing can be assumed of it.",
                advice="Use another name for that symbol.",
            )
        self.assumptions += found

    def _in_units(self, relation: Relations) -> list[sympy.Rel]:
        if not isinstance(relation, str) or not holds_unit(relation):
            return inequalities(relation)
        read = self._arguments("assume")
        parts = re.split("(<=|>=|<|>)", plain_text(relation))
        parts[::2] = [as_text(read.measured("a side", side, None)) for side in parts[::2]]
        return inequalities(" ".join(parts))
