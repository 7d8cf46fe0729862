"""Lattices of the user's own: cells, graphs and disorder."""

import os

import h5py
import numpy as np
import pytest
from conftest import program
from test_configurations import assert_agrees_with_the_run, square_of_magnetisation
from test_estimates import assert_estimates_are_the_programs

import hcspins

BILAYER = {
    "name": "bilayer",
    "cell": [[1, 0], [0, 2]],
    "sites": [[0, 0], [0.2, 0.2]],
    "bonds": [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 1, 1, 0], [1, 1, 0, 1]],
    "open": ["x"],
}
WHEEL = [[0, rim] for rim in range(1, 8)] + [[rim, rim % 7 + 1] for rim in range(1, 8)]
SAMPLES = 24


@pytest.fixture(scope="module")
def lattices(tmp_path_factory):
    directory = tmp_path_factory.mktemp("lattices")
    np.savetxt(directory / "wheel.txt", WHEEL, fmt="%d")
    samples = {"replicas": SAMPLES, "bins": 20}
    models = [
        {"delta": "0.6pi", "sense": "exclusion", "sizes": [4], "lattice": BILAYER},
        # As a user would give it: from the working directory.
        {"delta": "0.5pi", "lattice": {"name": "wheel", "edges": os.path.relpath(directory / "wheel.txt")}},
        {"delta": "0.45pi", "sizes": [6], "lattice": {"base": "square", "site-dilution": 0.2}, **samples},
        {"N": 6, "p-prime": 3, "sense": "inclusion", "sizes": [20], "lattice": {"random-regular": 3}, **samples},
    ]
    sweep = {"thermalization": 200, "bins": 300, "bin-size": 20, "models": models}
    return hcspins.run(sweep, directory / "run", workers=1, progress=False)


def test_estimate_gives_the_programs_values_and_errors(lattices):
    assert_estimates_are_the_programs(lattices)


@pytest.mark.parametrize("columns", [{"lattice": "bilayer"}, {"lattice": "wheel"}, {"site_dilution": 0.2}, {"N": 6}], ids=str)
def test_chi_and_the_neighbour_correlation_agree_with_the_run(lattices, columns):
    assert_agrees_with_the_run(lattices, lattices.point(**columns))


def test_positions_and_bonds_are_those_that_the_user_gave(lattices):
    bilayer = lattices.point(lattice="bilayer")
    expected = [(x + shift, 2 * (y + shift)) for x in range(4) for y in range(4) for shift in (0, 0.2)]
    np.testing.assert_allclose(sorted(map(tuple, bilayer.positions)), sorted(expected))
    assert len(bilayer.bonds) == 5 * 16 - 2 * 4

    wheel = lattices.point(lattice="wheel")
    assert wheel.positions.shape == (8, 0)
    assert sorted(map(sorted, wheel.bonds.tolist())) == sorted(map(sorted, WHEEL))


def test_each_sample_of_disorder_has_its_own_sites_and_bonds(lattices):
    point = lattices.point(site_dilution=0.2)
    with pytest.raises(hcspins.BadInputError, match=r"point\.replica\(0\)\.bonds"):
        _ = point.bonds

    # The first sample gives two configurations, and the others one each.
    is_present = np.array([spins.any(axis=1) for spins in point.configurations(SAMPLES + 1)])
    assert (is_present[0] == is_present[1]).all()
    assert len(np.unique(is_present, axis=0)) == SAMPLES

    sample = point.replica(3)
    assert is_present[4][sample.bonds].all()
    own = sample.estimate("chi")
    sampled = sample.measure(square_of_magnetisation)
    assert own.error < point.estimate("chi").error
    assert abs(sampled.value - own.value) < 4 * np.hypot(sampled.error, own.error)
    with pytest.warns(hcspins.HcspinsWarning, match="one sample of disorder gives no error"):
        assert np.isnan(point.measure(square_of_magnetisation, count=1).error)


def test_the_file_of_sample_gives_each_configuration_its_samples_bonds(lattices):
    point = lattices.point(N=6)
    assert program("sample", lattices.directory, "--point", point.key, "--count", 2 * SAMPLES, "--out", "a.h5").returncode == 0

    with h5py.File("a.h5") as file:
        [group] = file["spins"].values()
        np.testing.assert_array_equal(group["replica_5/bonds"], point.replica(2).bonds)
        for index in range(2 * SAMPLES):
            configuration = group[f"replica_{index}"]
            first, second = configuration["states"][:][configuration["bonds"][:].T]
            assert configuration.attrs["replica"] == index // 2
            assert set((first - second) % 6) <= {0, 1, 5}
