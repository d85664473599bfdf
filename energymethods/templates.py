"""The usual structures, supported and ready for their loads.

Keywords such as `EI` and `EA` go to every member, as in `add_beam` and `add_bar`. `units` goes to
the structure.
"""

from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate, pairwise
from string import ascii_uppercase
from typing import TypedDict, Unpack

import sympy

from energymethods.algebra.names import substituted
from energymethods.algebra.parsing.values import Value, is_sequence, whole_number
from energymethods.algebra.units.dimensions import LENGTH
from energymethods.errors import ModelError
from energymethods.keywords import checks_keywords
from energymethods.model.parts.laws import Law
from energymethods.model.parts.symbol_register import GEOMETRY
from energymethods.model.structure.description import arguments_for, register_of
from energymethods.model.structure.structure import Structure
from energymethods.sections import Section

__all__ = [
    "cantilever",
    "continuous_beam",
    "howe_truss",
    "portal",
    "pratt_truss",
    "simple_beam",
    "warren_truss",
]


class _Member(TypedDict, total=False):
    EA: Value | Law | None
    section: Section | None
    mass: Value | None
    name: str | None


class _Bar(_Member, total=False):
    only: str | None


class _Beam(_Member, total=False):
    EI: Value | Law | None
    EIy: Value | None
    EIz: Value | None
    GAs: Value | None
    GJ: Value | None
    up: Sequence[Value] | None
    hinged: str | Collection[str]


_Places = Mapping[str, tuple[Value, Value]]


@checks_keywords
def simple_beam(length: Value, *, units: str | None = None, **member: Unpack[_Beam]) -> Structure:
    """Return a beam AB, on a pin at A and a roller at B.

    Parameters
    ----------
    length
        Its span.
    units, **member
        The units of the structure, and the keywords of every member.

    Raises
    ------
    ModelError
        If a size or a keyword does not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> len(em.templates.simple_beam("L", EI="EI").members)
    1
    """
    beam = continuous_beam([length], units=units, **member)
    beam.title = "Simple beam"
    return beam


@checks_keywords
def cantilever(length: Value, *, units: str | None = None, **member: Unpack[_Beam]) -> Structure:
    """Return a beam AB, fixed at A.

    Parameters
    ----------
    length
        Its length.
    units, **member
        The units of the structure, and the keywords of every member.

    Raises
    ------
    ModelError
        If a size or a keyword does not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> len(em.templates.cantilever("L", EI="EI").members)
    1
    """
    beam = Structure("Cantilever", units)
    _add_nodes(beam, {"A": (0, 0), "B": (length, 0)})
    beam.add_beam("A", "B", **member)
    beam.add_support("A", "fixed")
    return beam


@checks_keywords
def continuous_beam(
    spans: Sequence[Value], *, units: str | None = None, **member: Unpack[_Beam]
) -> Structure:
    """Return a beam on a pin at A and rollers at B, C, ...; past 25 spans, at N0, N1, ...

    Parameters
    ----------
    spans
        The length of each span.
    units, **member
        The units of the structure, and the keywords of every member.

    Raises
    ------
    ModelError
        If a size or a keyword does not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> len(em.templates.continuous_beam(["L", "2*L"], EI="EI").members)
    2
    """
    if not is_sequence(spans) or len(spans) == 0:
        raise ModelError(
            "spans must list the length of each span.", advice='Write a list such as ["L", "2*L"].'
        )
    names = ascii_uppercase if len(spans) < 26 else [f"N{i}" for i in range(len(spans) + 1)]
    beam = Structure("Continuous beam", units)
    places = accumulate(_lengths(beam, spans), _added, initial=sympy.S.Zero)
    _add_nodes(beam, {name: (x, 0) for name, x in zip(names, places, strict=False)})
    for start, end in pairwise(beam.nodes):
        beam.add_beam(start, end, **member)
    for index, node in enumerate(beam.nodes):
        beam.add_support(node, "roller" if index else "pin")
    return beam


@checks_keywords
def portal(
    span: Value,
    height: Value,
    *,
    feet: str = "fixed",
    EI_beam: Value | None = None,
    units: str | None = None,
    **member: Unpack[_Beam],
) -> Structure:
    """Return columns AB and DC and a beam BC.

    Parameters
    ----------
    span, height
        Its size.
    feet
        "fixed" or "pin".
    EI_beam
        The rigidity of the beam, if it is not that of the columns.
    units, **member
        The units of the structure, and the keywords of every member.

    Raises
    ------
    ModelError
        If a size or a keyword does not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> len(em.templates.portal("L", "h", EI="EI").members)
    3
    """
    frame = Structure("Portal frame", units)
    _add_nodes(frame, {"A": (0, 0), "B": (0, height), "C": (span, height), "D": (span, 0)})
    girder = member.copy()
    if EI_beam is not None:
        girder["EI"] = EI_beam
    frame.add_beam("A", "B", **member)
    frame.add_beam("B", "C", **girder)
    frame.add_beam("D", "C", **member)
    frame.add_support("A", feet)
    frame.add_support("D", feet)
    return frame


