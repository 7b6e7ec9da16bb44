"""The roots at one point of the population model, and its Hopf points along K."""

import dataclasses

import numpy as np

from growthdash.analyses.population._requests import HopfRequest
from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.hopf import HIGHEST_K, HopfPoint, hopf_points
from growthdash.core.population.model import Model
from growthdash.core.population.stability import roots
from growthdash.runtime.cache import cached


@dataclasses.dataclass(frozen=True, kw_only=True)
class Spectrum:
    """`roots` has rows of real and imaginary parts (per day), the leading root first."""

    model: Model
    roots: np.ndarray
    required_resource: float | None
    points: tuple[HopfPoint, ...]

    def along_K(self) -> str:
        """One sentence on what happens as K rises."""
        if self.required_resource is None or self.required_resource >= HIGHEST_K:
            return f"Consumers cannot persist at any K up to {HIGHEST_K:g}."
        events = [f"consumers persist from {self.required_resource:.4g}"]
        for point in self.points:
            if point.destabilising and point.unstable_pairs == 1:
                events.append(f"cycles of {point.period:.1f} days start at {point.K:.4g}")
            elif point.unstable_pairs == 0:
                events.append(f"stability returns at {point.K:.4g}")
        if not self.points:
            events.append(f"the equilibrium stays stable up to {HIGHEST_K:g}")
        return f"As K rises, {'; '.join(events)}."

    def here(self) -> str:
        """One sentence on the model's own point."""
        if not len(self.roots):
            return "Here the consumers die out."
        unstable = int((self.roots[:, 0] > 0.0).sum())
        if not unstable:
            return "Here the equilibrium is stable."
        pairs = "1 pair" if unstable == 1 else f"{unstable} pairs"
        return f"Here the equilibrium is unstable, with {pairs} of growing roots."

    def command(self) -> str:
        """The command line that lists the Hopf points."""
        return HopfRequest(model=self.model).command()


@cached
def spectrum(model: Model) -> Spectrum:
    """Solve the characteristic equation at the model's K and along all K."""
    found = roots(model)
    return Spectrum(
        model=model,
        roots=np.column_stack([found.real, found.imag]),
        required_resource=equilibrium(model).required_resource,
        points=hopf_points(model),
    )
