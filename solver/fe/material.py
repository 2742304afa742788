"""The linear-elastic, isotropic material of an FE model."""

from dataclasses import dataclass

import numpy as np

_LOCKING = 4.0
"""The largest lambda / mu that is integrated in full: Poisson's ratio 0.4. Above it the elements begin to lock.

At a ratio of 0.49, reduced integration of the rest cuts a standard plane mesh's error in root stress from 1.8 to 0.1 %.
"""


@dataclass(frozen=True)
class Elastic:
    """Hooke's law for a solid, or for a plane model in plane strain or plane stress."""

    youngs_modulus: float  # MPa
    poisson_ratio: float
    plane_stress: bool = False  # on a plane mesh; otherwise plane strain

    @property
    def lame(self) -> tuple[float, float]:
        """Lame's lambda and mu [MPa]. In plane stress, lambda is the reduced one that leaves sigma_zz at zero."""
        E, nu = self.youngs_modulus, self.poisson_ratio
        return E * nu / ((1 + nu) * (1 - nu if self.plane_stress else 1 - 2 * nu)), E / (2 * (1 + nu))

    @property
    def excess_lambda(self) -> float:
        """The part of lambda [MPa] that would lock the elements, and so acts on a smoothed dilatation alone."""
        lam, mu = self.lame
        return lam - _LOCKING * mu if lam > _LOCKING * mu * (1 + 1e-9) else 0.0

    @property
    def compressible(self) -> "Elastic":
        """The same shear modulus, without `excess_lambda`."""
        if not self.excess_lambda:
            return self
        nu = _LOCKING / (2 + 2 * _LOCKING)
        return Elastic(2 * self.lame[1] * (1 + nu), nu)

    def stress(self, strain: np.ndarray) -> np.ndarray:
        """sigma = 2 mu epsilon + lambda tr(epsilon) I, for tensors (axes, axes, ...) as scikit-fem lays them out."""
        lam, mu = self.lame
        stress, dilatation = 2 * mu * strain, np.einsum("ii...", strain)
        for axis in range(2 if self.plane_stress else len(strain)):
            stress[axis, axis] += lam * dilatation
        return stress

    @property
    def in_plane_strain(self) -> "Elastic":
        """As it is under a strip of contact, which is far narrower than any face."""
        return Elastic(self.youngs_modulus, self.poisson_ratio)

    @property
    def contact_compliance(self) -> float:
        """One body's term of Hertz's 1/E*, 1/MPa."""
        return (1 if self.plane_stress else 1 - self.poisson_ratio**2) / self.youngs_modulus
