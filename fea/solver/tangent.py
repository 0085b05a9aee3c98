"""The inverse of the tangent stiffness: a factorisation, improved by BFGS updates (Matthies and Strang 1979)."""

from typing import NamedTuple

from fea.arrays import Floats
from fea.solver.assembly import Assembly, Factors
from fea.solver.factorisation import SingularMatrix

# Shares of the elastic stiffness that are added to an indefinite tangent, to make it positive definite.
SMALLEST_SHIFT, LARGEST_SHIFT, SHIFT_GROWTH = 2e-3, 10, 6


class Update(NamedTuple):
    """The rank-two term b s sᵀ − a (s rᵀ + r sᵀ)."""

    s: Floats  # a correction
    r: Floats  # the inverse tangent, as it was before, times the change in force that the correction gave
    a: float
    b: float

    def times(self, vector: Floats) -> Floats:
        along = self.s @ vector
        return (self.b * along - self.a * (self.r @ vector)) * self.s - self.a * along * self.r


class InverseTangent:
    """It starts as the elastic one, and is kept from step to step, since a factorisation is dear."""

    def __init__(self, assembly: Assembly, elastic: Floats, load: Floats) -> None:
        self.assembly, self.elastic, self.load = assembly, elastic, load
        self.shift = self.last_shift = 0.0  # the latter from the last tangent that needed one
        self.updates: list[Update] = []
        self.factorise(elastic)

    def factorise(self, tangent: Floats, make_positive: bool = False) -> None:
        """With `make_positive`, a tangent that is indefinite under displacement control is shifted until it is not."""
        self.last_shift = self.shift or self.last_shift
        next_shift, self.shift = max(self.last_shift / SHIFT_GROWTH, SMALLEST_SHIFT), 0.0
        while True:
            self.factors: Factors = self.assembly.factorise(
                tangent + self.shift * self.elastic if self.shift else tangent
            )
            if self.factors.negative_pivots <= 1 or not make_positive:
                self.factorised_response: Floats = self.factors.solve(self.load)
                self.forget_updates()
                if not make_positive or self.is_positive:
                    return
            if self.shift > LARGEST_SHIFT:
                raise SingularMatrix
            self.shift, next_shift = next_shift, SHIFT_GROWTH * next_shift

    @property
    def is_positive(self) -> bool:
        """Under displacement control. Past a peak, one negative pivot belongs to the falling load, which that holds."""
        return self.factors.negative_pivots == (1 if self.load @ self.factorised_response < 0 else 0)

    @property
    def was_indefinite(self) -> bool:
        return self.shift > 0

    def forget_updates(self) -> None:
        self.updates.clear()
        self.load_response = self.factorised_response  # the inverse tangent times the load

    def solve(self, residual: Floats) -> Floats:
        correction = self.factors.solve(residual)
        for update in self.updates:
            correction += update.times(residual)
        return correction

    def update_and_solve(
        self, last_correction: Floats, share: float, last_residual: Floats, residual: Floats
    ) -> Floats:
        """Learns that this `share` of `last_correction` turned `last_residual` into `residual`, and solves for that."""
        correction, step, change = self.solve(residual), share * last_correction, last_residual - residual
        response, curvature = last_correction - correction, float(step @ change)
        if curvature * float(change @ response) <= 0:  # the update would make the tangent indefinite
            return correction
        update = Update(step, response, 1 / curvature, (1 + float(change @ response) / curvature) / curvature)
        self.updates.append(update)
        self.load_response = self.load_response + update.times(self.load)
        return correction + update.times(residual)
