"""The peaks and the sign changes of a curve that is known only by its values in floating point.

The curve is sampled at even steps on each stretch where it is smooth. Where the samples stop rising
or falling, a golden-section search closes in on the turning point. Between two neighbouring peaks
the curve is monotonic, so it changes its sign at most once there, and bisection finds the place.

Neither search needs a derivative, and both are plain Python, since the exact side must run without
SciPy. A wave shorter than two steps is missed, so the caller chooses the number of steps. The exact
counterpart of this file is algebra/calculus/peaks.py.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

_GOLDEN_SHARE = 0.3819660112501051  # (3 - sqrt(5))/2
_HAIR = 1e-12  # of a stretch: how far inside its ends it is sampled, since it may jump there


class Sample(NamedTuple):
    place: float
    value: float


class SampledStretch(NamedTuple):
    """A function that is smooth from `low` to `high`, and the number of steps that resolve it."""

    function: Callable[[float], float]
    low: float
    high: float
    steps: int

    def samples(self, hair: float = _HAIR) -> list[Sample]:
        """Sample at even steps. The ends take the values that are met just inside them."""
        length = self.high - self.low
        found = []
        for step in range(self.steps + 1):
            share = step / self.steps
            inside = self.low + length * min(max(share, hair), 1 - hair)
            place = self.high if step == self.steps else self.low + length * share
            found.append(Sample(place, self.function(inside)))
        return found

    def peaks(self) -> list[Sample]:
        """Return both ends, and each turning point between them, in order."""
        first, *middle, last = self.samples()
        # Two more samples just inside the ends reveal a turning point that lies close to an end.
        margin = 1e-5 * (self.high - self.low)
        after, before = (
            Sample(at, self.function(at)) for at in (self.low + margin, self.high - margin)
        )
        samples = [first, after, *middle, before, last]
        return [first, *turning_points(self.function, samples, 1e-9), last]


def turning_points(
    function: Callable[[float], float], samples: Sequence[Sample], tolerance: float
) -> Iterator[Sample]:
    """Yield each maximum and minimum between some samples. `tolerance` is a share of their span."""
    noise = 1e-13 * max(abs(each.value) for each in samples)
    width = tolerance * (samples[-1].place - samples[0].place)
    for before, here, after in zip(samples, samples[1:], samples[2:], strict=False):
        rise = here.value - before.value
        if abs(rise) > noise and rise * (after.value - here.value) <= 0:
            yield _golden_section(function, before.place, here, after.place, rise > 0, width)


def _golden_section(
    function: Callable[[float], float],
    low: float,
    best: Sample,
    high: float,
    is_maximum: bool,
    width: float,
) -> Sample:
    """Narrow a bracket around its best sample, always by a new sample in the larger part."""
    side = 1 if is_maximum else -1
    while high - low > width:
        far_end = high if high - best.place > best.place - low else low
        place = best.place + _GOLDEN_SHARE * (far_end - best.place)
        trial = Sample(place, function(place))
        if side * trial.value > side * best.value:
            best, trial = trial, best
        if trial.place < best.place:
            low = trial.place
        else:
            high = trial.place
    return best


def sign_changes(stretches: Sequence[SampledStretch]) -> list[float]:
    """Return where a curve changes its sign, by passing through zero or by a jump."""
    peaks = [(peak, stretch) for stretch in stretches for peak in stretch.peaks()]
    noise = 1e-9 * max(abs(peak.value) for peak, _ in peaks)
    signed = [number for number, (peak, _) in enumerate(peaks) if abs(peak.value) > noise]
    found = []
    for before, after in pairwise(signed):
        first, stretch = peaks[before]
        following, next_stretch = peaks[before + 1]
        if first.value * peaks[after][0].value > 0:
            continue
        if after > before + 1 or next_stretch is not stretch:  # it reaches zero at a peak, or jumps
            found.append(following.place)
        else:
            found.append(bisected(stretch.function, first, following.place))
    return found


def bisected(function: Callable[[float], float], start: Sample, far: float) -> float:
    """Return the zero between a sample and a place at which the function has the other sign."""
    near = start.place
    while abs(far - near) > max(4e-16 * abs(far), 1e-100):
        middle = (near + far) / 2
        if function(middle) * start.value <= 0:
            far = middle
        else:
            near = middle
    return far
