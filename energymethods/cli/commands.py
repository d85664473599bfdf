"""What each command does. Its docstring is its line of help."""

import json
import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

import sympy

from energymethods.algebra.names import name_of, names_in, positive_symbol, substituted
from energymethods.algebra.parsing.values import as_text, expression
from energymethods.analysis.solution import Solution
from energymethods.analysis.solve import solve as solved
from energymethods.errors import (
    AssumptionError,
    EnergyMethodsError,
    ModelError,
    NotDetermined,
    excerpt,
    suggestion,
)
from energymethods.model.asking import resolve, usual_questions
from energymethods.model.cases import CombinationLike, combined
from energymethods.model.description import arguments_for
from energymethods.model.extremes import Extremes
from energymethods.model.io.files import read_model
from energymethods.model.numbers import numbered
from energymethods.model.questions import (
    Quantity,
    Question,
)
from energymethods.model.samples import check_values, given_for
from energymethods.model.structure import Structure
from energymethods.model.variants import with_values
from energymethods.report import saving
from energymethods.report.lettering import printable
from energymethods.report.text_notation import Text


def complain(error: EnergyMethodsError, file: object) -> None:
    where = "" if str(error).startswith(str(file)) else f"{file}: "
    print(f"{type(error).__name__}: {where}{printable(str(error))}", file=sys.stderr)


def _model(options: Namespace) -> tuple[Structure, dict[str, Question]]:
    """Read the file and its questions, with the values of --set in both."""
    structure = read_model(options.file)
    if not hasattr(options, "pattern"):
        structure = combined(structure, _combination(options.combination))
    texts = getattr(options, "find", []) or structure.find or list(structure.expect)
    questions = {text: resolve(structure, text) for text in texts}
    asked = (symbol.name for question in questions.values() for symbol in question.symbols)
    values = _settings(structure, options.set, sorted({*structure.symbols, *asked}))
    if not values:
        return structure, questions
    if loop := sorted(names_in(*values.values()) & {*values, "x"}):
        raise ModelError(f"--set: {loop[0]} may not stand in a value here. Write that value out.")
    check_values(structure, {name: value for name, value in values.items() if value.is_number})
    placed = {text: question.with_values(values) for text, question in questions.items()}
    return with_values(structure, values), placed


def _combination(text: str | None) -> CombinationLike | None:
    """Read the name of a combination, or its factors, as in dead=1.35,live=1.5."""
    if text is None or "=" not in text:
        return text
    pairs = [each.partition("=") for each in text.split(",")]
    if not all(equals for _, equals, _ in pairs) or len(
        {case.strip() for case, _, _ in pairs}
    ) < len(pairs):
        raise ModelError(
            f"--combination {excerpt(text)}: name each case once, with a decimal point, as in "
            "dead=1.35,live=1.5."
        )
    return {case.strip(): factor for case, _, factor in pairs}


def _settings(structure: Structure, settings: list[str], known: list[str]) -> dict[str, sympy.Expr]:
    values = {}
    for setting in settings:
        typed, equals, text = setting.partition("=")
        name = name_of(typed.strip())
        if not equals:
            raise ModelError(f"--set {excerpt(setting)}: write it as NAME=VALUE, as in --set L=3.")
        if name not in known:
            hint = suggestion(typed.strip(), known) if known else "Leave it out."
            raise ModelError(f"--set: the model has no symbol {excerpt(typed)!r}. {hint}")
        if not structure.units:
            values[name] = expression(text, positive=True, with_doubts=False)
            continue
        value = arguments_for(structure, "--set").measured(name, text, None)
        if not value.free_symbols:
            given_for(structure, {name: text}, known)  # which checks its dimension
        values[name] = substituted(value, {n: positive_symbol(n) for n in names_in(value)})
    return values


def _written(structure: Structure, answer: sympy.Expr) -> str:
    from energymethods.model.summary import ranks

    return Text(ranks(structure))(answer)


def solve(options: Namespace) -> int:
    """print closed forms"""
    structure, questions = _model(options)
    solution = solved(structure, second_order=options.second_order)
    answers = {text: solution[question] for text, question in questions.items()}
    for question in () if questions else usual_questions(structure):
        with suppress(NotDetermined):
            answers[str(question)], questions[str(question)] = solution[question], question
    numbers = _numbers(solution, questions, answers, options.numbers)
    if options.json:
        document: dict[str, object] = {"results": {t: as_text(a) for t, a in answers.items()}}
        if numbers:
            document["numbers"] = {t: {"value": n, "unit": u} for t, (n, u) in numbers.items()}
        if solution.range is not sympy.true:
            document["range"] = as_text(solution.range)
        print(json.dumps(document, indent=2))
        return 0
    for text, answer in answers.items():
        sides = [printable(text), _written(structure, answer)]
        if text in numbers:
            decimal = "{:.6g} {}".format(*numbers[text]).strip()
            sides[1:] = [decimal] if decimal.partition(" ")[0] == sides[1] else [sides[1], decimal]
        print(" = ".join(sides))
    if solution.range is not sympy.true:
        print(f"while {printable(as_text(solution.range))}")
    return 0


