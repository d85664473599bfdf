"""The page of eigenvalues by Rayleigh and Ritz."""

from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import subscripted, substituted
from energymethods.algebra.presented import Displayed
from energymethods.algebra.unevaluated import in_order, over, partial, unexpanded
from energymethods.pages.functionals import energy_formulas
from energymethods.pages.functionals.frame import Frame
from energymethods.pages.functionals.trial import TrialPage
from energymethods.pages.shared import eigenvalue_boxes as boxes
from energymethods.pages.text import functionals as text
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    condition,
    definition,
    identity,
    listed,
    paragraph,
    prose,
    solution,
)
from energymethods.report.derivation import Derivation
from energymethods.report.notation import notation
from energymethods.variational.ritz.eigenvalues import EIGENVALUE, Pencil

_MOST_SHOWN = 4  # rows of a matrix on a page
_MOST_BOXED = 3  # frequencies


class Quotient(NamedTuple):
    """What the eigenvalues of one kind of problem are called."""

    title: str
    value: str  # the symbol of an eigenvalue, or of its square root for a frequency
    values: str  # in words
    label: str  # in a plot
    below: str  # the symbol of the denominator of Rayleigh's quotient
    is_preloaded: bool = False
    is_bound: bool = True


BUCKLING = Quotient("Buckling", "lambda", "load factors at buckling", "load factor", "W")
VIBRATION = Quotient("Vibration", "omega", "squares of the circular frequencies", "ω²", "T")
PRELOADED = VIBRATION._replace(is_preloaded=True)


def quotient_for(parameter: sympy.Symbol) -> Quotient:
    name = parameter.name
    return Quotient("Eigenvalues", name, f"eigenvalues of {name}", name, "W")


def eigen_page(
    pencil: Pencil, words: Quotient, frame: Frame, holds: sympy.Basic, exact: sympy.Expr | None
) -> Derivation:
    """`holds` is the range of the symbols, and `exact` the true lowest value if that is known."""
    return _EigenPage(pencil, words, frame).derivation(holds, exact)


