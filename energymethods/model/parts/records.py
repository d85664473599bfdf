"""The parts of a structure. Each is immutable, and holds the arguments of its `add_` call."""

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import sympy

from energymethods.keywords import methods_check_keywords
from energymethods.model.parts.laws import Law
from energymethods.sections import Section

Expr: TypeAlias = sympy.Expr
Triple: TypeAlias = tuple[Expr, Expr, Expr]
Rigidity: TypeAlias = Expr | Law | None  # None is rigid
Intensity: TypeAlias = Expr | tuple[Expr, Expr]

MOTIONS = ("ux", "uy", "uz", "rx", "ry", "rz")
REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
SPRINGS = ("kx", "ky", "kz", "krx", "kry", "krz")
FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
"""Each of these four lists three translations and then three rotations, along x, y and z."""

IN_PLANE = (0, 1, 5)
IN_SPACE = (0, 1, 2, 3, 4, 5)
IN_TORSION = (3,)
RIGIDITY_OF = {"N": "EA", "Vy": "GAs", "Vz": "GAs", "T": "GJ", "My": "EIy", "Mz": "EIz"}
PLANE_FORCES = {"N": "N", "V": "Vy", "M": "Mz"}
GUIDE = "guide"  # the kind of a support that an analysis adds across a line of bars
ZERO = sympy.S.Zero
ONE = sympy.S.One
AXES: tuple[Triple, ...] = ((ONE, ZERO, ZERO), (ZERO, ONE, ZERO), (ZERO, ZERO, ONE))


def together(*kinds: Iterable[Any]) -> list[Any]:
    """Return the parts of several kinds in one list."""
    return [part for kind in kinds for part in kind]


class Node(NamedTuple):
    name: str
    x: Expr
    y: Expr
    z: Expr | None

    @property
    def position(self) -> Triple:
        return self.x, self.y, ZERO if self.z is None else self.z


@methods_check_keywords
class Member(NamedTuple):
    """A "beam", "bar", "shaft", "arc" or "parabola"."""

    kind: str
    name: str
    start: str
    end: str
    EA: Rigidity = None
    EIy: Rigidity = None
    EIz: Rigidity = None
    GAs: Expr | None = None
    GJ: Expr | None = None
    mass: Expr | None = None
    hinged: tuple[str, ...] = ()
    up: Triple | None = None
    section: Section | None = None
    center: Triple | None = None
    clockwise: bool = False
    normal: Triple | None = None
    rise: Expr | None = None
    secant: bool = False
    only: str | None = None  # "tension" or "compression", for a bar that goes slack
    thick: bool = False  # an arc, whose EIz is then Winkler's: see `Axis.coupling`

    @property
    def coordinate(self) -> str:
        return "theta" if self.kind == "arc" else "x"

    @property
    def is_straight(self) -> bool:
        return self.kind in ("beam", "bar", "shaft")

    @property
    def is_rigid(self) -> bool:
        return self.EIz is None and not self.rigidities()

    def rigidities(self) -> dict[str, Expr | Law]:
        """Return the rigidity that resists each internal force, where one is given."""
        given = ((force, getattr(self, name)) for force, name in RIGIDITY_OF.items())
        return {force: rigidity for force, rigidity in given if rigidity is not None}


class Hinge(NamedTuple):
    node: str


class Release(NamedTuple):
    on: str
    node: str
    components: tuple[str, ...]


class EndSpring(NamedTuple):
    on: str
    node: str
    krx: Expr | None
    kry: Expr | None
    krz: Expr | None


class Restraint(NamedTuple):
    """One direction in which a support holds its node, and the distance it holds it at."""

    turns: bool
    direction: Triple
    value: Expr
    only_pushes: bool = False


