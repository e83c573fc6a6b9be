import numpy as np
import pytest

from reportgen.waves.theory import median, wave_number, wave_power

# Depth, mean energy period and wavelength at the 20 locations of Amrutha and Sanil Kumar (2020).
INDIA = [
    (63, 7.2, 80.9), (65, 7.5, 87.8), (75, 7.0, 76.5), (47, 7.5, 87.6), (68, 7.6, 90.2),
    (75, 7.2, 80.9), (80, 7.7, 92.6), (129, 7.9, 97.4), (100, 7.9, 97.4), (90, 8.4, 110.2),
    (61, 7.8, 94.9), (28, 7.3, 81.1), (104, 5.0, 39.0), (27, 5.7, 50.6), (90, 6.1, 58.1),
    (49, 5.9, 54.4), (99, 6.8, 72.2), (41, 7.5, 87.3), (58, 7.9, 97.3), (75, 8.5, 112.8),
]  # fmt: skip


def test_wavelengths_of_the_india_study():
    depth, period, length = np.array(INDIA).T
    assert 2 * np.pi / wave_number(period, depth) == pytest.approx(length, abs=0.1)


def test_the_dispersion_relation_holds_from_the_beach_to_the_abyss():
    period, depth = np.meshgrid(np.geomspace(1, 35, 30), np.geomspace(0.1, 11_000, 30))
    k = wave_number(period, depth)
    assert 9.81 * k * np.tanh(k * depth) == pytest.approx((2 * np.pi / period) ** 2, rel=1e-12)


def test_power_in_deep_and_in_shallow_water():
    hs, te = np.array([2.0]), np.array([30.0])
    assert wave_power(hs, te) == pytest.approx(0.490605 * 4 * 30, rel=1e-5)
    assert wave_power(hs, te, 0.5) == pytest.approx(
        1.025 * 9.81 / 4 * (9.81 * 0.5) ** 0.5, rel=2e-3
    )


@pytest.mark.parametrize("count", [1, 2, 7, 1000])
def test_the_quick_median_is_numpy_s(count):
    values = np.random.default_rng(count).lognormal(size=count)
    assert median(values) == np.median(values)
