"""What each command does. The docstring of a command is its line in the help."""

import json
import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import sympy

from energymethods.algebra.names import name_of, names_in, positive_symbol, substituted
from energymethods.algebra.parsing.values import as_text, expression
from energymethods.algebra.units.dimensions import dimension_of, in_words
from energymethods.algebra.units.quantities import quantity
from energymethods.analysis.solution import Solution
from energymethods.analysis.solve import solve as solved
from energymethods.cli.advice import for_command_line
from energymethods.errors import (
    AssumptionError,
    EnergyMethodsError,
    ModelError,
    ModelWarning,
    NotDetermined,
    excerpt,
    suggestion,
    warn,
)
from energymethods.model.io.files import read_model, read_style
from energymethods.model.questions.extremes import Extremes
from energymethods.model.questions.numbers import question_in_numbers
from energymethods.model.questions.question import (
    Quantity,
    Question,
)
from energymethods.model.questions.reading import resolve, usual_questions
from energymethods.model.structure.description import arguments_for, register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.copies import with_values
from energymethods.model.variants.load_cases import CombinationLike, combined, factors_of
from energymethods.model.variants.values import check_numbers, given_for
from energymethods.report.notation.lettering import printable
from energymethods.report.notation.text_notation import Text
from energymethods.report.writers import saving


def complain(error: EnergyMethodsError, file: object) -> None:
    where = "" if error.cause.startswith(str(file)) else f"{file}: "
    message = printable(for_command_line(error))
    print(f"{type(error).__name__}: {where}{message}", file=sys.stderr)


def show_warning(warning: Warning | str) -> None:
    message = for_command_line(warning) if isinstance(warning, ModelWarning) else warning
    print(f"warning: {message}", file=sys.stderr)


class _Model(NamedTuple):
    """A model file and the options that go with it, with the values of --set in all of them."""

    structure: Structure
    questions: dict[str, Question]  # by their text, without those that name a bare component
    redundants: list[Question]
    combinations: list[CombinationLike]


def _model(options: Namespace) -> _Model:
    structure = read_model(options.file)
    is_envelope = hasattr(options, "pattern")
    given = options.combination if is_envelope else [options.combination]
    combinations = [each for each in map(_combination, given) if each is not None]
    set_names = [name_of(setting.partition("=")[0].strip()) for setting in options.set]
    texts = getattr(options, "find", [])
    if is_envelope:
        texts = [text for text in texts if "(" in text]
    else:
        texts = texts or structure.find or list(structure.expect)
    questions = {text: resolve(structure, text, set_names) for text in texts}
    released = getattr(options, "redundant", None) or ()
    redundants = [resolve(structure, text, set_names) for text in released]
    if not is_envelope and combinations:
        structure = combined(structure, combinations.pop())
    factors = {
        index: factors_of(structure.copy(), each)
        for index, each in enumerate(combinations)
        if not isinstance(each, str)
    }
    known = {*structure.symbols, *register_of(structure).dropped}
    known |= names_in(*(s for asked in (*questions.values(), *redundants) for s in asked.symbols))
    known |= names_in(*(size for each in structure.combinations for _, size in each.factors))
    known |= names_in(*(size for each in factors.values() for size in each.values()))
    values = _settings(structure, options.set, sorted(known))
    if not values:
        return _Model(structure, questions, redundants, combinations)
    if loop := sorted(names_in(*values.values()) & {*values, "x"}):
        raise ModelError(
            f"--set: {loop[0]} cannot appear in a value, because it is itself being set or "
            "is the coordinate along a member.",
            advice=f"Write the value without {loop[0]}.",
        )
    check_numbers(structure, {name: value for name, value in values.items() if value.is_number})
    structure = with_values(structure, values)
    check_numbers(structure, {})
    for index, sizes in factors.items():
        if names_in(*sizes.values()) & values.keys():
            combinations[index] = {case: substituted(size, values) for case, size in sizes.items()}
    return _Model(
        structure,
        {text: question.with_values(values) for text, question in questions.items()},
        [question.with_values(values) for question in redundants],
        combinations,
    )


def _combination(text: str | None) -> CombinationLike | None:
    """Read the name of a combination, or its factors, as in dead=1.35,live=1.5."""
    if text is None or "=" not in text:
        return text
    pairs = [each.partition("=") for each in text.split(",")]
    if not all(equals for _, equals, _ in pairs) or len(
        {case.strip() for case, _, _ in pairs}
    ) < len(pairs):
        raise ModelError(
            f"--combination {excerpt(text)} is not understood.",
            advice="Name each load case once, with a decimal point in its factor, as in "
            "--combination dead=1.35,live=1.5.",
        )
    return {case.strip(): factor for case, _, factor in pairs}


