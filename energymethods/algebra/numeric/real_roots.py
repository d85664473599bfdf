"""The real roots of a polynomial with rational coefficients, by FLINT: SymPy's take minutes."""

import sympy
from flint import acb, arb, fmpq_poly

from energymethods.algebra.precision import precision

_SMALL = 2**32


def real_roots_of(polynomial: fmpq_poly) -> list[acb]:
    """Return the real roots at the working precision, lowest first."""
    roots = (root for root, _ in polynomial.complex_roots() if root.imag.is_zero())
    return sorted(roots, key=lambda root: root.real.mid())


def size_of(root: sympy.CRootOf) -> arb:
    polynomial = fmpq_poly([int(each) for each in root.poly.all_coeffs()[::-1]])
    return real_roots_of(polynomial)[root.index].real


class RealRoot(sympy.CRootOf):
    """A `CRootOf` that is known to be real, and gives its digits at once."""

    def __new__(cls, polynomial: sympy.Expr, index: int) -> "RealRoot":
        return cls._new(sympy.PurePoly(polynomial), int(index))

    def _eval_is_real(self) -> bool:
        return True

    def _eval_is_imaginary(self) -> bool:
        return False

    def _eval_evalf(self, prec: int, **_: object) -> sympy.Expr:
        with precision(prec + 30):
            return sympy.Float(size_of(self).str(prec // 3 + 5, radius=False), precision=prec)


def written_root(polynomial: fmpq_poly, index: int) -> sympy.Expr:
    """Return a real root of an irreducible polynomial, counted from the lowest."""
    numbers = [int(each) for each in polynomial.numer().coeffs()[::-1]]
    written = sympy.Poly(numbers, sympy.Symbol("t"))
    return (sympy.CRootOf if max(map(abs, numbers)) < _SMALL else RealRoot)(written, index)
