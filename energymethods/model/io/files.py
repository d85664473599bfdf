"""Model files. One rule: the table `beam` holds the keyword arguments of `add_beam`, and so on."""

import inspect
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

import sympy

from energymethods.algebra.names import name_of, names_in, positive_symbol, substituted
from energymethods.algebra.parsing.values import (
    Value,
    as_text,
    by_name,
    expression,
    is_sequence,
)
from energymethods.algebra.units.quantities import holds_unit, quantity
from energymethods.errors import EnergyMethodsError, ModelError, excerpt, listing, suggestion
from energymethods.model.asking import resolve
from energymethods.model.cases import factors_of
from energymethods.model.description import arguments_for, register_of
from energymethods.model.io.toml_text import load_toml
from energymethods.model.materials import Law
from energymethods.model.parts import GUIDE, SPRINGS, Combination, Constraint, Member
from energymethods.model.samples import given_for
from energymethods.model.structure import Structure
from energymethods.sections import shapes as sections
from energymethods.sections.section import RIGIDITIES, Section

TABLES = (
    *("node", "beam", "bar", "rigid", "shaft", "arc", "parabola", "hinge", "release", "end_spring"),
    *("support", "spring", "mass", "foundation", "load", "line_load", "temperature", "misfit"),
    *("gravity", "constraint", "combination"),
)
_OTHER_KEYS = ("title", "units", "free", "source", "assume", "find", "values", "expect")


def read_model(path: str | os.PathLike[str]) -> Structure:
    """Read a TOML model file. Its expressions are parsed, and never evaluated.

    Parameters
    ----------
    path
        The file.

    Raises
    ------
    ModelError
        If the file is malformed. The message names the entry, and its likely meaning.

    Examples
    --------
    >>> import energymethods as em
    >>> import tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = f"{folder.name}/beam.toml"
    >>> em.write_model(em.templates.cantilever("L", EI="EI"), path)
    >>> list(em.read_model(path).members)
    ['AB']
    >>> folder.cleanup()
    """
    try:
        return _structure(load_toml(path))
    except EnergyMethodsError as error:
        named = type(error)(f"{excerpt(path, 200)}: {error}")
        named.entry = error.entry
        raise named from None


@contextmanager
def _at(key: str, number: int = 0) -> Iterator[None]:
    """Note on a refusal where in the file it arose, for an editor to show."""
    try:
        yield
    except EnergyMethodsError as error:
        error.entry = error.entry or (key, number)
        raise


def _matched(given: dict[str, Any], known: Iterable[str], where: str) -> dict[str, Any]:
    """Match keys in any letter case. An unknown key is never ignored."""
    spelled, found = {key.lower(): key for key in known}, {}
    for key, value in given.items():
        name = spelled.get(key.strip().lower().replace("-", "_").replace(" ", "_"))
        if name is None:
            raise ModelError(
                f"{where}unknown key {excerpt(key)!r}. {suggestion(key, spelled.values())}"
            )
        if name in found:
            raise ModelError(f"{where}the key {name} is given twice. Remove one.")
        found[name] = value
    return found


def _structure(document: dict[str, Any]) -> Structure:
    for key in document:
        with _at(key):
            _matched({key: None}, (*TABLES, *_OTHER_KEYS), "")
    content = _matched(document, (*TABLES, *_OTHER_KEYS), "")
    with _at("units"):
        structure = Structure(
            content.get("title", ""), content.get("units"), content.get("free", False)
        )
    for table in TABLES:
        entries = content.get(table, [])
        for number, entry in enumerate(entries if isinstance(entries, list) else [entries], 1):
            with _at(table, number):
                _called(getattr(structure, f"add_{table}"), entry, f"{table} entry {number}: ")
    with _at("assume"):
        structure.assume(*_texts(content, "assume"))
    structure.source = " ".join(_texts(content, "source"))
    structure.find = _texts(content, "find")
    structure.values = _table(content, "values", _value)
    structure.expect = _table(content, "expect", partial(_expected, structure))
    asked = []
    for question in (*structure.find, *structure.expect):
        with _at("find" if question in structure.find else str(question)):
            asked.append(resolve(structure, question))
    known = {*structure.symbols, *(s.name for question in asked for s in question.symbols)}
    known |= names_in(*(factor for each in structure.combinations for _, factor in each.factors))
    for number, each in enumerate(structure.combinations, 1):
        with _at("combination", number):
            factors_of(structure.copy(), each.name)  # refuses an unknown case
    with _at("values"):
        given_for(structure, None)
    for name in structure.values.keys() - known:
        hint = suggestion(name, sorted(known)) if known else "Remove it."
        with _at(name):
            raise ModelError(f"values: the model has no symbol {excerpt(name)!r}. {hint}")
    return structure