def _settings(structure: Structure, settings: list[str], known: list[str]) -> dict[str, sympy.Expr]:
    values = {}
    with_units = {}
    for setting in settings:
        typed, equals, text = setting.partition("=")
        name = name_of(typed.strip())
        if not equals:
            raise ModelError(
                f"--set {excerpt(setting)} has no equals sign.",
                advice="Write NAME=VALUE, as in --set L=3.",
            )
        if name not in known:
            hint = suggestion(typed.strip(), known) if known else "Leave it out."
            raise ModelError(f"--set: The model has no symbol {excerpt(typed)!r}.", advice=hint)
        if name in values:
            raise ModelError(f"--set: {name} is given twice.", advice="Remove one of the two.")
        if not structure.units:
            values[name] = expression(text, positive=True)
            continue
        value = arguments_for(structure, "--set").measured(name, text, None)
        values[name] = substituted(value, {n: positive_symbol(n) for n in names_in(value)})
        with_units[name] = quantity(text).value
    _check_dimensions(structure, with_units or values)
    return values


def _check_dimensions(structure: Structure, replacements: dict[str, sympy.Expr]) -> None:
    """Refuse a replacement whose dimension does not fit the places where its symbol stands."""
    register = register_of(structure)
    given = given_for(structure, None)
    kept = {name: each for name, each in given.dimensions.items() if name not in replacements}
    implied = register.implied_dimensions()
    dimensions = dict(kept)
    for name, value in replacements.items():
        if value.is_number:
            continue  # a plain number is in the model's units, whatever it measures
        try:
            found = dimension_of(value, kept)
            likely = dimension_of(value, implied | kept)
        except ModelError as error:
            raise ModelError(
                f"--set {name}: The terms of the value have different dimensions: {error.cause}.",
                advice="Check its units.",
            ) from None
        if found is not None:
            dimensions[name] = found
        elif likely is not None and implied.get(name, likely) != likely:
            warn(
                f"--set {name}: The model uses {name} as {in_words(implied[name])}, but "
                f"its new value is {in_words(likely)}, judging by how the model uses the other "
                "symbols."
            )
    register.check(given._replace(dimensions=dimensions))


def _written(structure: Structure, answer: sympy.Expr) -> str:
    from energymethods.model.structure.summary import ranks

    return Text(ranks(structure))(answer)


def solve(options: Namespace) -> int:
    """print closed forms"""
    structure, questions, _, _ = _model(options)
    solution = solved(structure, second_order=options.second_order)
    answers = {text: solution[question] for text, question in questions.items()}
    for question in () if questions else usual_questions(structure):
        with suppress(NotDetermined):
            answers[str(question)] = solution[question]
            questions[str(question)] = question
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
    structure = solution.structure
    found = {}
    given = given_for(structure, None)
    for text, question in questions.items() if is_demanded or given.units else ():
        lacking = names_in(answers[text]) - given.numbers.keys()
        if not lacking or (is_demanded and not lacking & {"x", "theta"}):
            unit = question_in_numbers(structure, question, None, None).unit
            found[text] = solution.value(question), unit
    return found


def derive(options: Namespace) -> int:
    """print or save the derivation of each question"""
    from energymethods.analysis.derive import derive as derived

    if options.output:
        saving.format_of(options.output, saving.FORMATS)
    structure, questions, redundants, _ = _model(options)
    if not questions:
        raise ModelError("No question was given.", advice='Give one, as in --find "uy(B)".')
    values: dict[str, str] | None = {} if options.numbers or options.unit else None
    derivations = [
        derived(
            structure,
            each,
            options.method,
            redundants or None,
            values=values,
            unit=options.unit,
            second_order=options.second_order,
            style=read_style(options.style) if options.style else None,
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
    structure = _model(options).structure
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
    from energymethods.analysis.live_loads.envelopes import envelope as enveloped

    texts = options.find or ["M"]
    structure, questions, _, combinations = _model(options)
    found = enveloped(structure, combinations or None, options.pattern)
    in_numbers = options.numbers or given_for(structure, None).units

    def extremes_of(text: str) -> Extremes:
        question = questions.get(text, text)
        if not in_numbers:
            with suppress(AssumptionError):
                return found.extremes(question)
        return found.extremes(question, structure.values)

    extremes = {text: extremes_of(text) for text in texts}
    if options.output:
        from energymethods.plotting.charts import save_figure
        from energymethods.plotting.plot import plot as plotted

        save_figure(plotted(found, show=[t for t in texts if "(" not in t] or None), options.output)
    for text, both in extremes.items():
        for word, each in zip(("most", "least"), both, strict=True):
            if in_numbers and sympy.S(each.value).is_number:
                asked = questions.get(text) or Quantity(text, each.member)
                unit = question_in_numbers(
                    structure, _at_one_place(structure, asked), None, None
                ).unit
                shown = repr(each._replace(value=float(each.value))).replace(
                    " ", f" {unit} " if unit else " ", 1
                )
            else:
                shown = repr(each)
            print(printable(f"{text}: at {word} {shown}"))
    return 0


def _at_one_place(structure: Structure, asked: Question | Quantity) -> Question:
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
            raise ModelError(
                f"The folder {path} holds no .toml file.",
                advice="Give a model file, or a folder of model files.",
            )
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
