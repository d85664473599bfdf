"""Vectors in space, with exact components."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator

from energymethods.algebra.core.exact import Exact, Field, Operand
from energymethods.algebra.core.functions import root
from energymethods.algebra.core.relations import simplest


class Vector:
    """Three components. A plane problem leaves some zero, which costs almost nothing."""

    __slots__ = ("x", "y", "z")

    def __init__(self, x: Exact, y: Exact, z: Exact) -> None:
        self.x = x
        self.y = y
        self.z = z

    @staticmethod
    def zero(field: Field) -> Vector:
        return Vector(field.zero, field.zero, field.zero)

    @staticmethod
    def unit(field: Field, axis: int) -> Vector:
        return Vector(*(field.one if index == axis else field.zero for index in range(3)))

    def __iter__(self) -> Iterator[Exact]:
        return iter((self.x, self.y, self.z))

    def __getitem__(self, axis: int) -> Exact:
        return (self.x, self.y, self.z)[axis]

    def __bool__(self) -> bool:
        return bool(self.x or self.y or self.z)

    def __add__(self, other: Vector) -> Vector:
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other: Vector) -> Vector:
        return Vector(self.x - other.x, self.y - other.y, self.z - other.z)

    def __neg__(self) -> Vector:
        return Vector(-self.x, -self.y, -self.z)

    def __mul__(self, factor: Operand) -> Vector:
        return Vector(self.x * factor, self.y * factor, self.z * factor)

    def __truediv__(self, divisor: Exact) -> Vector:
        return self * divisor.inverse()

    def map(self, function: Callable[[Exact], Exact]) -> Vector:
        """Apply a linear operation to the components that are not zero."""
        return Vector(*(function(part) if part else part for part in self))

    def dot(self, other: Vector) -> Exact:
        whole = self.x * other.x if other.x else other.x
        whole = whole + self.y * other.y if other.y else whole
        return whole + self.z * other.z if other.z else whole

    def cross(self, other: Vector) -> Vector:
        if not (self and other):
            return other if self else self
        return Vector(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )

    def is_zero(self) -> bool:
        return all(part.is_zero() for part in self)

    def length(self) -> Exact:
        """Return the length, or raise `Undecided` if it is the absolute value of something."""
        parts = [part for part in self if part]
        if len(parts) == 1:
            return parts[0] * self.x.field.order.require_sign(parts[0])
        return root(self.dot(self))

    def direction(self) -> Vector:
        return (self / self.length()).map(simplest)

    def key(self) -> Hashable:
        return self.x.key(), self.y.key(), self.z.key()

    def row(self) -> dict[int, Exact]:
        return {axis: part for axis, part in enumerate(self) if part}
