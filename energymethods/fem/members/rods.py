"""Integrates the differential equations of a curved, tapered or unevenly loaded member.

The state at a section has 19 entries: the displacement and rotation (6), the force and moment on
the +x face (6), the motion that would result if the omitted rigidities were finite (6), and the
number 1, which carries the loads. A transfer matrix takes the state from one section to another, in
the axes of the start section. It is found by six-point Gauss collocation, and each step is halved
until the result converges. No shape functions are used, so there is no shear or membrane locking.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.floating import Numbers
from energymethods.errors import ConvergenceError, ModelError
from energymethods.model.geometry.centreline import Centreline
from energymethods.model.parts import records
from energymethods.model.parts.laws import Law
from energymethods.model.structure.thick_arcs import inward

Array: TypeAlias = Any  # of NumPy: its own types cannot follow arithmetic and slicing
Matrix: TypeAlias = scipy.sparse.spmatrix
Extra: TypeAlias = (
    records.Load | records.LineLoad | records.Foundation | records.Temperature | records.Misfit
)
SHIFT, TURN, FORCE, MOMENT, GIVE, GIVE_TURN = (slice(3 * i, 3 * i + 3) for i in range(6))
MOTION = slice(0, 6)
ACTION = slice(6, 12)
OMITTED = slice(12, 18)  # GIVE and GIVE_TURN together: the motion due to omitted rigidities
ONE = 18
_MOST_STEPS = 4000
_SHARE_OF_LOADS = 1e-2  # see `_with_floor`
_SHARE_OF_BLOCK = 1e-4

_roots, _weights = np.polynomial.legendre.leggauss(6)
_POINTS = (_roots + 1) / 2
_WEIGHTS = _weights / 2
_powers = np.arange(6)
_STAGES = (_POINTS[:, None] ** (_powers + 1) / (_powers + 1)) @ np.linalg.inv(
    _POINTS[:, None] ** _powers
)


def crossing(vectors: Array) -> Array:
    """Return the matrices that take v to vectors x v."""
    return np.cross(vectors[:, None, :], np.eye(3)).transpose(0, 2, 1)


def _sign_changes(function: Callable[[Array], Array], end: float, steps: int) -> list[float]:
    places = np.linspace(0, end, steps + 1)
    signs = np.sign(function(places))
    crossed = np.flatnonzero((signs[:-1] * signs[1:] <= 0) & (signs[1:] != 0))
    return [
        scipy.optimize.brentq(function, places[i], places[i + 1], xtol=1e-15 * end) for i in crossed
    ]


class Rod:
    def __init__(
        self,
        line: Centreline,
        extras: list[Extra],
        number: Numbers,
        gives: Array,
        tolerance: float,
        depth: int,
        axial: Callable[[Array], Array] | None = None,
    ) -> None:
        """`gives` stand in for the compliances left out. An `axial` force works as it deflects."""
        self.axial = axial
        self.line = line
        self.member = line.member
        self.tolerance = tolerance
        self.depth = depth
        self.axes = np.array(line.at(0)[1:4])
        self.is_resolved = True  # until halving reaches its depth without settling
        self.rigidities = {
            records.FORCES.index(force): number.along(given, self.member.coordinate)
            for force, given in self.member.rigidities().items()
            if not isinstance(given, Law)
        }
        self._gives = np.where([index in self.rigidities for index in range(6)], 0, gives)
        self.coupling = inward(self.member) / line.at(0).speed if self.member.thick else 0.0
        self._moduli: list[tuple[int, Callable[[Array], Array]]] = []
        self._strain = 0.0
        self._heat: list[tuple[float, Callable[[Array], Array], Callable[[Array], Array]]] = []
        self._points: list[tuple[float, Array]] = []
        self._spread: list[tuple[float, float, str, list[Callable[[Array], Array]]]] = []
        self._known: dict[tuple[float, float], Array] = {}
        for extra in extras:
            self._add(extra, number)
        spread = (e for e in extras if isinstance(e, records.LineLoad))
        loads = [size for each in spread for size in (*each.components, *each.couples)]
        loads += [size for e in extras if isinstance(e, records.Temperature) for size in e[2:4]]
        loads += [k for e in extras if isinstance(e, records.Foundation) for k in e[1:]]
        self._switches = [
            switch
            for given in (*self.member.rigidities().values(), self.member.mass, *loads)
            if not isinstance(given, Law | tuple | None)
            for switch in number.switches(given, self.member.coordinate)
        ]

    def _add(self, extra: Extra, number: Numbers) -> None:
        line = self.line
        if isinstance(extra, records.Load):
            action = np.reshape([number(size) for size in extra.components], (2, 3)) @ self.axes.T
            self._points.append((line.place(number(extra.at), extra.at), action.ravel()))
        elif isinstance(extra, records.LineLoad):
            first, last = (
                (line.place(number(e), e) for e in extra.over) if extra.over else (0, line.end)
            )

            def size(given: records.Intensity) -> Callable[[Array], Array]:
                if not isinstance(given, tuple):
                    return number.along(given, self.member.coordinate)
                start, end = map(number, given)
                return lambda s: start + (end - start) * (s - first) / (last - first)

            sizes = [size(each) for each in (*extra.components, *extra.couples)]
            self._spread.append((min(first, last), max(first, last), extra.axes, sizes))
        elif isinstance(extra, records.Temperature):
            change, gradient = (number.along(each, self.member.coordinate) for each in extra[2:4])
            self._heat.append((number(extra.alpha), change, gradient))
        elif isinstance(extra, records.Misfit):
            places = (np.arange(64)[:, None] + _POINTS).ravel() * line.end / 64
            length = (
                np.mean(np.reshape([line.at(s).speed for s in places], (64, 6)) @ _WEIGHTS)
                * line.end
            )
            self._strain += number(extra.elongation) / length
        else:
            for axis, k in enumerate(extra[1:]):
                if k is not None and self.member.coordinate not in names_in(k):
                    positive(number(k), f"the foundation of {extra.on}")
                self._moduli += (
                    [] if k is None else [(axis, number.along(k, self.member.coordinate))]
                )

    def foundation(self, s: Array) -> Array:
        """Return the moduli along the three axes, at some places."""
        found = np.zeros((len(s), 3))
        for axis, modulus in self._moduli:
            found[:, axis] += modulus(s)
        if not np.all(found >= 0):
            raise ModelError(
                f"The foundation modulus of {self.member.name} is negative along part of "
                "the member.",
                advice="Give a modulus that is never negative.",
            )
        return found

    @cached_property
    def _kinks(self) -> list[float]:
        """Where a load or a rigidity changes its law, or a curve's projection turns back."""
        end = self.line.end
        found = [s for switch in self._switches for s in _sign_changes(switch, end, 1024)]
        if not self.member.is_straight and any(load[2] == "projected" for load in self._spread):
            for axis in range(3):
                slope = np.vectorize(lambda s, axis=axis: self.line.at(s).x[axis], otypes=[float])
                found += _sign_changes(slope, end, 8)
        return found

    def changes(self) -> list[float]:
        """Return the places at which a load acts, begins or ends, or a law changes, in order."""
        ends = (limit for load in self._spread for limit in load[:2])
        return sorted({*self._kinks, *ends, *(at for at, _ in self._points)})

    def compliances(self, s: Array) -> Array:
        found = np.zeros((len(s), 6))
        for index, rigidity in self.rigidities.items():
            values = rigidity(s)
            if not np.all(values > 0):
                label = records.RIGIDITY_OF[records.FORCES[index]]
                raise ModelError(
                    f"{label} of {self.member.name} is not positive along the whole member.",
                    advice="Give a rigidity that is positive everywhere.",
                )
            found[:, index] = 1 / values
        return found

    def frames(self, s: Array) -> tuple[Array, Array]:
        """Return the local axes at some places, as rows in the start's axes, and the speeds."""
        if self.member.is_straight:
            return np.broadcast_to(np.eye(3), (len(s), 3, 3)), np.ones(len(s))
        stations = [self.line.at(place) for place in s]
        frames = np.array([station[1:4] for station in stations]) @ self.axes.T
        frames[:, :2, 2] = frames[:, 2, :2] = 0  # a plane curve, to the last digit
        return frames, np.array([station.speed for station in stations])

    def _rates(self, s: Array) -> Array:
        """Return the matrices that give the derivative of the state at some places."""
        frames, speeds = self.frames(s)
        compliances = self.compliances(s)
        along = frames[:, 0]
        rates = np.zeros((len(s), 19, 19))
        if self.member.secant:
            compliances[:, 4:] /= speeds[:, None]

        def in_start_axes(diagonal: Array) -> Array:
            return np.einsum(
                "nki,nk,nkj->nij", frames, np.broadcast_to(diagonal, (len(s), 3)), frames
            )

        rates[:, SHIFT, TURN] = rates[:, MOMENT, FORCE] = rates[:, GIVE, GIVE_TURN] = -crossing(
            along
        )
        rates[:, SHIFT, FORCE] = in_start_axes(compliances[:, :3])
        rates[:, TURN, MOMENT] = in_start_axes(compliances[:, 3:])
        if self.coupling:  # Winkler's bar stretches under a moment, and bends under a force
            normal = frames[:, 2]
            both = compliances[:, :1, None] * self.coupling
            rates[:, SHIFT, MOMENT] = both * along[:, :, None] * normal[:, None]
            rates[:, TURN, FORCE] = both * normal[:, :, None] * along[:, None]
            rates[:, TURN, MOMENT] += both * self.coupling * normal[:, :, None] * normal[:, None]
        rates[:, GIVE, FORCE] = in_start_axes(self._gives[:3])
        rates[:, GIVE_TURN, MOMENT] = in_start_axes(self._gives[3:])
        rates[:, FORCE, SHIFT] = self.foundation(s)[:, None] * np.eye(3)
        rates[:, SHIFT, ONE] = along * self._strain
        for alpha, change, gradient in self._heat:
            rates[:, SHIFT, ONE] += along * alpha * change(s)[:, None]
            rates[:, TURN, ONE] -= frames[:, 2] * alpha * gradient(s)[:, None]
        for low, high, axes, sizes in self._spread:
            if low < s[2] < high:
                load = np.column_stack([size(s) for size in sizes]).reshape(-1, 2, 3)
                if axes == "projected":
                    load[:, 0] *= np.linalg.norm(crossing(along @ self.axes), axis=1)
                turned = load @ frames if axes == "local" else load @ self.axes.T
                rates[:, ACTION, ONE] -= turned.reshape(-1, 6)
        if self.axial:  # the rod is straight, and in the plane
            force = self.axial(s)[:, None]
            rates[:, 1] /= 1 + force * compliances[:, 1:2]  # Engesser's shear, normal to the slope
            rates[:, MOMENT.stop - 1] += force * rates[:, 1]
        return rates * speeds[:, None, None]

    def section_forces(self, state: Array, at: float, near: float) -> Array:
        """Return the six internal forces. `near` lies on the side of any jump that is meant."""
        forces = (state[ACTION].reshape(2, 3) @ self.frames(np.array([at]))[0][0].T).ravel()
        if self.axial:
            force = self.axial(np.array([near]))[0]
            shear = self.compliances(np.array([near]))[0, 1]
            forces[1] -= force * (state[TURN][2] + forces[1] * shear) / (1 + force * shear)
        return forces * [1, -1, 1, 1, 1, 1]

    def _step(self, a: float, b: float) -> tuple[Array, Array]:
        """Return one step of collocation, and the size of the terms in each of its entries."""
        rates = self._rates(a + (b - a) * _POINTS) * (b - a)
        stages = np.eye(19)
        if not np.all(np.isfinite(rates)):
            raise ModelError(
                f"A load on {self.member.name} is not a finite real number along the whole member.",
                advice="Correct the load.",
            )
        # With no foundation, the iteration is exact once it has passed from loads to motions.
        for _ in range(40 if self._moduli or self.axial else 5):
            slopes = rates @ stages
            before = stages
            stages = np.eye(19) + np.tensordot(_STAGES, slopes, 1)
            if np.all(np.abs(stages - before) <= 1e-16 * np.abs(stages)):
                break
        return np.eye(19) + np.tensordot(_WEIGHTS, slopes, 1), np.abs(slopes).max(axis=0)

    def _smooth(self, a: float, b: float) -> Array:
        if (a, b) not in self._known:
            whole, scale = self._step(a, b)
            scale = self._with_floor(scale, a, b)
            pending = [(a, b, whole, 0)]
            result = np.eye(19)
            for _ in range(_MOST_STEPS):
                if not pending:
                    break
                low, high, rough, depth = pending.pop()
                middle = (low + high) / 2
                first = self._step(low, middle)[0]
                second = self._step(middle, high)[0]
                fine = second @ first
                settled = np.all(
                    np.abs(fine - rough) <= 1e-2 * self.tolerance * (scale + np.abs(fine))
                )
                if not settled and depth >= self.depth:
                    self._refuse_a_pole(middle, fine[FORCE, ONE], scale[FORCE, ONE])
                if settled or depth >= self.depth:
                    result = fine @ result
                    self.is_resolved = self.is_resolved and bool(settled)
                else:
                    pending += [(middle, high, second, depth + 1), (low, middle, first, depth + 1)]
            else:
                raise ConvergenceError(
                    f"The member {self.member.name} does not converge to the tolerance "
                    f"{self.tolerance:g} in {_MOST_STEPS} steps.",
                    advice="Make its load or rigidity smoother, or give a larger `tolerance=`.",
                )
            self._known[a, b] = result
        return self._known[a, b]

    def _with_floor(self, scale: Array, a: float, b: float) -> Array:
        """Return the sizes against which the error of each entry of a transfer matrix is judged.

        An entry that should be zero holds only rounding, and would never settle if it were judged
        against itself. So each is allowed a small share of the largest entry of its 3 x 3 block.
        The column of the loads is also allowed a share of what the largest load could cause, since
        a load across a member may be only the rounding of one along it, and the reverse.
        """
        starts = range(0, 19, 3)  # of SHIFT, TURN, FORCE, MOMENT, GIVE, GIVE_TURN and ONE
        largest = np.maximum.reduceat(np.maximum.reduceat(scale, starts), starts, axis=1)
        by_loads = largest[:6, -1]  # a view, with one entry for each of the six vectors
        _, _, force, couple, _, _ = by_loads
        length = abs(b - a)
        moment = max(force, couple / length) * length
        compliances = self.compliances(np.array([(a + b) / 2]))[0]
        turn = moment * length * compliances[3:].max()
        shift = turn * length + moment * compliances[:3].max()
        omitted_turn = moment * length * self._gives[3:].max()
        omitted_shift = omitted_turn * length + moment * self._gives[0]
        by_loads += _SHARE_OF_LOADS * np.array(
            [shift, turn, 0, moment, omitted_shift, omitted_turn]
        )
        block_of = np.arange(19) // 3
        return scale + _SHARE_OF_BLOCK * largest[block_of][:, block_of] + np.eye(19)

    def _refuse_a_pole(self, place: float, on_shortest_step: Array, on_longest: Array) -> None:
        if np.abs(on_shortest_step).max() > 1e-2 * on_longest.max():
            raise ModelError(
                f"A load on {self.member.name} is infinite at {self.member.coordinate} = "
                f"{round(place / self.line.end, 6) * self.line.end:g}.",
                advice="Correct the load.",
            )

    def transfer(self, a: float, b: float) -> Array:
        """Carry the state from a to b, either way. Beyond an end is beyond its loads."""
        low = min(a, b)
        high = max(a, b)
        end = self.line.end
        jumps = [(at, action) for at, action in self._points if low < at < high]
        limits = [limit for load in self._spread for limit in load[:2] if low < limit < high]
        limits += [kink for kink in self._kinks if low < kink < high]
        places = sorted(
            {min(max(s, 0), end) for s in (a, b, *limits, *(at for at, _ in jumps))},
            reverse=bool(a > b),
        )
        result = np.eye(19)
        for here, there in pairwise([places[0], *places]):
            if abs(there - here) > 1e-14 * end:
                result = self._smooth(here, there) @ result
            for at, action in jumps:
                if at == there:
                    result[ACTION, ONE] -= action * np.sign(b - a)
        return result

    def cuts(self) -> list[float]:
        """Return the ends of spans so short that growing solutions stay small, and none buckles."""
        end = self.line.end
        growth = 0.0
        sample = self.compliances(np.linspace(1e-9, 1 - 1e-9, 33) * end)
        if self._moduli:
            along, shear, *_, bending = sample[1:-1].max(axis=0)
            kx, ky, _ = self.foundation(np.linspace(0, end, 257)).max(axis=0)
            growth = max((kx * along) ** 0.5, (ky * shear) ** 0.5, (ky * bending) ** 0.25) * end
        if growth > 5000:
            raise ConvergenceError(
                f"The foundation under {self.member.name} is too stiff for finite elements "
                "to resolve.",
                advice="Replace the foundation by supports.",
            )
        if self.axial:
            forces = self.axial(np.linspace(1e-9, 1 - 1e-9, 33) * end)[1:-1]
            rates = np.abs(forces * sample[1:-1, 5] / (1 + forces * sample[1:-1, 1])) ** 0.5
            growth = max(growth, rates.max() * end)
        if growth > 5000:
            raise ConvergenceError(
                f"The tension in {self.member.name} is so large that finite elements "
                "cannot resolve its bending.",
                advice="Model the member as a bar, with `add_bar`.",
            )
        inner = np.linspace(0, end, int(growth / 1.2) + 2)[1:-1] * (1 - 1e-7)

        cuts = [-end, *inner, 2 * end]
        # Forces must be carried towards an end whose rigidity vanishes, never away from it.
        return cuts[::-1] if np.any(sample[0] > 1e3 * sample[-1]) else cuts


def positive(value: float, what: str) -> float:
    if not value > 0:
        raise ModelError(
            f"At these values, {what} is {value:g}, but it must be positive.",
            advice="Give other values.",
        )
    return value
