"""St Venant's series for a twisted rectangle, as a function that closed forms can hold.

It is the series that books on elasticity give for the torsion of a rectangular bar.
"""

from typing import Any

import sympy
from flint import arb, ctx

from energymethods.algebra.precision import precision


class torsion_coefficient(sympy.Function):
    """The coefficient beta(a/b) in the torsion constant J = beta a b^3 of a rectangle a by b."""

    is_positive = is_extended_positive = is_real = is_finite = True

    def _eval_evalf(self, prec: int) -> sympy.Expr:
        if self.free_symbols:
            return None
        digits = prec // 3 + 10
        with precision(4 * digits):
            found = stiffness_series(arb(str(self.args[0].evalf(digits))))
            return sympy.Float(found.str(digits, radius=False), precision=prec)

    def _latex(self, printer: Any) -> str:
        return rf"\beta\left({printer._print(self.args[0])}\right)"

    @staticmethod
    def _imp_(ratio: Any) -> Any:
        """SymPy's `lambdify` calls this to evaluate the coefficient for floats and arrays."""
        import numpy

        def of_float(number: float) -> float:
            with precision(64):
                return float(stiffness_series(arb(float(number))))

        return numpy.vectorize(of_float)(ratio)[()]


def stiffness_series(ratio: arb) -> arb:
    """Return beta = (1 - 192/(pi^5 r) * the sum over odd n of tanh(n pi r/2)/n^5)/3."""
    if not ratio > 0:
        return arb("nan")
    if ratio < 1:  # the series converges quickly only if the first side is the longer
        return stiffness_series(1 / ratio) * ratio**2
    # With tanh(z) = 1 - 2/(exp(2z) + 1), the ones add up to 31/32 of zeta(5), and the rest falls
    # off by a factor of at least 500 a term.
    rest = sum(2 / (((n * arb.pi() * ratio).exp() + 1) * n**5) for n in _odd_numbers())
    tangents = arb(5).zeta() * 31 / 32 - rest
    return (1 - 192 * tangents / (arb.pi() ** 5 * ratio)) / 3


def peak_stress_series(ratio: arb) -> arb:
    """Return a b^2 times the peak shear stress under a unit torque. The ratio a/b is 1 or more."""
    secants = sum((n * arb.pi() * ratio / 2).sech() / n**2 for n in _odd_numbers())
    return (1 - 8 * secants / arb.pi() ** 2) / stiffness_series(ratio)


def _odd_numbers() -> range:
    """Return enough terms of either series for the present precision."""
    return range(1, ctx.prec // 2 + 6, 2)
