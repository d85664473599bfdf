"""Rewrites the advice of an error for someone who works with a model file, and not with Python.

Advice holds its examples between backticks, as Python (see errors.py). A model file mirrors the
Python calls, so most examples can be translated mechanically: `add_load("B", Fx="-P")` becomes
`load = [{ on = "B", Fx = "-P" }]`. The options of an analysis are not in the file. The command line
and the playground each pass in their own way of setting those.
"""

import ast
import inspect
import json
import re
from collections.abc import Callable, Mapping
from typing import Any

from energymethods.errors import EnergyMethodsError, ModelWarning
from energymethods.model.io.files import TABLES
from energymethods.model.parts.laws import Law
from energymethods.model.structure.structure import Structure
from energymethods.report.style import Style
from energymethods.sections.shapes import SHAPES

Options = Mapping[str, Callable[[Any], str]]
"""For each keyword or setting that is not in a model file: how to set it to a value.

The value is None if the advice only names the keyword, as in "Leave out `unit=`".
"""


def in_file_terms(message: EnergyMethodsError | ModelWarning, options: Options) -> str:
    """Return the whole message, with each example in its advice rewritten."""
    advice = re.sub("`([^`]+)`", lambda found: _rewritten(found[1], options), message.advice)
    return f"{message.cause} {advice}".rstrip()


def _rewritten(example: str, options: Options) -> str:
    try:
        translated = _translated(example, options)
    except (SyntaxError, ValueError, TypeError):  # the example holds more than plain values
        translated = None
    if translated is not None:
        return translated
    is_python = any(mark in example for mark in (".", "="))
    return f"`{example}` (in Python)" if is_python else f"`{example}`"


def _translated(example: str, options: Options) -> str | None:
    """Return an example in the terms of a model file, or None if only Python can do that."""
    if keyword := re.fullmatch(r"(\w+)=(.*)", example):
        name = keyword[1]
        value = ast.literal_eval(keyword[2]) if keyword[2] else None
        if name in options:
            return options[name](value)
        if name not in _keys_of_a_file():
            return None
        return f"`{name}`" if value is None else f"`{name} = {_toml(value)}`"

    if example.removeprefix("add_") in TABLES:
        return f"an entry in `{example.removeprefix('add_')}`"

    call = ast.parse(example, mode="eval").body
    if not isinstance(call, ast.Call):
        return None
    arguments = [ast.literal_eval(each) for each in call.args]
    keywords = {str(each.arg): ast.literal_eval(each.value) for each in call.keywords}
    return _translated_call(ast.unparse(call.func), arguments, keywords, options)


def _translated_call(
    name: str, arguments: list[object], keywords: dict[str, object], options: Options
) -> str | None:
    def by_keyword(function: Callable[..., object], *first: object) -> dict[str, object]:
        bound = inspect.signature(function).bind_partial(*first, *arguments, **keywords)
        return {key: value for key, value in bound.arguments.items() if key != "self"}

    table = name.removeprefix("add_")
    shape = name.removeprefix("em.sections.")
    if name in options:
        return options[name](*arguments)
    if name == "assume":
        return f"`assume = {_toml(arguments)}`"
    if table in TABLES:
        return f"`{table} = [{_toml(by_keyword(getattr(Structure, name), None))}]`"
    if name == "em.Law":
        return f"`{_toml(by_keyword(Law))}`"
    if shape in SHAPES:
        return f"`{_toml({'shape': shape} | by_keyword(SHAPES[shape]))}`"
    return None


def _keys_of_a_file() -> set[str]:
    calls: list[Callable[..., object]] = [Structure, Law, Style, *SHAPES.values()]
    calls += [getattr(Structure, f"add_{table}") for table in TABLES]
    return {"assume", *(key for call in calls for key in inspect.signature(call).parameters)}


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)  # strings, numbers and booleans are as in JSON
