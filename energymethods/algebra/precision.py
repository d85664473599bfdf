"""The working precision of FLINT and of mpmath."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import mpmath
from flint import ctx

_LOCK = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work with some bits in FLINT. It has one precision for all threads, so this takes a lock."""
    with _LOCK:
        before = ctx.prec
        ctx.prec = bits
        try:
            yield
        finally:
            ctx.prec = before


def mpmath_context(digits: int) -> mpmath.MPContext:
    """Return mpmath's functions at some precision, apart from the context that the caller uses."""
    context = mpmath.MPContext()
    context.dps = digits
    return context