class _EigenPage:
    def __init__(self, pencil: Pencil, words: Quotient, frame: Frame) -> None:
        self._pencil = pencil
        self._words = words
        self._frame = frame
        self._trial = trial = TrialPage(pencil.admissible, frame)
        self._is_vibration = words.title == VIBRATION.title
        self._letter = (
            trial.name(words.value) if frame.page else pencil.problem.field.symbols[words.value]
        )
        self._value = self._eigenvalue(self._letter)
        trial.write.symbols[EIGENVALUE] = self._value
        self._stored = trial.name("U")
        is_one = len(pencil.parameter_terms) == 1
        self._below = {
            n: trial.name(words.below if is_one else subscripted(words.below, n))
            for n in pencil.parameter_terms
        }
        self._work = sympy.Add(*(self._value**power * name for power, name in self._below.items()))
        self._is_quotient = len(pencil.rows) == 1 and is_one
        count = len(pencil.values)
        self._roots = [trial.name(subscripted(self._letter.name, n)) for n in range(1, count + 1)]

    def _eigenvalue(self, letter: sympy.Symbol) -> sympy.Expr:
        return letter**2 if self._is_vibration else letter

    def derivation(self, holds: sympy.Basic, exact: sympy.Expr | None) -> Derivation:
        trial = self._trial
        solved = self._rayleigh() if self._is_quotient else self._stationarity()
        steps = [
            *trial.functions(
                [term for own in self._pencil.parameter_terms.values() for term in own]
            ),
            *trial.imposed(),
            self._energies(),
            solved,
            self._result(holds, exact),
        ]
        aim = (
            text.FIND_BUCKLING()
            if self._frame.page
            else text.FIND_EIGENVALUES(parameter=self._letter)
        )
        if self._is_vibration:
            aim = text.FIND_FREQUENCY() if self._is_quotient else text.FIND_FREQUENCIES()
        ranks = trial.ranks() | {self._letter.name: notation.LOAD}
        problem = self._pencil.problem
        terms = (
            unexpanded(-(self._value**n), problem.written(each))
            for n, each in self._pencil.parameter_terms.items()
        )
        given = text.GIVEN_FUNCTIONAL(formula=Displayed(in_order([problem.written(), *terms])))
        return self._frame.around(self._words.title, aim, steps, self._pencil.values, ranks, given)

    def _energies(self) -> Step:
        trial = self._trial
        pencil = self._pencil
        terms = {0: pencil.problem.terms, **pencil.parameter_terms}
        lines = tuple(
            definition(
                name,
                pencil.problem.written(terms[n]),
                *trial.substituted(terms[n]),
                *trial.term_by_term(terms[n]),
                trial.write(trial.quadratic(pencil.matrices[n], trial.free)),
            )
            for n, name in {0: self._stored, **self._below}.items()
        )
        reasoning = text.OTHER_ENERGIES(whole=self._stored - self._work)
        if self._is_vibration:
            preload = text.LESS_AXIAL_WORK if self._words.is_preloaded else ""
            reasoning = text.VIBRATION_ENERGIES(
                omega=self._letter, U=self._stored, work=self._work, preload=preload
            )
        elif self._frame.page:
            reasoning = text.BUCKLING_ENERGIES(value=self._letter, U=self._stored, work=self._work)
        if self._frame.page and not self._words.is_preloaded:
            (below,) = self._below.values()
            general = energy_formulas.of_a_mode(
                self._frame.page.structure, self._stored, below, self._is_vibration
            )
            reasoning = paragraph(reasoning, general)
        return Step("The energies", reasoning, lines)

    def _rayleigh(self) -> Step:
        ((power, name),) = self._below.items()
        value = self._pencil.values[0] ** power
        quotient = unexpanded(self._stored, over(name))
        above, below = (
            self._trial.write(self._trial.quadratic(self._pencil.matrices[n], self._trial.free))
            for n in (0, power)
        )
        line = condition(
            self._eigenvalue(self._roots[0]) ** power,
            quotient,
            unexpanded(above, over(below)),
            *boxes.readable(value),
        )
        return Step("Rayleigh's quotient", text.RAYLEIGH(U=self._stored, work=self._work), (line,))

    def _by_powers(self, value: Exact) -> sympy.Expr:
        """Write a polynomial in the eigenvalue, with its highest power last."""
        sizes = map(self._trial.write, value.coefficients(self._pencil.variable.index))
        return in_order([size * self._value**power for power, size in enumerate(sizes)])

    def _stationarity(self) -> Step:
        trial = self._trial
        pencil = self._pencil
        write = trial.write
        size = len(pencil.rows)

        def slope(c: sympy.Symbol) -> sympy.Expr:
            return partial(self._stored, c) - sympy.Add(
                *(self._value**n * partial(name, c) for n, name in self._below.items())
            )

        # The equations and the determinant are zero at a mode, and are identities for any value.
        entries = [
            [self._by_powers(row.get(c, trial.field.zero)) for c in range(size)]
            for row in pencil.rows
        ]
        unknowns = list(map(write, trial.free))
        slopes = [
            identity(
                slope(c),
                in_order(
                    [
                        unexpanded(entry, each)
                        for entry, each in zip(row, unknowns, strict=True)
                        if entry != 0
                    ]
                ),
            )
            for c, row in zip(unknowns, entries, strict=True)
        ]
        whole = sympy.Determinant(sympy.ImmutableMatrix(entries))
        expanded = self._by_powers(pencil.determinant)
        reasoning = text.MODE_IS_STATIONARY(whole=self._stored - self._work)
        if size <= _MOST_SHOWN:
            lines = [
                *(each._replace(words="= 0") for each in slopes),
                identity(whole, expanded, lead=text.DETERMINANT(), words="= 0"),
            ]
            return Step("The characteristic equation", reasoning, tuple(lines))
        name = trial.name("D")
        reasoning = paragraph(reasoning, text.NAMED_DETERMINANT(D=name))
        return Step(
            "The characteristic equation", reasoning, (definition(name, expanded, evidence=whole),)
        ).checking(*slopes)

    def _characteristic(self, root: sympy.Symbol) -> sympy.Expr:
        terms = map(
            self._trial.write, self._pencil.determinant.coefficients(self._pencil.variable.index)
        )
        return sympy.Add(*(c * self._eigenvalue(root) ** n for n, c in enumerate(terms)))

    def _result(self, holds: sympy.Basic, exact: sympy.Expr | None) -> Step:
        pairs = list(zip(self._roots, self._pencil.values, strict=True))
        checks = [
            solution(root, sympy.sqrt(value) if self._is_vibration else value)
            for root, value in pairs
        ]
        checks += [condition(self._characteristic(root), 0) for root, _ in pairs]
        checks += [condition(self._eigenvalue(root), value) for root, value in pairs]
        remarks = self._remarks(holds, exact)
        if not all(boxes.has_short_form(value) for _, value in pairs):
            root = condition(
                self._characteristic(self._roots[0]), 0, words=text.LOWEST_ROOT, is_answer=True
            )
            return Step("Result", paragraph(text.NO_SHORT_ROOT(), remarks), (root,)).checking(
                *checks
            )
        lines = (
            []
            if self._is_quotient
            else [
                condition(self._eigenvalue(root), *boxes.readable(value)) for root, value in pairs
            ]
        )
        reasoning = text.ROOTS() if lines else ()
        box = self._box(pairs)
        if self._is_vibration:
            remarks = paragraph(
                remarks, text.IN_CYCLES(f=listed([each.sides[0] for each in box[1::2]]))
            )
        elif self._frame.page:
            remarks = paragraph(remarks, boxes.critical_load_in_words(box, self._roots[0]))
        return Step("Result", reasoning, (*lines, *box), closing=remarks).checking(*checks)

    def _box(self, pairs: list[tuple[sympy.Symbol, sympy.Expr]]) -> list[Line]:
        page = self._frame.page
        if page is None:
            return [condition(pairs[0][0], *boxes.readable(pairs[0][1]), is_answer=True)]
        if not self._is_vibration:
            return boxes.critical_loads(page, *pairs[0])
        numbered = enumerate(pairs[:_MOST_BOXED], 1)
        return [
            line for number, pair in numbered for line in boxes.frequency_lines(page, number, *pair)
        ]

    def _remarks(self, holds: sympy.Basic, exact: sympy.Expr | None) -> Prose:
        return paragraph(
            text.UPPER_BOUND() if self._words.is_bound else text.NOT_A_BOUND(),
            () if exact is None else self._compared(exact),
            text.RIGID_MOTIONS() if self._pencil.zeros else (),
            ()
            if holds is sympy.true
            else text.HOLDS_WHILE(conditions=listed(list(sympy.And.make_args(holds)))),
        )

    def _compared(self, exact: sympy.Expr) -> Prose:
        estimate = self._pencil.values[0]
        exact = substituted(exact, {each.name: each for each in estimate.free_symbols})
        ratio = sympy.factor(estimate / exact).evalf(20)
        if not ratio.is_number:
            return ()
        if abs(ratio - 1) < 1e-13:
            return text.IS_EXACT()
        if not self._is_vibration:
            return text.TOO_HIGH(
                exact=boxes.readable(exact)[-1],
                percent=boxes.percent(ratio),
            )
        assert self._frame.page is not None
        line = boxes.frequency_lines(self._frame.page, 1, self._roots[0], exact)[0]
        shown = prose("{}{}", line.sides[-1], f" {line.unit}".rstrip())
        return text.TOO_HIGH(exact=shown, percent=boxes.percent(sympy.sqrt(ratio)))
