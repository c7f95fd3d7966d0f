"""The regulator's floor, against SciPy's solver of the two Riccati equations."""

import numpy as np
import pytest
from scipy.linalg import solve_continuous_are
from support import text

pytestmark = pytest.mark.slow


def is_feasible(gamma, rho, g, information):
    """The three conditions of Doyle, Glover, Khargonekar and Francis, for dx/dt = u + g δ."""
    eye, solutions = np.eye(3), []
    for weights, source in [
        (eye / rho**2 - eye * g**2 / gamma**2, eye),
        (information - eye / gamma**2, eye * g**2),
    ]:
        if np.linalg.eigvalsh(weights).min() <= 0:
            return False
        solutions.append(solve_continuous_are(0 * eye, eye, source, np.linalg.inv(weights)))
    return np.abs(np.linalg.eigvals(solutions[0] @ solutions[1])).max() < gamma**2


@pytest.mark.parametrize("seed", range(4))
def test_the_floor_is_the_least_feasible_gamma(kernel, seed):
    random = np.random.default_rng(seed)
    references = random.normal(size=(2 + seed, 3))
    (g, rho), k = random.uniform(0.1, 2, 2), random.uniform(0.1, 1, 2 + seed)
    information = sum(
        (r @ r * np.eye(3) - np.outer(r, r)) / each**2
        for r, each in zip(references, k, strict=True)
    )
    code = f"""Loop.gammaFloor(Scenario.caseA().withNoise({g}, {", ".join(map(str, k))})
        .withReferences(Matrix.of({2 + seed}, 3, {", ".join(map(str, references.flat))})), {rho})"""
    floor = float(text(kernel.run(code, 60)))
    assert is_feasible(floor * (1 + 1e-6), rho, g, information)
    assert not is_feasible(floor * (1 - 1e-6), rho, g, information)