def _numbers(
    solution: Solution,
    questions: dict[str, Question],
    answers: dict[str, sympy.Expr],
    is_demanded: bool,
) -> dict[str, tuple[float, str]]:
    """Return a decimal and its unit for each answer that the file's values make a number."""
    structure, found = solution.structure, {}
    given = given_for(structure, None)
    for text, question in questions.items() if is_demanded or given.units else ():
        lacking = names_in(answers[text]) - given.numbers.keys()
        if not lacking or (is_demanded and not lacking & {"x", "theta"}):
            unit = numbered(structure, question, None, None).unit
            found[text] = solution.value(question), unit
    return found


def derive(options: Namespace) -> int:
    """print or save the derivation of each question"""
    from energymethods.analysis.derive import derive as derived

    if options.output:
        saving.format_of(options.output, saving.FORMATS)
    structure, questions = _model(options)
    if not questions:
        raise ModelError('there is no question. Give one, as in --find "uy(B)".')
    values: dict[str, str] | None = {} if options.numbers or options.unit else None
    derivations = [
        derived(
            structure,
            each,
            options.method,
            options.redundant,
            values=values,
            unit=options.unit,
            second_order=options.second_order,
        )
        for each in questions.values()
    ]
    if options.output:
        saving.save(derivations, options.output)
        print(f"wrote {options.output}")
    else:
        print("\n".join(map(str, derivations)), end="")
    return 0


def plot(options: Namespace) -> int:
    """draw the structure, its deflected shape and its internal forces"""
    from energymethods.plotting.charts import FORMATS, save_figure
    from energymethods.plotting.plot import plot as plotted

    saving.format_of(options.output, FORMATS)
    structure = _model(options)[0]
    subject = (
        structure
        if options.show == ["structure"]
        else solved(structure, second_order=options.second_order)
    )
    save_figure(plotted(subject, show=options.show), options.output)
    print(f"wrote {options.output}")
    return 0


def envelope(options: Namespace) -> int:
    """print the extremes over the combinations, and over patterns of one load case"""
    from energymethods.analysis.envelopes import envelope as enveloped

    texts, options.find = options.find or ["M"], []
    structure = _model(options)[0]
    listed = [each for each in map(_combination, options.combination) if each is not None]
    found = enveloped(structure, listed or None, options.pattern)
    in_numbers = options.numbers or given_for(structure, None).units

    def extremes_of(text: str) -> Extremes:
        if not in_numbers:
            with suppress(AssumptionError):
                return found.extremes(text)
        return found.extremes(text, structure.values)

    extremes = {text: extremes_of(text) for text in texts}
    if options.output:
        from energymethods.plotting.charts import save_figure
        from energymethods.plotting.plot import plot as plotted

        save_figure(plotted(found, show=[t for t in texts if "(" not in t] or None), options.output)
    for text, both in extremes.items():
        for word, each in zip(("most", "least"), both, strict=True):
            if in_numbers and sympy.S(each.value).is_number:
                asked = text if "(" in text else Quantity(text, each.member)
                unit = numbered(structure, _at_one_place(structure, asked), None, None).unit
                shown = repr(each._replace(value=float(each.value))).replace(
                    " ", f" {unit} " if unit else " ", 1
                )
            else:
                shown = repr(each)
            print(printable(f"{text}: at {word} {shown}"))
    return 0


def _at_one_place(structure: Structure, asked: str | Quantity) -> Question:
    question = resolve(structure, asked)
    return question.placed(sympy.S.Zero) if question.is_curve else question


def check(options: Namespace) -> int:
    """check models against their [expect] tables and against finite elements"""
    statuses = []
    for path in map(Path, options.paths):
        found = (
            sorted(p for p in path.rglob("*") if p.suffix.lower() == ".toml")
            if path.is_dir()
            else [path]
        )
        if not found:
            raise ModelError(f"{path} holds no .toml file. Give a model file, or a folder of them.")
        for file in found:
            try:
                statuses.append(_check(file))
            except EnergyMethodsError as error:
                complain(error, file)
                statuses.append(2)
    print(f"{statuses.count(0)} of {len(statuses)} passed")
    return max(statuses)


def _check(file: Path) -> int:
    from energymethods.checks.cross_check import cross_check
    from energymethods.checks.known import against_expected

    structure = read_model(file)
    wrong = [verdict for verdict in against_expected(structure) if not verdict.agrees]
    names: list[str | None] = [None, *(each.name for each in structure.combinations)]
    checks = [cross_check(structure, combination=name) for name in names]
    crossed = max(checks, key=lambda each: each.max_error)
    total = len(structure.expect)
    passed = crossed.passed and not wrong
    print(
        f"{'ok' if passed else 'FAILED'} {printable(str(file))}: {total - len(wrong)} of {total} "
        f"expected answers; {crossed!r}"
    )
    for question, expected, found, _ in wrong:
        print(
            f"  {printable(question)} is {_written(structure, found)}, not "
            f"{_written(structure, expected)}"
        )
    if not crossed.passed:
        print(crossed)
    return 0 if passed else 1
