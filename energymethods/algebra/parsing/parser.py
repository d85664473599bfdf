"""Reads mathematics as engineers type it, such as "2 q L^2/3" or "sin(30°)".

SymPy's own parser evaluates its input as Python, which is unsafe for a model file from a stranger.
So this is a recursive-descent parser, with one method for each level of precedence: `sum`,
`product`, `signed`, `power` and `atom`. Every size that could make reading slow is checked before
the work is done.
"""

import math
import re
import unicodedata
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar

import sympy

from energymethods.algebra.names import spelled
from energymethods.algebra.torsion_series import torsion_coefficient
from energymethods.errors import ModelError, excerpt, suggestion

MAX_LENGTH = 100_000
MAX_NESTING = 60
MAX_EXPONENT = 200
MAX_DIGITS = 1000
MAX_PIECES = 20
_Entry = TypeVar("_Entry")

_FUNCTION_NAMES = "sin cos tan cot sec csc asin acos atan sinh cosh tanh asinh acosh atanh exp log"
FUNCTIONS = {name: getattr(sympy, name) for name in _FUNCTION_NAMES.split()} | {
    "sqrt": sympy.sqrt,
    "ln": sympy.log,
    "abs": sympy.Abs,
    "Abs": sympy.Abs,
    "arcsin": sympy.asin,
    "arccos": sympy.acos,
    "arctan": sympy.atan,
    "torsion_coefficient": torsion_coefficient,
}
IN_PIECES = ("Min", "Max", "Piecewise", "Heaviside", "sign")
"""Functions with a kink or a jump. Without a bracket after it, each of these names is a symbol."""
_WAVES = _FUNCTION_NAMES.split()[:6]
_RELATIONS = {"<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge}
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–‐‑﹣－", "-")
    | dict.fromkeys("×·⋅∙∗", "*")
    | dict.fromkeys("÷∕⁄", "/")
    | {"≤": "<=", "≥": ">=", "π": " pi ", "∞": " oo ", "∆": "Δ", "\u200b": "", "\ufeff": ""}
    | {"º": "°", "℃": "°C", "℉": "°F"}
    | {"½": "(1/2)", "¼": "(1/4)", "¾": "(3/4)", "⅓": "(1/3)", "⅔": "(2/3)"}
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_UNITS = "[kMG]?N(?:mm?)?|KNm?|[kMG]?Pa|mm|cm|km|kg|in|ft|lbf?|kips?|[kp]si"
_WITH_UNIT = re.compile(rf"(?<![\w.])({NUMBER})\s*({_UNITS})(?![A-Za-z_])")
_WITH_BARE_ANGLE = re.compile(rf"\b({'|'.join(_WAVES)})\s*\(\s*(-?{NUMBER})\s*\)")
_DEGREE = r"\s*(?:°(?!\s*[CF]\b)|deg(?:rees?)?\b)"
_DEGREES = re.compile(rf"(?<![\w.^])({NUMBER}){_DEGREE}")
_IN_NUMBERS = rf"(?<![\w.^])(?<!\*\*)(?:{NUMBER}|\([-+*/. 0-9]+\))"
_FRACTION_OF_DEGREES = re.compile(rf"({_IN_NUMBERS}\s*/\s*{NUMBER}){_DEGREE}")
_BRACKETED_DEGREES = re.compile(rf"(?<![\w.^])(\([-+*/. 0-9]+\)){_DEGREE}")
_SYMBOL_OVER_DEGREES = re.compile(rf"([^\W\d]\w*)\s*/\s*({NUMBER}){_DEGREE}")
_INFINITY = ("oo", "inf", "infinity")
_TOKEN = re.compile(rf"{NUMBER}|[^\W\d_]\w*|\*\*|<=|>=|\S")


@lru_cache(maxsize=4096)
def parse(text: str, shown: str = "") -> sympy.Expr:
    """Read an expression. Its symbols are real, and are matched to the caller's by name.

    A refusal quotes `shown`, if the text was made from that.
    """
    reader = _Reader(text, shown)
    value = reader.sum()
    reader.finish()
    return value if value in (sympy.oo, -sympy.oo) else reader.finite(value)


@lru_cache(maxsize=4096)
def doubts_about(text: str, with_units: bool) -> list[str]:
    """Return a warning for each way in which a readable expression may not say what was meant."""
    doubts = []
    for number, unit in _WITH_UNIT.findall(text) if with_units else ():
        doubts.append(
            f"{excerpt(text)!r} is read as {number} times the symbol {unit}, not as a quantity. "
            'For a quantity, give the structure `units="kN m"`. '
            f"For the product, write {number}*{unit}."
        )
    for wave, angle in _WITH_BARE_ANGLE.findall(text):
        if abs(float(angle)) > 2 * math.pi:
            doubts.append(
                f"{wave}({angle}) takes {angle} as radians. For degrees, write "
                f"{wave}({angle} deg), or {wave}({angle}*pi/180)."
            )
    for name, divisor in _SYMBOL_OVER_DEGREES.findall(text):
        if spelled(name) != "theta" and not name.startswith("deg"):
            doubts.append(
                f"{excerpt(text)!r} is read as {name} divided by an angle of {divisor} degrees. "
                f"If that was meant, write {name}/({divisor} deg). For an angle of {name}/{divisor}"
                f" degrees, write {name}/{divisor}*pi/180."
            )
    return doubts


def parse_relations(text: str) -> list[sympy.Rel]:
    """Read an inequality, or a chain of them such as `0 < a < L`."""
    if re.search(r"(?<![<>])=", text):
        raise ModelError(
            f"{excerpt(text)!r} is not an inequality.",
            advice="Use <, <=, > or >=. To make two values equal, type one of them in place of "
            "the other.",
        )
    reader = _Reader(text)
    relations = []
    left = reader.sum()
    while reader.next in _RELATIONS:
        relation = _RELATIONS[reader.take()]
        right = reader.sum()
        relations.append(relation(left, right, evaluate=False))
        left = right
    reader.finish()
    if not relations:
        raise reader.fault("it compares nothing.", advice='Write an inequality, such as "a < L".')
    return relations


def decimal(text: str) -> sympy.Rational:
    """Return the exact value of a decimal number."""
    digits, _, exponent = text.lower().partition("e")
    if len(digits) > MAX_DIGITS or len(exponent) > 6 or abs(int(exponent or 0)) > MAX_DIGITS:
        raise ModelError(
            f"{excerpt(text)} has more than {MAX_DIGITS} digits.",
            advice="Use a symbol in its place.",
        )
    value = Fraction(text)
    return sympy.Rational(value.numerator, value.denominator)


def digits_in(number: sympy.Rational) -> float:
    """Return about how many digits the longer of a numerator and a denominator has."""
    if not number.is_Rational:  # infinity, which is refused elsewhere
        return 0.0
    return float(0.30103 * (max(abs(number.p), number.q).bit_length() - 1))


def plain_text(text: str) -> str:
    """Put plain signs in place of typographic ones, and radians in place of degrees."""
    plain = re.sub(
        "[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+",
        lambda power: f"^({power[0].translate(_SUPERSCRIPTS)})",
        unicodedata.normalize("NFC", text[: MAX_LENGTH + 1]).translate(_TYPOGRAPHY),
    )
    if "°" in plain:
        plain = re.sub(r"(?:(?<=[A-Za-z])|\s+)°\s*(?=[CF]\b)|°\s+(?=[CF]\b)", " °", plain)
    if "°" in plain or "deg" in plain:
        # In 45/2 deg the unit belongs to the whole fraction, and not to its denominator.
        for angle in (_FRACTION_OF_DEGREES, _BRACKETED_DEGREES, _DEGREES):
            plain = angle.sub(r"(\1*pi/180)", plain)
    return plain


def _is_number(token: str) -> bool:
    return re.fullmatch(NUMBER, token) is not None


class _Reader:
    def __init__(self, text: str, shown: str = "") -> None:
        self.text = shown or text
        self.depth = 0
        if len(text) > MAX_LENGTH:
            raise self.fault(f"it is longer than {MAX_LENGTH} characters.", advice="Shorten it.")
        self.comma = re.search(r"([0-9]+),([0-9]+)", self.text)  # it may be a decimal comma
        has_lists = re.search(r"(?:[Mm]in|[Mm]ax|Piecewise)\s*\(", text)
        if self.comma and "," in text and not has_lists:
            raise self.ambiguous_comma()
        if re.search(r"[0-9]\s*[½¼¾⅓⅔]", text):
            raise self.fault("a mixed number is ambiguous.", advice="Write a sum, as in 1 + 1/2.")
        self.tokens = ["", *reversed(_TOKEN.findall(plain_text(text)))]

    @property
    def next(self) -> str:
        return str(self.tokens[-1])

    def take(self) -> str:
        return str(self.tokens.pop()) if len(self.tokens) > 1 else ""

    def fault(self, cause: str, advice: str = "") -> ModelError:
        return ModelError(f"Cannot read {excerpt(self.text)!r}: {cause}", advice=advice)

    def ambiguous_comma(self) -> ModelError:
        assert self.comma
        whole, rest = map(excerpt, self.comma.groups())
        thousands = f", or {whole}{rest} for thousands" if len(rest) == 3 else ""
        return self.fault("the comma is ambiguous.", advice=f"Write {whole}.{rest}{thousands}.")

    def expect(self, token: str) -> None:
        if not self.next and token == ")":
            raise self.fault("a bracket is left open.", advice="Add the closing bracket.")
        if self.next != token:
            raise self.unexpected(self.next)
        self.take()

    def finish(self) -> None:
        if self.next:
            raise self.unexpected(self.next)

    def unexpected(self, token: str) -> ModelError:
        if not token:
            return self.fault("it ends where a value is due.", advice="Complete the expression.")
        if token == "," and self.comma:
            return self.ambiguous_comma()
        if token == "°":
            return self.fault(
                "the sign ° must follow a number, as in 30°.",
                advice="For a symbol in degrees, write a*pi/180. For a temperature such as 30 °C, "
                'give the structure `units="kN m"`.',
            )
        return self.fault(
            f"{excerpt(token)!r} is out of place.",
            advice="Use numbers, names, + - * / ^, round brackets, and functions such as sqrt and "
            "sin.",
        )

    def sum(self) -> sympy.Expr:
        terms = [self.product()]
        while self.next in ("+", "-"):
            terms.append(self.product())
        return self.bounded(sympy.Add(*terms))

    def product(self) -> sympy.Expr:
        factors = [self.signed()]
        divided = False
        while True:
            if self.next in ("*", "/"):
                divided = self.take() == "/"
                factor = self.signed()
                if divided and factor.is_zero:
                    raise self.fault("it divides by zero.", advice="Correct the divisor.")
                factors.append(1 / factor if divided else factor)
            elif self.next[:1].isalpha() or self.next in ("(", "√"):
                factor = self.signed()
                if divided:
                    top = sympy.Mul(*factors[:-1])
                    under = 1 / factors[-1]
                    raise self.fault(
                        "it is ambiguous which factors stand below the line.",
                        advice=f"Write ({top}/{under})*{factor} or {top}/({under}*{factor}).",
                    )
                factors.append(factor)
            elif sum(digits_in(f.as_coeff_Mul()[0]) for f in factors) > 10 * MAX_DIGITS:
                raise self.too_many_digits()
            else:
                return self.bounded(sympy.Mul(*factors))

    def deepen(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.fault(
                f"it nests brackets and powers more than {MAX_NESTING} deep.",
                advice="Simplify the expression.",
            )

    def signed(self) -> sympy.Expr:
        self.deepen()
        if self.next in ("+", "-"):
            value = self.signed() if self.take() == "+" else -self.signed()
        elif self.next == "√":
            self.take()
            value = self.raised(self.signed(), sympy.S.Half)
        else:
            value = self.power()
        self.depth -= 1
        return value

    def power(self) -> sympy.Expr:
        base = self.atom()
        if self.next not in ("^", "**"):
            return base
        self.take()
        bracketed = self.next == "("
        exponent = self.signed()
        if not bracketed and self.next[:1].isalpha():
            raise self.fault(
                "it is ambiguous where the exponent ends.",
                advice=f"Put * before {self.next}, or put the exponent in brackets.",
            )
        return self.raised(base, exponent)

    def raised(self, base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
        self.check_exponent(exponent)
        size = max((abs(n) for n in exponent.atoms(sympy.Rational)), default=1)
        if any(digits_in(number) * size > MAX_DIGITS for number in base.atoms(sympy.Rational)):
            raise self.too_many_digits()
        if base.is_zero and not exponent.is_positive:
            raise self.fault(
                "it raises zero to a power that is not positive.",
                advice="Correct the base or the exponent.",
            )
        value = base**exponent
        for power in value.atoms(sympy.Pow):
            self.check_exponent(power.exp)
        return self.real(value)

    def check_exponent(self, exponent: sympy.Expr) -> None:
        numbers = exponent.atoms(sympy.Rational)
        tower = exponent.is_number and not exponent.is_Rational and exponent.count_ops() > 3
        if tower or any(abs(number) > MAX_EXPONENT or number.q > 10**4 for number in numbers):
            raise self.fault(
                "an exponent is too large or too intricate.",
                advice=f"Use a simple number up to {MAX_EXPONENT}, or a symbol.",
            )

    def atom(self) -> sympy.Expr:
        token = self.take()
        if token == "(":
            return self.bracketed()
        if _is_number(token):
            return decimal(token)
        if not token[:1].isalpha():
            raise self.unexpected(token)
        name = spelled(token)
        if name == "pi":
            return sympy.pi
        if name.lower() in _INFINITY:
            return sympy.oo
        if self.next != "(":
            if name in FUNCTIONS and name != "sec":
                raise self.fault(
                    f"{name} is a function, but has no argument.", advice=f"Write {name}(...)."
                )
            return sympy.Symbol(name, real=True)
        if name in (*IN_PIECES, "min", "max"):
            self.take()
            return self.in_pieces(name)
        if name not in FUNCTIONS:
            raise self.fault(
                f"{excerpt(name)} is not a function.",
                advice=f"For a product, write {excerpt(name)}*(...). "
                f"{suggestion(name, [*FUNCTIONS, *IN_PIECES])}",
            )
        self.take()
        return self.applied(name, self.bracketed())

    def applied(self, name: str, argument: sympy.Expr) -> sympy.Expr:
        if name == "sqrt":
            return self.raised(argument, sympy.S.Half)
        if name in ("exp", "sinh", "cosh") and argument.is_number:
            if not abs(complex(argument.evalf(5))) <= 2 * MAX_DIGITS:
                raise self.too_many_digits()
        elif argument.is_number and name in _WAVES and not abs(argument.evalf(5)) < 10**6:
            raise self.fault(
                f"the argument of {name} is over a million.",
                advice="Give the angle in radians, or as in 30 deg.",
            )
        elif name == "exp" and argument.has(sympy.log):
            self.check_exponent(argument)  # SymPy turns exp(n*log(2)) into a power at once
        if _function_depth(argument) >= 5:
            raise self.fault(
                "it nests functions more than 5 deep.", advice="Simplify the expression."
            )
        return self.real(FUNCTIONS[name](argument))

    def in_pieces(self, name: str) -> sympy.Expr:
        """Read the arguments of a function that has a kink or a jump."""
        if name == "Piecewise":
            value = sympy.Piecewise(*self.listed(self.piece))
        elif name == "sign":
            value = sympy.sign(self.bracketed())
        elif name == "Heaviside":
            value = sympy.Piecewise((1, self.finite(self.bracketed()) > 0), (0, True))
        else:
            choices = list(map(self.finite, self.listed(self.sum)))
            if len(choices) > 2 and self.comma:
                raise self.ambiguous_comma()
            value = (sympy.Min if name.lower() == "min" else sympy.Max)(*choices)
        if _function_depth(value) > 5:
            raise self.fault(
                "it nests functions more than 5 deep.", advice="Simplify the expression."
            )
        return self.real(value)

    def listed(self, read_one: Callable[[], _Entry]) -> list[_Entry]:
        """Read entries that commas set apart, and the bracket that closes them."""
        entries = [read_one()]
        while self.next == ",":
            self.take()
            entries.append(read_one())
            if len(entries) > MAX_PIECES:
                raise self.fault(
                    f"it has more than {MAX_PIECES} pieces.",
                    advice="Split it into several loads or members.",
                )
        self.expect(")")
        return entries

    def piece(self) -> tuple[sympy.Expr, sympy.Basic]:
        if self.take() != "(":
            raise self.fault(
                "each piece must be a pair of a value and a condition.",
                advice="Write it as in Piecewise((q, x < a), (0, True)).",
            )
        value = self.sum()
        self.expect(",")
        holds = self.condition()
        self.expect(")")
        return value, holds

    def condition(self) -> sympy.Basic:
        """Read inequalities, which & and | may join. As in Python, & binds the tighter."""
        alternatives = [[self.inequality()]]
        while self.next in ("&", "|"):
            if self.take() == "|":
                alternatives.append([])
            alternatives[-1].append(self.inequality())
            if sum(map(len, alternatives)) > MAX_PIECES:
                raise self.fault(
                    f"a condition has more than {MAX_PIECES} parts.",
                    advice="Simplify the condition.",
                )
        return sympy.Or(*(sympy.And(*each) for each in alternatives))

    def inequality(self) -> sympy.Basic:
        if self.next in ("True", "true"):
            self.take()
            return sympy.true
        if self.next == "(" and self.bracket_holds_a_condition():
            self.take()
            self.deepen()
            inner = self.condition()
            self.depth -= 1
            self.expect(")")
            return inner
        left = self.finite(self.sum())
        relations = []
        while self.next in _RELATIONS:
            relation = _RELATIONS[self.take()]
            right = self.finite(self.sum())
            relations.append(relation(left, right))
            left = right
        if not relations:
            raise self.fault(
                "a piece has no condition.",
                advice="Give it an inequality such as x < a, or True for the last piece.",
            )
        return sympy.And(*relations)

    def bracket_holds_a_condition(self) -> bool:
        """Tell (x < a) from the (x - a) of (x - a) < b."""
        depth = 0
        for token in reversed(self.tokens):
            depth += {"(": 1, ")": -1}.get(token, 0)
            if depth == 0 or token in _RELATIONS:
                return depth > 0
        return False

    def bracketed(self) -> sympy.Expr:
        value = self.sum()
        self.expect(")")
        return value

    def real(self, value: sympy.Expr) -> sympy.Expr:
        unreal = value.has(sympy.I, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)
        if unreal or (value.is_number and not value.evalf(5).is_real):
            raise self.fault("part of it is not a finite real number.", advice="Correct that part.")
        return value

    def finite(self, value: sympy.Expr) -> sympy.Expr:
        return self.real(value) if value.has(sympy.oo, -sympy.oo, sympy.nan) else value

    def bounded(self, value: sympy.Expr) -> sympy.Expr:
        terms = sympy.Add.make_args(value)
        if any(digits_in(term.as_coeff_Mul()[0]) > MAX_DIGITS for term in terms):
            raise self.too_many_digits()
        return value

    def too_many_digits(self) -> ModelError:
        return self.fault(
            f"it makes a number of more than {MAX_DIGITS} digits.",
            advice="Use a symbol in place of that number.",
        )


def _function_depth(value: sympy.Basic) -> int:
    return int(value.is_Function) + max(map(_function_depth, value.args), default=0)
