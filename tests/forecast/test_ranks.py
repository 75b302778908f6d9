import numpy as np
import pytest

from termfit.forecast.ranks import compile_ranks, ranked

LAWS = {
    "normal": lambda rng, shape: rng.standard_normal(shape),
    "heavy tails": lambda rng, shape: rng.standard_cauchy(shape),
    "piled up near zero": lambda rng, shape: rng.gamma(0.01, size=shape),
    "ties": lambda rng, shape: rng.poisson(0.1, shape).astype(float),
    "constant": lambda rng, shape: np.ones(shape),
    "in order": lambda rng, shape: np.sort(rng.random(shape)),
}


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("paths", [1, 2, 9, 100, 3001])
def test_ranks_are_those_of_a_full_sort(law, paths):
    compile_ranks()
    rng = np.random.default_rng(paths)
    values = rng.standard_normal((4, 2)) @ LAWS[law](rng, (2, paths))
    expected = np.sort(values)
    for ranks in (rng.integers(paths, size=5).tolist(), range(paths)):
        np.testing.assert_array_equal(ranked(values, ranks), expected[:, ranks])
