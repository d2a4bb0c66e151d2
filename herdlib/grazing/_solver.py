"""Choose the steps for many grazing scenarios, holding each one to its own tolerance.

SciPy's solvers would take the stack as one system, with one step and an error averaged over
all of it: an odd scenario would slow the rest and its own error would be hidden. Here the
scenarios go in lockstep while that suits them, which is fastest. Those that drop out go on at
their own pace, and the last few, or the stiff, are finished by LSODA.
"""

from dataclasses import dataclass

import numpy as np

from herdlib._checks import Floats
from herdlib.grazing import _step
from herdlib.grazing._step import INTERPOLANT, LONGEST, Step, Terms

_FEW = 6  # LSODA finishes this many sooner than NumPy's overhead allows
_MOST_STEPS = 2.0  # per day; scenarios that need more are stiff
_ODD = 3.0**8  # an error this many times the usual one asks for a third of the usual step


def solve(p: dict[str, Floats], days: Floats) -> tuple[Floats, Floats]:
    """Return grass and weight, a row per scenario, from flat arrays of parameters and starts."""
    state = np.stack([p["weight"] ** 0.25, p["half_saturation"] / np.maximum(p["grass"], 1e-100)])
    run = _Run(days, np.zeros(state.shape[1]), state, np.empty((days.size, *state.shape)))
    run.out[0] = state
    # The equations jump where hay starts and ends, so no step may cross either day.
    fed = p["hay_end"] > p["hay_start"]
    start, end = (np.minimum(p[edge], days[-1]) * fed for edge in ("hay_start", "hay_end"))
    with np.errstate(all="ignore"):  # a trial step may overflow; it is then rejected
        for last, hay in ((start, False), (end, True), (np.full_like(end, days[-1]), False)):
            if (run.now < last).any():
                terms = _step.terms(p, hay)
                # A mature weight puts a kink in each scenario's path, on days of its own.
                if not Terms(*terms).brake.any():
                    run.in_lockstep(terms, last)
                run.at_own_pace(terms, last)
                run.one_by_one(terms, last)
        weight, grass = run.out.transpose(1, 0, 2)
        np.divide(p["half_saturation"] * (p["grass"] > 0), grass, out=grass)
        np.maximum(weight, 0, out=weight)
        weight *= weight
        weight *= weight
    if not np.isfinite(run.out).all():
        raise ValueError("the pasture's parameters are too extreme to integrate: check their units")
    if days[0] == 0:
        grass[0], weight[0] = p["grass"], p["weight"]
    return grass.T, weight.T


