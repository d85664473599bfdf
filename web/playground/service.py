"""What the playground asks of the package. Requests and answers are JSON."""

import json
import re
import tempfile
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import energymethods as em
from energymethods.drawing.drawn import as_svg
from energymethods.errors import reworded
from energymethods.model.io.advice import Options, in_file_terms
from energymethods.model.questions.reading import resolve, usual_questions

Json = dict[str, Any]
_TOKENS = re.compile(r'''"""[\s\S]*?"""|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*|[{}\[\]\n]''')
_SAMPLE = """
node = [{ name = "A", x = 0 }, { name = "B", x = "L" }]
beam = [{ start = "A", end = "B", EI = "EI" }]
support = [{ node = "A", kind = "fixed" }, { node = "B", kind = "roller" }]
line_load = [{ on = "AB", qy = "-q" }]
"""


def _values_table(values: dict[str, object] | None) -> str:
    entries = ", ".join(f"{name} = {json.dumps(size)}" for name, size in (values or {}).items())
    table = f"`values = {{ {entries} }}`" if entries else "the table `values`"
    return f'{table}, with "End with a number" ticked'


# How the page's own controls set the options that advice names.
_CONTROLS: Options = {
    "values": _values_table,
    "method": lambda name: f"the method {name}" if name else "the choice of Method",
    "unit": lambda unit: f"the Unit {unit}" if unit else "the Unit",
    "second_order": lambda _: 'the tick "Second order"',
    "combination": lambda _: "an entry in `combination`, chosen under Combination",
}


def answer(name: str, request: str) -> str:
    work: dict[str, Callable[[em.Structure, Json], Json]] = {
        "outline": outline,
        "solution": solution,
    }
    asked = json.loads(request)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", em.ModelWarning)
        try:
            found = work[name](read(asked["model"]), asked)
        except em.EnergyMethodsError as error:
            found = {"fault": fault(error, asked["model"])}
    given = (each.message for each in caught)
    said = (in_file_terms(each, _CONTROLS) for each in given if isinstance(each, em.ModelWarning))
    return json.dumps(found | {"warnings": list(dict.fromkeys(said))})


def warm_up() -> None:
    """Load what a first solution would."""
    for name in ("outline", "solution"):
        answer(name, json.dumps({"model": _SAMPLE, "question": "rz(B)"}))


def read(text: str) -> em.Structure:
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "model.toml")).write_bytes(text.encode(errors="replace"))
        try:
            return em.read_model(file)
        except em.EnergyMethodsError as error:
            reworded(error, error.cause.removeprefix(f"{file}: "))
            raise


def questions(structure: em.Structure) -> list[str]:
    """The file's own come first; then the deflections of the nodes that are not held."""
    held = {each.node for each in structure.supports}
    usual = sorted(
        usual_questions(structure), key=lambda q: (q.place in held, q.quantity.component[1] != "y")
    )
    return list(dict.fromkeys([*structure.find, *structure.expect, *map(str, usual[:200])]))


def outline(structure: em.Structure, _: Json) -> Json:
    return {
        "sketch": as_svg(structure),
        "questions": questions(structure),
        "combinations": [each.name for each in structure.combinations],
    }


def solution(structure: em.Structure, asked: Json) -> Json:
    question = asked.get("question", "").strip() or next(iter(questions(structure)), "")
    unit = asked.get("unit", "").strip() or None
    is_measured = structure.units and not structure.symbols
    is_number = (
        is_measured and not (each := resolve(structure, question)).is_curve and not each.symbols
    )
    in_numbers = asked.get("numbers") or unit or is_number
    derivation = em.derive(
        structure,
        question,
        asked.get("method") or None,
        values={} if in_numbers else None,
        unit=unit,
        combination=(structure.combinations and asked.get("combination")) or None,
        second_order=bool(asked.get("second_order")),
    )
    return {"question": question, "html": derivation.html(), "tex": derivation.latex(True)}


def fault(error: em.EnergyMethodsError, text: str) -> Json:
    """The `span` of the entry at fault counts in UTF-16, as the editor does."""
    message = in_file_terms(error, _CONTROLS)
    span = None
    if isinstance(error.entry, int):
        span = [each.span() for each in re.finditer("(?m)^.*$", text)][: error.entry][-1]
    elif error.entry:
        span = next(_entries(text, *error.entry), None)
    units = [len(text[:end].encode("utf-16-le", "replace")) // 2 for end in span or ()]
    return {"message": message, "span": units or None}


def _entries(text: str, key: str, number: int) -> Iterator[tuple[int, int]]:
    """Yield where an entry of a table stands; or else its key."""
    name = "[-_ ]".join(map(re.escape, re.split("[-_ ]", key)))
    headings = [each.span() for each in re.finditer(rf"(?im)^[ \t]*\[+ *{name} *\]+", text)]
    yield from headings[max(number - 1, 0) :]
    for found in re.finditer(rf"""(?im)^[ \t]*["']?{name}["']?[ \t]*=""", text):
        depth = 0
        count = 0
        start = 0
        for token in _TOKENS.finditer(text, found.end()) if number else ():
            depth += (token[0] == "{") - (token[0] == "}")
            if token[0] == "{" and depth == 1:
                count = count + 1
                start = token.start()
            elif token[0] == "}" and depth == 0 and count == number:
                yield start, token.end()
        yield found.span()