@methods_check_keywords
class Support(NamedTuple):
    node: str
    kind: str | None = None
    normal: Triple | None = None
    ux: Expr | None = None
    uy: Expr | None = None
    uz: Expr | None = None
    rx: Expr | None = None
    ry: Expr | None = None
    rz: Expr | None = None

    gap: Expr | None = None
    settlement: Expr | None = None  # along the normal
    case: str | None = None  # of what it is moved by

    def restraints(self, spatial: bool) -> list[Restraint]:
        """Return each direction that the support holds, from its kind and its prescribed values."""
        is_sliding = any(each is not None for each in (self.normal, self.gap, self.settlement))
        by_kind = {"fixed": range(6), "pin": range(3), "roller": () if is_sliding else (1,)}
        held = {i: ZERO for i in by_kind.get(self.kind or "", ()) if spatial or i in IN_PLANE}
        held |= {i: value for i, value in enumerate(self[3:9]) if value is not None}
        found = [Restraint(i > 2, AXES[i % 3], held[i]) for i in sorted(held)]
        if not is_sliding:
            return found
        value = (self.settlement or ZERO) - (self.gap or ZERO)
        return [Restraint(False, self.normal or AXES[1], value, self.gap is not None), *found]


@methods_check_keywords
class Spring(NamedTuple):
    node: str
    to: str | None
    kx: Rigidity
    ky: Rigidity
    kz: Rigidity
    krx: Rigidity
    kry: Rigidity
    krz: Rigidity
    name: str | None = None

    def stiffnesses(self) -> dict[int, Expr | Law]:
        """Return the stiffness for each of the `MOTIONS` that the spring resists."""
        return {index: value for index, value in enumerate(self[2:8]) if value not in (None, 0)}


class ConstraintTerm(NamedTuple):
    """One term of a constraint: a factor on one of a node's `MOTIONS`."""

    factor: Expr
    node: str
    motion: str


class Constraint(NamedTuple):
    terms: tuple[ConstraintTerm, ...]
    value: Expr
    name: str | None = None
    case: str | None = None  # of its value

    def __str__(self) -> str:
        """The combination, as it is typed."""
        text = ""
        for factor, node, motion in self.terms:
            sign = -1 if factor.could_extract_minus_sign() else 1
            size = sign * factor
            shown = "" if size == 1 else f"{size}*" if size.is_Atom else f"({size})*"
            text += f" {'-' if sign < 0 else '+'} {shown}{motion}({node})"
        return text.removeprefix(" +").strip()


@methods_check_keywords
class Mass(NamedTuple):
    node: str
    mass: Expr
    rotary: Expr | Triple | None = None

    def rotary_inertias(self) -> Triple:
        """Return the moments of inertia about x, y and z. One value serves all three."""
        return self.rotary if isinstance(self.rotary, tuple) else (self.rotary or ZERO,) * 3


class Foundation(NamedTuple):
    on: str
    kx: Expr | None
    ky: Expr | None


class Load(NamedTuple):
    on: str
    at: Expr | None
    Fx: Expr
    Fy: Expr
    Fz: Expr
    Mx: Expr
    My: Expr
    Mz: Expr
    case: str | None = None

    @property
    def components(self) -> tuple[Expr, ...]:
        return self[2:8]


class LineLoad(NamedTuple):
    """Each force and couple is an expression, or its values at the two ends of `over`."""

    on: str
    qx: Intensity
    qy: Intensity
    qz: Intensity
    over: tuple[Expr, Expr] | None
    axes: str
    mx: Intensity = ZERO
    my: Intensity = ZERO
    mz: Intensity = ZERO
    case: str | None = None

    @property
    def components(self) -> tuple[Intensity, ...]:
        return self[1:4]

    @property
    def couples(self) -> tuple[Intensity, ...]:
        return self[6:9]


class Temperature(NamedTuple):
    on: str
    alpha: Expr
    change: Expr
    gradient: Expr
    case: str | None = None


class Misfit(NamedTuple):
    on: str
    elongation: Expr
    case: str | None = None


class Combination(NamedTuple):
    name: str
    factors: tuple[tuple[str, Expr], ...]  # by load case