@dataclass
class _Run:
    """Each scenario's day and state. Each method moves some of them on towards day `last`."""

    days: Floats
    now: Floats
    state: Floats
    out: Floats  # (day, state variable, scenario)

    def in_lockstep(self, terms: Floats, last: Floats) -> None:
        waiting = self.now < last
        now = float(np.quantile(self.now[waiting], 0.5, method="lower"))
        rows = np.flatnonzero(waiting & (self.now == now))
        terms, state, last = (values.take(rows, axis=-1) for values in (terms, self.state, last))
        end, length = last.max(), 10.0
        for _ in self._attempts():
            if rows.size <= _FEW or now >= end:
                break
            then = self._stop(now, length, end)
            step = Step(terms, state, now, then - now)
            error = step.error()
            sample = np.sort(error[:: 1 + rows.size // 100])
            usual = sample[int(0.9 * sample.size)]
            stays = (error <= max(0.1, _ODD * usual)) & (last >= then)
            stays &= _days_to_starve(terms, state) > then - now
            worst = error.max(where=stays, initial=0)
            length = min((then - now) * float(_stretch(worst)), LONGEST)
            if not stays.all():
                self.now[rows], self.state[:, rows] = now, state
            if worst <= 1:
                self._record_together(step, rows, now, then)  # dropouts will write theirs again
                state, now = step.state, then
            if not stays.all():
                rows, terms, state, last = _keep(stays, rows, terms, state, last)
        self.now[rows], self.state[:, rows] = now, state

    def at_own_pace(self, terms: Floats, last: Floats) -> None:
        going = self.now < last
        rows, terms, state, now, last = _keep(
            going, np.arange(going.size), terms, self.state, self.now, last
        )
        length = np.full(rows.size, 10.0)
        for _ in self._attempts():
            if rows.size <= _FEW:
                break
            dead = state[0] <= 0
            if dead.any():
                p = Terms(*terms)
                state[0, dead] = p.gain[dead] = p.appetite[dead] = 0
            # No step may be long enough to carry an animal through zero and back to life.
            length = np.fmin(length, np.maximum(_days_to_starve(terms, state), 1e-3))
            then = np.minimum(now + np.minimum(length, LONGEST), last)
            step = Step(terms, state, now, then - now)
            error = step.error()
            length = (then - now) * _stretch(error)
            then = np.where(error <= 1, then, now)
            self._record_each(step, rows, now, then)
            state, now = np.where(error <= 1, step.state, state), then
            going = now < last
            if not going.all():
                self.now[rows], self.state[:, rows] = now, state
                rows, terms, state, now, last, length = _keep(
                    going, rows, terms, state, now, last, length
                )
        self.now[rows], self.state[:, rows] = now, state

    def one_by_one(self, terms: Floats, last: Floats) -> None:
        for row in np.flatnonzero(self.now < last):
            wanted = (self.days > self.now[row]) & (self.days <= last[row])
            times = np.r_[self.now[row], self.days[wanted], last[row]]
            path = _step.alone(terms[:, row], self.state[:, row], times)
            self.out[wanted, :, row] = path[1:-1]
            self.now[row], self.state[:, row] = last[row], path[-1]

    def _attempts(self) -> range:
        return range(100 + int(_MOST_STEPS * self.days[-1]))

    def _stop(self, now: float, length: float, end: float) -> float:
        """End the step on a reported day if one is near: interpolating costs a third more."""
        then = min(now + length, end)
        reported = self.days[max(int(self.days.searchsorted(then, "right")) - 1, 0)]
        return reported if now + 0.7 * length <= reported < then < end else then

    def _record_together(self, step: Step, rows: np.ndarray, now: float, then: float) -> None:
        first, after = self.days.searchsorted([now, then], "right")
        fractions = (self.days[first:after] - now) / (then - now)
        where = slice(None) if rows.size == self.now.size else rows
        if fractions.size and fractions[0] == 1:
            self.out[first][:, where] = step.state
        elif fractions.size:
            weights = np.vander(fractions, len(INTERPOLANT), increasing=True) @ INTERPOLANT
            self.out[first:after, :, where] = step.interpolate(weights)

    def _record_each(self, step: Step, rows: np.ndarray, now: Floats, then: Floats) -> None:
        first = self.days.searchsorted(now, "right")
        count = self.days.searchsorted(then, "right") - first
        owner = np.repeat(np.arange(rows.size), count)
        day = np.arange(owner.size) + (first + count - count.cumsum()).take(owner)
        fraction = (self.days.take(day) - now.take(owner)) / (then - now).take(owner)
        values = np.zeros((2, owner.size))
        for coefficient in step.interpolate(INTERPOLANT)[::-1]:
            values *= fraction
            values += coefficient.take(owner, axis=1)
        self.out[day, :, rows.take(owner)] = values.T


def _days_to_starve(terms: Floats, state: Floats) -> Floats:
    """Return the soonest each animal could reach zero weight; NaN for one that has."""
    p = Terms(*terms)
    return state[0] / np.maximum(p.appetite - p.gain, 0)


def _stretch(error: Floats) -> Floats:
    """Return the next step over the last, for a method of order eight."""
    return np.clip(0.85 / np.sqrt(np.sqrt(np.sqrt(error))), 0.2, 4)


def _keep(chosen: np.ndarray, *arrays: np.ndarray) -> list[np.ndarray]:
    return [values.compress(chosen, axis=-1) for values in arrays]
