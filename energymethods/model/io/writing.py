"""Writes a structure as a model file, which reads back as the same structure."""

import inspect
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import sympy

from energymethods.algebra.names import names_in, positive_symbol, substituted
from energymethods.algebra.parsing.parser import parse
from energymethods.algebra.parsing.values import (
    as_text,
    by_name,
)
from energymethods.algebra.units.dimensions import dimension_of, has_dimension
from energymethods.algebra.units.quantities import holds_unit, quantity
from energymethods.algebra.units.systems import SI
from energymethods.errors import (
    EnergyMethodsError,
    ModelError,
    ModelWarning,
    excerpt,
)
from energymethods.keywords import checks_keywords
from energymethods.model.io.files import SIGNS, TABLES, structure_from
from energymethods.model.io.toml_text import MAX_BYTES, parsed_toml
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import GUIDE, Combination, Constraint, Member
from energymethods.model.structure.description import arguments_for, register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.copies import names_with_open_sign
from energymethods.report.style import checked_style, choices_made
from energymethods.sections.geometry import ALONG_THE_MEMBER
from energymethods.sections.section import RIGIDITIES, Section


@checks_keywords
def write_model(structure: Structure, path: str | os.PathLike[str]) -> None:
    """Write a structure as a TOML model file, which is replaced whole or not at all.

    Parameters
    ----------
    structure, path
        The structure, and the file.

    Raises
    ------
    ModelError
        If a value would not read back, or the file cannot be written.

    Examples
    --------
    >>> import energymethods as em
    >>> import tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = f"{folder.name}/beam.toml"
    >>> em.write_model(em.templates.cantilever("L", EI="EI"), path)
    >>> em.read_model(path).title
    'Cantilever'
    >>> folder.cleanup()
    """
    import tomli_w

    from energymethods.report.writers.saving import write_whole

    if not isinstance(structure, Structure):
        raise ModelError(
            "write_model takes the structure first, and then the path.",
            advice='Write `em.write_model(structure, "model.toml")`.',
        )
    signs = [
        f"{n} < 0"
        for n, symbol in register_of(structure).user_symbols.items()
        if symbol.is_negative
    ]
    relations = (f"{_text(r.lhs)} {r.rel_op} {_text(r.rhs)}" for r in structure.assumptions)
    document: dict[str, Any] = {
        "title": structure.title,
        "source": structure.source,
        "units": structure.units,
        "free": structure.free,
        "assume": [*signs, *relations],
        "find": [str(question) for question in structure.find],
    }
    typed = {value: use.given for value, use in register_of(structure).as_typed().items()}
    for table in TABLES:
        document[table] = [_entry(table, part, typed) for part in _parts_in(structure, table)]
    document["symbols"] = _declarations(structure)
    document["style"] = choices_made(checked_style(structure.style))
    document["values"] = {name: _value(given) for name, given in by_name(structure.values).items()}
    read = arguments_for(structure, "expect")
    document["expect"] = {
        str(question): _text(read.measured(str(question), answer, None))
        for question, answer in structure.expect.items()
    }
    if not all(isinstance(document[key], str) for key in ("title", "source")):
        raise ModelError(
            "The title and the source of a structure must be text.", advice="Put them in quotes."
        )
    content = tomli_w.dumps({key: value for key, value in document.items() if value})
    content = content.encode(errors="replace").decode()
    _refuse_unless_readable(content, path)
    write_whole(path, content.encode())


def _refuse_unless_readable(content: str, path: object) -> None:
    """Read the text back before it replaces a file, so that no write can lose a model."""
    try:
        if len(content.encode()) > MAX_BYTES:
            raise ModelError(
                f"The file would be larger than {MAX_BYTES // 10**6} MB.",
                advice="Keep a model of that size in Python.",
            )
        with warnings.catch_warnings(action="ignore", category=ModelWarning):  # given before
            structure_from(parsed_toml(content))
    except EnergyMethodsError as error:
        raise ModelError(
            f"{excerpt(path, 200)} was not written, because it could not be read again: "
            f"{error.cause}",
            advice=error.advice,
        ) from None


def _declarations(structure: Structure) -> dict[str, str]:
    """Say what the caller's symbols were declared to be, where a file would assume otherwise."""
    register = register_of(structure)
    # A name in a file is a positive symbol, but a load is still worked out for either sign.
    may_need_a_sign = names_with_open_sign(structure)
    used = {*register.roles, *names_in(*structure.assumptions)}
    found = {}
    for name, symbol in sorted(register.user_symbols.items()):
        if name in used and (symbol != positive_symbol(name) or name in may_need_a_sign):
            signs = [sign for sign in SIGNS if getattr(symbol, f"is_{sign}")][:1]
            whole = [kind for kind in ("odd", "even", "integer") if getattr(symbol, f"is_{kind}")][
                :1
            ]
            found[name] = " ".join(whole if signs == ["real"] and whole else signs + whole) or "any"
    return found