@checks_keywords
def pratt_truss(
    panels: int, width: Value, height: Value, *, units: str | None = None, **member: Unpack[_Bar]
) -> Structure:
    """Return a truss whose diagonals fall towards midspan.

    The bottom nodes are B0 to Bn and the top ones T1 to T(n-1), on a pin at B0 and a roller at Bn.

    Parameters
    ----------
    panels, width, height
        The number of panels, and the size of one.
    units, **member
        The units of the structure, and the keywords of every member.

    Raises
    ------
    ModelError
        If a size or a keyword does not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> len(em.templates.pratt_truss(4, "a", "h", EA="EA").members)
    13
    """
    return _with_posts(Structure("Pratt truss", units), panels, (width, height), "TB", member)


@checks_keywords
def howe_truss(
    panels: int, width: Value, height: Value, *, units: str | None = None, **member: Unpack[_Bar]
) -> Structure:
    """Return a truss whose diagonals rise towards midspan, named as in `pratt_truss`.

    Parameters
    ----------
    panels, width, height
        The number of panels, and the size of one.
    units, **member
        The units of the structure, and the keywords of every member.

    Raises
    ------
    ModelError
        If a size or a keyword does not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> len(em.templates.howe_truss(4, "a", "h", EA="EA").members)
    13
    """
    return _with_posts(Structure("Howe truss", units), panels, (width, height), "BT", member)


@checks_keywords
def warren_truss(
    panels: int, width: Value, height: Value, *, units: str | None = None, **member: Unpack[_Bar]
) -> Structure:
    """Return a truss of triangles: bottom nodes B0 to Bn, and T1 to Tn over the panels' middles.

    Parameters
    ----------
    panels, width, height
        The number of panels, and the size of one.
    units, **member
        The units of the structure, and the keywords of every member.

    Raises
    ------
    ModelError
        If a size or a keyword does not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> len(em.templates.warren_truss(4, "a", "h", EA="EA").members)
    15
    """
    count = whole_number(panels, "panels")
    top = {i: i - sympy.S.Half for i in range(1, count + 1)}
    web = [bar for i in top for bar in ((f"B{i - 1}", f"T{i}"), (f"T{i}", f"B{i}"))]
    return _truss(Structure("Warren truss", units), count, (width, height), top, web, member)


def _with_posts(
    truss: Structure, panels: int, size: tuple[Value, Value], slope: str, member: _Bar
) -> Structure:
    """Build a truss with verticals.

    `slope` is "TB" if its diagonals fall towards midspan, or "BT".
    """
    count = whole_number(panels, "panels", least=2)
    outer, inner = tuple(slope)
    top = {i: sympy.Integer(i) for i in range(1, count)}
    web = [("B0", "T1"), (f"T{count - 1}", f"B{count}"), *((f"B{i}", f"T{i}") for i in top)]
    for i in range(1, count - 1):
        left, right = (outer, inner) if 2 * i < count else (inner, outer)
        web.append((f"{left}{i}", f"{right}{i + 1}"))
    return _truss(truss, count, size, top, web, member)


def _truss(
    truss: Structure,
    panels: int,
    size: tuple[Value, Value],
    top: dict[int, sympy.Expr],
    web: list[tuple[str, str]],
    member: _Bar,
) -> Structure:
    width, height = _lengths(truss, size)
    lower = {f"B{i}": (i * width, 0) for i in range(panels + 1)}
    upper = {f"T{i}": (place * width, height) for i, place in top.items()}
    _add_nodes(truss, lower | upper)
    for start, end in (*pairwise(lower), *pairwise(upper), *web):
        truss.add_bar(start, end, **member)
    truss.add_support("B0", "pin")
    truss.add_support(f"B{panels}", "roller")
    return truss


def _lengths(structure: Structure, given: Sequence[Value]) -> list[sympy.Expr]:
    """Read lengths, in the symbols that answers will name them by."""
    read = arguments_for(structure, structure.title.lower())
    lengths = [read.value("length", each, GEOMETRY, dimension=LENGTH) for each in given]
    read.accept()
    return [substituted(each, structure.symbols) for each in lengths]


def _added(place: sympy.Expr, length: sympy.Expr) -> sympy.Expr:
    """Add a length to a position. SymPy's own sum takes longer than solving for one more span."""
    before, unit = place.as_coeff_Mul()
    more, other = length.as_coeff_Mul()
    if unit is other and unit.is_Symbol and (count := before + more) not in (0, 1):
        return sympy.Mul(count, unit, evaluate=False)
    return place + length


def _add_nodes(structure: Structure, nodes: _Places) -> None:
    """Symbols that came as text must not pass for the caller's objects, once they are in sums."""
    register = register_of(structure)
    parsed = register.roles.keys() - register.user_symbols.keys()
    for name, (x, y) in nodes.items():
        structure.add_node(name, x, y)
    register.user_symbols = {
        name: symbol for name, symbol in register.user_symbols.items() if name not in parsed
    }