def _value(given: object) -> Value:
    """A quantity stays as it was typed, since it tells that all the values have units."""
    return str(given) if holds_unit(given) else quantity(given).value


def _expected(structure: Structure, given: object) -> sympy.Expr:
    value = arguments_for(structure, "the answer").measured("it", given, None)
    return substituted(value, {name: positive_symbol(name) for name in names_in(value)})


def _texts(content: dict[str, Any], key: str) -> list[str]:
    given = content.get(key, [])
    texts = given if isinstance(given, list) else [given]
    if not all(isinstance(text, str) for text in texts):
        raise ModelError(f"{key} must be text, or a list of texts. Put each in quotes.")
    return texts


def _table(content: dict[str, Any], key: str, read: Callable[[Any], Any]) -> dict[str, Any]:
    given, found = content.get(key, {}), {}
    if not isinstance(given, dict):
        raise ModelError(f"{key} must be a table. Start it with the line [{key}].")
    for name, value in given.items():
        if name.lower() in (*TABLES, *_OTHER_KEYS) and is_sequence(value):
            raise ModelError(f"{name} stands below [{key}], and so is part of it. Move it above.")
        try:
            found[name if key == "expect" else name_of(name)] = read(value)
        except ModelError as error:
            with _at(name):
                raise ModelError(f"{key}: {excerpt(name)}: {error}") from None
    return found


def _called(function: Callable[..., Any], entry: Any, where: str) -> Any:
    """Call a function with the keys of a table as its keyword arguments."""
    parameters = inspect.signature(function).parameters
    if not isinstance(entry, dict):
        raise ModelError(f"{where}it must be a table, as in {{ {next(iter(parameters))} = ... }}.")
    arguments = _matched(entry, parameters, where)
    needed = [n for n, p in parameters.items() if p.default is p.empty and n not in arguments]
    if needed:
        raise ModelError(
            f"{where}it lacks {listing(needed)}. Add {'it' if len(needed) == 1 else 'them'}."
        )
    for name, value in arguments.items():
        if isinstance(value, dict) and name == "section":
            arguments[name] = _section(value, f"{where}section: ")
        elif isinstance(value, dict) and name in ("EA", "EI", *SPRINGS):
            arguments[name] = _called(Law, value, f"{where}{name}: ")
    try:
        return function(**arguments)
    except EnergyMethodsError as error:
        raise type(error)(f"{where}{error}") from None


def _section(entry: dict[str, Any], where: str) -> Section:
    sizes = {key: value for key, value in entry.items() if key.lower() != "shape"}
    shape = str(next((entry[key] for key in entry.keys() - sizes.keys()), "")).lower()
    if shape not in sections.SHAPES:
        raise ModelError(
            f"{where}shape {excerpt(shape)!r} is unknown. {suggestion(shape, sections.SHAPES)}"
        )
    return _called(sections.SHAPES[shape], sizes, where)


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

    from energymethods.report.saving import write_whole

    if not isinstance(structure, Structure):
        raise ModelError("write_model takes the structure first, and then the path.")
    signs = [f"{n} < 0" for n, symbol in register_of(structure).own.items() if symbol.is_negative]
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
    values = by_name(structure.values).items()
    document["values"] = {name: _plain(_value(value), {}) for name, value in values}
    document["expect"] = {str(q): _text(expression(v)) for q, v in structure.expect.items()}
    text = tomli_w.dumps({key: value for key, value in document.items() if value})
    write_whole(path, text.encode(errors="replace"))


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
    given = part._asdict()
    if isinstance(part, Constraint):
        for term in part.terms:
            _text(term.factor)  # for its refusal
        given["combination"] = str(part)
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
    if isinstance(value, Law):
        kind = "strain" if value.force is None else "force"
        return {kind: _text(value.formula), "variable": value.variable}
    if isinstance(value, Section):
        return {"shape": value.shape} | {n: _plain(size, typed) for n, size in value.arguments}
    if isinstance(value, tuple):
        return [_plain(entry, typed) for entry in value]
    if isinstance(value, sympy.Basic) and value in typed:
        return typed[value]
    if isinstance(value, sympy.Basic):
        return int(value) if value.is_Integer and abs(value) < 2**63 else _text(value)
    return value


def _text(value: sympy.Expr) -> str:
    """Write an expression so that it reads back as itself, or refuse."""
    text = as_text(value).replace("**", "^")
    try:
        same = names_in(expression(text)) == names_in(value)
    except ModelError:
        same = False
    if not same:
        raise ModelError(
            f"{excerpt(text)} would not read back from a model file. Use elementary functions, "
            "and name symbols with letters, digits and underscores."
        )
    return text