def _value(given: object) -> object:
    """Write the value of a symbol. A quantity keeps a unit, since its dimension is checked."""
    if isinstance(given, str) and holds_unit(given):
        return given
    value = quantity(given).value
    if not has_dimension(value):
        return _plain(value, {})
    dimension = dimension_of(value, {})
    size = value / dimension
    unit = SI.name(dimension).removeprefix("1")
    return f"{_text(size)} {unit}" if size.is_Rational else f"({_text(size)}) * 1 {unit}"


def _parts_in(structure: Structure, table: str) -> Iterable[Any]:
    if table == "node":
        return structure.nodes.values()
    if table == "support":
        return [support for support in structure.supports if support.kind != GUIDE]
    members = [member for member in structure.members.values() if _table_of(member) == table]
    compound = [load for load in structure.compound_loads if load.table == table]
    return (
        members or compound or getattr(structure, "masses" if table == "mass" else f"{table}s", [])
    )


def _table_of(member: Member) -> str:
    is_plain = member.kind == "beam" and member.up is None and member.section is None
    return "rigid" if is_plain and member.is_rigid else member.kind


def _entry(table: str, part: Any, typed: Mapping[sympy.Expr, object]) -> dict[str, Any]:
    """Return the keys of one part: the arguments of its `add_` call that differ from
    the defaults.
    """
    given = part._asdict()
    if isinstance(part, Constraint):
        terms = (f"({_text(factor)})*{motion}({node})" for factor, node, motion in part.terms)
        in_full = " + ".join(terms)
        has_euler = any(term.factor.has(sympy.E) for term in part.terms)  # which str writes as E
        given["combination"] = in_full if has_euler else str(part)
    if isinstance(part, Combination):
        return {"name": part.name, "factors": {c: _plain(size, {}) for c, size in part.factors}}
    if isinstance(part, Member):
        needed = {"bar": ("EA",), "shaft": ("GJ",)}.get(part.kind, ("EIy", "EIz"))
        from_section = [name for name in RIGIDITIES if getattr(part.section, name, None)]
        given |= {name: "oo" for name in (*needed, *from_section) if given[name] is None}
        if part.thick:
            given["EIz"] = None
    if given.get("section") is not None:
        own = {name: getattr(given["section"], name) for name in RIGIDITIES}
        given |= {name: None for name, value in own.items() if given[name] == value}
    if given.get("EIz") is not None and given["EIy"] == given["EIz"]:
        given |= {"EI": given["EIz"], "EIy": None, "EIz": None}
    if "start" in given and given["name"] == given["start"] + given["end"]:
        del given["name"]
    parameters = inspect.signature(getattr(Structure, f"add_{table}")).parameters
    return {
        name: _plain(given[name], typed)
        for name, parameter in parameters.items()
        if given.get(name) is not None and given[name] != parameter.default
    }


def _plain(value: Any, typed: Mapping[sympy.Expr, object]) -> Any:
    """Return a value as TOML can hold it. `typed` has the values that must keep their units."""
    if isinstance(value, Law):
        kind = "strain" if value.force is None else "force"
        return {kind: _text(value.formula), "variable": value.variable}
    if isinstance(value, Section):
        sizes = dict(value.arguments)
        if value.shape == "thin_closed":  # where a plain x might be read as running along a wall
            unambiguous = {"x": sympy.Symbol(ALONG_THE_MEMBER)}
            sizes["thickness"] = tuple(substituted(t, unambiguous) for t in sizes["thickness"])
        return {"shape": value.shape} | {name: _plain(size, typed) for name, size in sizes.items()}
    if isinstance(value, tuple):
        return [_plain(entry, typed) for entry in value]
    if value is sympy.oo:
        return "oo"
    if isinstance(value, sympy.Basic) and value in typed:
        return typed[value]
    if isinstance(value, sympy.Basic):
        return int(value) if value.is_Integer and abs(value) < 2**63 else _text(value)
    return value


def _text(value: sympy.Expr) -> str:
    """Write an expression so that it reads back as itself, or refuse."""
    text = as_text(value).replace("**", "^")
    try:
        same = names_in(parse(text)) == names_in(value)
    except ModelError:
        same = False
    if not same:
        raise ModelError(
            f"{excerpt(text)} would not read back from a model file.",
            advice="Use elementary functions, and name symbols with letters, digits and "
            "underscores.",
        )
    return text
