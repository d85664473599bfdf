"""Reads model files. One rule covers the format: the table `beam` holds the keyword arguments of
`add_beam`, and so on for every table.
"""

import inspect
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import sympy

from energymethods.algebra.names import name_of, names_in, substituted
from energymethods.algebra.parsing.values import (
    Value,
    is_sequence,
)
from energymethods.algebra.units.quantities import holds_unit, quantity
from energymethods.errors import (
    EnergyMethodsError,
    ModelError,
    excerpt,
    listing,
    located,
    reworded,
    suggestion,
)
from energymethods.keywords import checks_keywords
from energymethods.model.io.toml_text import load_toml
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import SPRINGS
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.description import arguments_for, register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.load_cases import factors_of
from energymethods.model.variants.values import given_for
from energymethods.report.style import Style
from energymethods.sections import shapes as sections
from energymethods.sections.section import Section

TABLES = (
    *("node", "beam", "bar", "rigid", "shaft", "arc", "parabola", "hinge", "release", "end_spring"),
    *("support", "spring", "mass", "foundation", "load", "line_load", "temperature", "misfit"),
    *("gravity", "constraint", "combination"),
)
_OTHER_KEYS = (
    "title",
    "units",
    "free",
    "source",
    "assume",
    "find",
    "values",
    "expect",
    "symbols",
    "style",
)
SIGNS = ("positive", "negative", "nonnegative", "nonpositive", "nonzero", "real")
KINDS_OF_SYMBOL = (*SIGNS, "integer", "odd", "even")


@checks_keywords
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
        return structure_from(load_toml(path))
    except EnergyMethodsError as error:
        raise located(error, excerpt(path, 200)) from None


def read_style(path: str | os.PathLike[str]) -> Style:
    """Read the [style] table of a file, or a file that holds only the keys of that table."""
    try:
        document = load_toml(path)
        style: Style = _called(Style, document.get("style", document), "style: ")
    except EnergyMethodsError as error:
        raise located(error, excerpt(path, 200)) from None
    return style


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
    spelled = {key.lower(): key for key in known}
    found = {}
    for key, value in given.items():
        name = spelled.get(key.strip().lower().replace("-", "_").replace(" ", "_"))
        if name is None:
            raise ModelError(
                f"{where}There is no key {excerpt(key)!r}.",
                advice=suggestion(key, spelled.values()),
            )
        if name in found:
            raise ModelError(
                f"{where}The key {name} is given twice.", advice="Remove one of the two."
            )
        found[name] = value
    return found


def structure_from(document: dict[str, Any]) -> Structure:
    """Build a structure from the tables of a model file."""
    for key in document:
        with _at(key):
            _matched({key: None}, (*TABLES, *_OTHER_KEYS), "")
    content = _matched(document, (*TABLES, *_OTHER_KEYS), "")
    with _at("units"):
        structure = Structure(
            content.get("title", ""), content.get("units"), content.get("free", False)
        )
    declared = _table(content, "symbols", _kinds)
    register_of(structure).user_symbols |= {
        name: sympy.Symbol(name, **kinds) for name, kinds in declared.items()
    }
    for table in TABLES:
        entries = content.get(table, [])
        for number, entry in enumerate(entries if isinstance(entries, list) else [entries], 1):
            with _at(table, number):
                _called(getattr(structure, f"add_{table}"), entry, f"{table} entry {number}: ")
    with _at("assume"):
        structure.assume(*_texts(content, "assume"))
    structure.source = " ".join(_texts(content, "source"))
    structure.find = _texts(content, "find")
    if "style" in content:
        with _at("style"):
            structure.style = _called(Style, content["style"], "style: ")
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
    known |= names_in(*structure.assumptions)
    for key, names in (("values", structure.values), ("symbols", declared)):
        for name in names.keys() - known:
            hint = suggestion(name, sorted(known)) if known else "Remove it."
            with _at(name):
                raise ModelError(f"{key}: The model has no symbol {excerpt(name)!r}.", advice=hint)
    return structure


def _kinds(given: object) -> dict[str, bool]:
    """Read what is declared of a symbol, such as "positive integer". "any" declares nothing."""
    read = reader("its declaration")
    words = given.split() if isinstance(given, str) else [given]
    kinds = {read.choice("kind of symbol", word, (*KINDS_OF_SYMBOL, "any")) for word in words}
    if len(kinds.intersection(SIGNS)) > 1 or kinds >= {"odd", "even"}:
        raise read.fault(f"{excerpt(given)!r} contradicts itself.", advice="Give at most one sign.")
    return dict.fromkeys(kinds - {"any"}, True)


def _value(given: object) -> Value:
    """A quantity stays as it was typed, since it tells that all the values have units."""
    return str(given) if holds_unit(given) else quantity(given).value


def _expected(structure: Structure, given: object) -> sympy.Expr:
    value = arguments_for(structure, "the answer").measured("it", given, None)
    return substituted(value, {n: register_of(structure).symbol(n) for n in names_in(value)})


def _texts(content: dict[str, Any], key: str) -> list[str]:
    given = content.get(key, [])
    texts = given if isinstance(given, list) else [given]
    if not all(isinstance(text, str) for text in texts):
        raise ModelError(
            f"{key} must be text, or a list of texts.", advice="Put each text in quotes."
        )
    return texts


def _table(content: dict[str, Any], key: str, read: Callable[[Any], Any]) -> dict[str, Any]:
    given = content.get(key, {})
    found = {}
    if not isinstance(given, dict):
        raise ModelError(f"{key} must be a table.", advice=f"Start it with the line [{key}].")
    for name, value in given.items():
        if name.lower() in (*TABLES, *_OTHER_KEYS) and is_sequence(value):
            raise ModelError(
                f"{name} stands below the line [{key}], and so is read as part of that table.",
                advice=f"Move {name} above that line.",
            )
        try:
            found[name if key == "expect" else name_of(name)] = read(value)
        except ModelError as error:
            with _at(name):
                raise located(error, f"{key}: {excerpt(name)}") from None
    return found


def _called(function: Callable[..., Any], entry: Any, where: str) -> Any:
    """Call a function with the keys of a table as its keyword arguments."""
    parameters = inspect.signature(function).parameters
    if not isinstance(entry, dict):
        raise ModelError(
            f"{where}The entry must be a table.",
            advice=f"Write it as in {{ {next(iter(parameters))} = ... }}.",
        )
    arguments = _matched(entry, parameters, where)
    needed = [n for n, p in parameters.items() if p.default is p.empty and n not in arguments]
    if needed:
        raise ModelError(
            f"{where}The entry lacks {listing(needed)}.", advice=f"Add {listing(needed)} to it."
        )
    for name, value in arguments.items():
        if isinstance(value, dict) and name == "section":
            arguments[name] = _section(value, f"{where}section: ")
        elif isinstance(value, dict) and name in ("EA", "EI", *SPRINGS):
            arguments[name] = _called(Law, value, f"{where}{name}: ")
    try:
        return function(**arguments)
    except EnergyMethodsError as error:
        raise reworded(error, where + error.cause.removeprefix(where)) from None


def _section(entry: dict[str, Any], where: str) -> Section:
    sizes = {key: value for key, value in entry.items() if key.lower() != "shape"}
    shape = str(next((entry[key] for key in entry.keys() - sizes.keys()), "")).lower()
    if shape not in sections.SHAPES:
        raise ModelError(
            f"{where}The shape {excerpt(shape)!r} is unknown.",
            advice=suggestion(shape, sections.SHAPES),
        )
    return _called(sections.SHAPES[shape], sizes, where)
