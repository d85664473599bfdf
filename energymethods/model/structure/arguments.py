"""Reads and checks the arguments of a structure's `add_` calls, and converts their units.

Each call makes one `ArgumentReader`, and passes every argument through it. The reader notes the
symbols that it meets, but they join the structure only in `accept`. So a call that is refused
leaves the structure as it was.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import TypeVar

import sympy

from energymethods.algebra.names import composed_name, name_of, names_in
from energymethods.algebra.parsing.values import (
    Value,
    expression,
    is_infinite,
    is_quantity_object,
    is_sequence,
)
from energymethods.algebra.units.catalogue import UNITS
from energymethods.algebra.units.dimensions import (
    BASES,
    FORCE,
    LENGTH,
    MASS,
    MOMENT,
    NUMBER,
    TEMPERATURE,
    TIME,
    Dimension,
    check_dimension,
    dimension_of,
    has_dimension,
    in_words,
)
from energymethods.algebra.units.quantities import TypedValue, is_angle, quantity
from energymethods.algebra.units.slips import unit_slips
from energymethods.errors import ModelError, excerpt, located, suggestion, warn
from energymethods.model.parts.laws import Law, typed_with_units
from energymethods.model.parts.records import ZERO, Rigidity, Triple
from energymethods.model.parts.symbol_register import (
    BARE_NUMBER_AS_MEASURE,
    GEOMETRY,
    LOAD,
    RIGIDITY,
    Requirement,
    SymbolRegister,
    Use,
    coordinate_dimensions,
)
from energymethods.sections.section import Section, measured_by, names_from_text

_Part = TypeVar("_Part")
_MAY_BE_INFINITE = ("EA", "EI", "EIy", "EIz", "GAs", "GJ")
_DIMENSIONS: dict[str, Dimension] = {
    label: dimension
    for labels, dimension in {
        "x y z center rise ux uy uz elongation gap settlement height": LENGTH,
        "rx ry rz": NUMBER,
        "EA GAs Fx Fy Fz mx my mz weight": FORCE,
        "EI EIy EIz GJ": FORCE * LENGTH**2,
        "Mx My Mz krx kry krz": MOMENT,
        "qx qy qz kx ky kz": FORCE / LENGTH,
        "mass": MASS / LENGTH,
        "g": LENGTH / TIME**2,
        "alpha": 1 / TEMPERATURE,
        "change": TEMPERATURE,
        "gradient": TEMPERATURE / LENGTH,
    }.items()
    for label in labels.split()
}
_LAW_DIMENSIONS = {  # of the force and of the strain, by the start of the argument's name
    "EA": (FORCE, NUMBER),
    "EI": (MOMENT, 1 / LENGTH),
    "kr": (MOMENT, NUMBER),
    "k": (FORCE, LENGTH),
}


class ArgumentReader:
    """Reads the arguments of one call. `subject` names the call in messages, as in "load on B"."""

    __slots__ = (
        "_requirements",
        "_from_text",
        "_met",
        "_register",
        "_subject",
        "_units",
        "_uses",
        "coordinate",
        "has_arcs",
    )

    def __init__(self, register: SymbolRegister, *subject: object) -> None:
        self._register = register
        self._subject = subject
        self.has_arcs = register.has_arcs
        self._met: list[tuple[sympy.Symbol, str | None, bool]] = []
        self._uses: list[tuple[sympy.Expr, Dimension, str, object]] = []
        self._requirements: dict[Requirement, Use] = {}
        self._units: frozenset[str] = frozenset()
        self._from_text: frozenset[str] = frozenset()  # a section's symbols that were in strings
        self.coordinate = ""

    def fault(self, cause: str, advice: str = "") -> ModelError:
        """Return the error for a bad argument, with the name of the call before its cause."""
        return located(ModelError(cause, advice=advice), " ".join(map(excerpt, self._subject)))

    def value(
        self,
        label: str,
        given: object,
        role: str,
        varies: bool = False,
        dimension: Dimension | None = None,
        is_typed: bool = False,
    ) -> sympy.Expr:
        """Read one value. If it `varies`, it may hold the member's coordinate.

        The symbols of one that `is_typed` came from text, and are not the caller's own.
        """
        value = self.measured(label, given, dimension or _DIMENSIONS.get(label))
        if not value.is_Rational:
            is_own = isinstance(given, sympy.Basic) and not is_typed
            self._note(label, value.free_symbols, role, varies, is_own)
        return value

    def require(
        self,
        label: str,
        given: object,
        value: sympy.Expr,
        signs: tuple[int, ...],
        complaint: str,
        advice: str,
    ) -> None:
        """Check the sign of a value: now if it is a number, and else when its symbols get theirs.

        A value that varies along its member is checked in model/variants/values.py.
        """
        if value.is_number:
            sign = 0 if value.is_zero else 1 if value.is_positive else -1
            if sign not in signs and (value.is_Rational or value.is_zero is not None):
                raise self.fault(f"{label} = {excerpt(given)} {complaint}", advice=advice)
        elif not self.coordinate or self.coordinate not in names_in(value):
            requirement = Requirement(value, signs, complaint, advice)
            self._requirements[requirement] = Use(self._subject, label, given)

    def measured(self, label: str, given: object, dimension: Dimension | None) -> sympy.Expr:
        """Return a value in the model's units, if it has the right dimension."""
        units = self._register.units
        if (
            (type(given) is int or type(given) is float)
            and self._register.bare
            and abs(given) < 1e300
        ):
            return expression(given)  # large numeric models are all these
        if is_angle(given) and dimension not in (None, NUMBER):
            raise self.fault(
                f"{label} = {excerpt(given)} is an angle, but must be {in_words(dimension)}.",
                advice="Correct its unit. A temperature is in °C, °F or K.",
            )
        try:
            typed = quantity(given, dimension) if units or is_quantity_object(given) else None
            value = typed.value if typed else expression(given)
            if typed and has_dimension(value) and units is None:
                expression(given)  # which asks for units=
        except ModelError as error:
            raise self.fault(f"{label}: {error.cause}", advice=error.advice) from None
        for slip in unit_slips(given, dimension) if units and isinstance(given, str) else ():
            warn(slip)
        if dimension is not None and not (value.is_Rational and self._register.bare):
            self._uses.append((value, dimension, label, given))
        if not (typed and units and has_dimension(value)):
            return value
        self._check_dimension(label, given, typed, dimension)
        self._units |= typed.units
        bare = units.bare(value)
        if bare.is_number and isinstance(given, str):
            self._register.quoted.setdefault((abs(bare), dimension_of(value, {})), given)
        return bare

    def _check_dimension(
        self, label: str, given: object, typed: TypedValue, dimension: Dimension | None
    ) -> None:
        """Refuse a quantity of the wrong dimension, since its size would depend on `units=`."""
        for known in ({}, coordinate_dimensions(self.has_arcs)):
            try:
                check_dimension(typed.value, dimension, known)
            except ModelError as error:
                fault = self.fault(f"{label} = {excerpt(given)} {error.cause}", advice=error.advice)
                if not (known and typed.has_bare_number):
                    raise fault from None
                warn(fault.cause, advice=f"{fault.advice} {BARE_NUMBER_AS_MEASURE}")

    def _check_law(self, label: str, law: Law, typed: object) -> None:
        """Warn of a law with quantities in it, whose meaning would depend on `units=`."""
        force, strain = _LAW_DIMENSIONS[label[:2] if label[:2] in _LAW_DIMENSIONS else "k"]
        wanted, variable = (strain, force) if law.force is None else (force, strain)
        try:
            check_dimension(quantity(typed).value, wanted, {law.variable: variable})
        except ModelError as error:
            fault = self.fault(
                f"The law {label} = {excerpt(typed)} {error.cause}", advice=error.advice
            )
            warn(
                f"{fault.cause} As it stands, the law holds with {law.variable} in the "
                "model's units.",
                advice=fault.advice,
            )

    def section(self, given: object) -> Section | None:
        """Return a section in the model's units."""
        if given is not None and not isinstance(given, Section):
            raise self.fault(
                "section must be a cross-section.",
                advice='Make one as in `em.sections.rectangle("b", "d", E="E")`.',
            )
        if given is None:
            return None
        self._from_text |= names_from_text(given)
        return measured_by(given, self.measured)

    def _note(
        self, label: str, symbols: Iterable[sympy.Symbol], role: str, varies: bool, own: bool
    ) -> None:
        """Note the symbols of a value with their role. `own` symbols are the caller's SymPy
        objects.
        """
        for symbol in symbols:
            name = name_of(symbol)
            is_own = own and name not in self._from_text
            if varies and name == self.coordinate:
                self._met.append((symbol, None, is_own))
            elif name == "x" or (name == "theta" and self.has_arcs):
                along = "a straight member" if name == "x" else "an arc"
                raise self.fault(
                    f"{label} holds {name}, which is the coordinate along {along}. A "
                    "coordinate may appear only in rigidities, line loads and temperatures.",
                    advice="Use another name for that symbol.",
                )
            else:
                self._met.append((symbol, role, is_own))

    def optional(
        self, label: str, given: object, role: str, varies: bool = False
    ) -> sympy.Expr | None:
        return None if given is None else self.value(label, given, role, varies)

    def rigidity(
        self,
        label: str,
        given: object,
        varies: bool = False,
        law: bool = False,
        dimension: Dimension | None = None,
    ) -> Rigidity:
        """Read a rigidity, a stiffness or a mass. An infinite rigidity becomes None, which is
        rigid.
        """
        if given is None:
            return None
        if (type(given) is int or type(given) is float) and 0 < given < 1e300:
            return self.measured(label, given, dimension or _DIMENSIONS.get(label))
        if self._is_infinite(given):
            if label in _MAY_BE_INFINITE:
                return None
            if label.startswith("k"):
                return sympy.oo
        if law and isinstance(given, Law):
            typed = typed_with_units(given)
            given = given.measured_by(partial(self.measured, label))
            if typed is not None and self._register.units:
                self._check_law(label, given, typed)
            constants = [s for s in given.formula.free_symbols if name_of(s) != given.variable]
            self._note(label, constants, RIGIDITY, False, False)
            self._met += [
                (s, RIGIDITY, True) for s in constants if s != sympy.Symbol(s.name, real=True)
            ]
            return given
        value = self.value(label, given, RIGIDITY, varies, dimension)
        # A spring or a mass of zero is simply absent, but a member cannot do without its rigidity.
        signs = (1,) if label in _MAY_BE_INFINITE else (0, 1)
        self.require(label, value, value, signs, "is not positive.", "Give a positive value.")
        return value

    def _is_infinite(self, given: object) -> bool:
        with suppress(ModelError):  # reading it as a value will say what is wrong
            return is_infinite(given)
        return False

    def sequence(
        self, label: str, given: object, sizes: tuple[int, ...], example: str
    ) -> list[Value]:
        if is_sequence(given) and len(entries := list(given)) in sizes:
            return entries
        count = " or ".join(map(str, sizes))
        raise self.fault(
            f"{label} takes {count} values.", advice=f"Write it as in `{label}={example}`."
        )

    def point(self, label: str, given: object) -> Triple:
        x, y, *z = (
            self.value(label, v, GEOMETRY) for v in self.sequence(label, given, (2, 3), "(0, 1)")
        )
        return x, y, z[0] if z else ZERO

    def direction(self, label: str, given: object) -> Triple | None:
        if given is None:
            return None
        direction = self.point(label, given)
        square = sympy.Add(*(part**2 for part in direction))
        self.require(
            label, given, square, (1,), "is zero, and so points nowhere.", "Give a direction."
        )
        return direction

    def choice(self, label: str, given: object, choices: Iterable[str]) -> str:
        """Match a keyword in any letter case."""
        known = {choice.lower(): choice for choice in choices}
        if not isinstance(given, str) or given.strip().lower() not in known:
            hint = suggestion(given, known.values())
            raise self.fault(f"{excerpt(repr(given))} is not a known {label}.", advice=hint)
        return known[given.strip().lower()]

    def flag(self, label: str, given: object) -> bool:
        if type(given).__name__ not in ("bool", "bool_"):
            raise self.fault(
                f"{label} is {excerpt(repr(given))}, but must be true or false.",
                advice=f"Write `{label}=True` or `{label}=False`, with no quotes.",
            )
        return bool(given)

    def name(self, given: object) -> str:
        if type(given) is str and given.isalnum() and given.isascii():
            return given
        if isinstance(given, bool) or not (isinstance(given, str) or hasattr(given, "__index__")):
            raise self.fault(
                f"{excerpt(repr(given))} is not a name.", advice='Give text, such as "A".'
            )
        name = composed_name(str(given))
        if not name or not name.isprintable():
            raise self.fault(
                "A name must be printable text on one line, and not empty.",
                advice='Give a name such as "A".',
            )
        return name

    def case(self, given: object) -> str | None:
        return None if given is None else self.name(given)

    def factors(self, given: object) -> dict[str, sympy.Expr]:
        """Read the factor on each of some load cases."""
        if not isinstance(given, Mapping):
            raise self.fault(
                "A combination must map load cases to their factors.",
                advice='Write it as in `combination={"dead": 1.35, "live": 1.5}`.',
            )
        found = {}
        for case, factor in given.items():
            size = self.value(f"the factor on {excerpt(case)}", factor, LOAD, dimension=NUMBER)
            if self.name(case) in found:
                raise self.fault(
                    f"The load case {excerpt(case)} is given twice.",
                    advice="Remove one of the two.",
                )
            found[self.name(case)] = size
        return found

    def known(self, what: str, given: object, *parts: Mapping[str, object]) -> str:
        """Check that a name is that of an existing part."""
        if type(given) is str and given in parts[0]:
            return given
        name = self.name(given)
        for each in parts:
            if name in each:
                return name
        hint = suggestion(name, [name for each in parts for name in each])
        raise self.fault(f"There is no {what} {excerpt(name)!r}.", advice=hint)

    def _refuse_units_as_symbols(self) -> None:
        register = self._register
        new = {name_of(symbol) for symbol, _, _ in self._met}
        for name in sorted((register.unit_names | self._units) & (register.roles.keys() | new)):
            raise self.fault(
                f"{name} is both a unit and a symbol in this model.",
                advice="Rename the symbol. For a quantity, write a number, a space and the unit, "
                f"as in 2 {name}.",
            )
        for name in sorted(new.difference(register.roles).intersection(UNITS)):
            if len(name) > 1:
                warn(
                    f"{name} is read as a symbol, not as a unit.",
                    advice=f"For a quantity, write a number, a space and the unit, as in 2 {name}.",
                )
        register.unit_names |= self._units

    def keep(self, held: list[_Part], part: _Part) -> None:
        """Accept the call, and add its part to a list of the structure."""
        self.accept()
        held.append(part)

    def accept(self) -> None:
        """Register the symbols of a call whose arguments have all passed their checks."""
        register = self._register
        if register.units:
            self._refuse_units_as_symbols()
        for requirement, use in self._requirements.items():
            register.requirements.setdefault(requirement, use)
        for value, dimension, label, given in self._uses:
            if not value.is_Rational and value.free_symbols.difference(BASES):
                register.uses.setdefault((value, dimension), Use(self._subject, label, given))
            elif register.bare is None and dimension != NUMBER and value != 0:
                register.bare = Use(self._subject, label, given)
        for symbol, role, own in self._met:
            name = name_of(symbol)
            if role is not None:
                register.roles[name] = register.roles.get(name, frozenset()) | {role}
            if own:
                (register.coordinates if role is None else register.user_symbols).setdefault(
                    name, symbol
                )


def reader(subject: str) -> ArgumentReader:
    """Return a reader for the options of an analysis."""
    return ArgumentReader(SymbolRegister(), subject)
