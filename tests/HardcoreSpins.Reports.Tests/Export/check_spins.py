"""Reads spins.h5 with h5py, and checks every lattice and configuration from first principles."""
import itertools

import h5py
import numpy as np

NEIGHBOURS = {"square": 4, "triangular": 6, "honeycomb": 3, "kagome": 4, "cubic": 6}


def nearest_pairs(positions, periods):
    """The pairs of sites at the least distance, across the periodic boundaries."""
    images = np.array(list(itertools.product([-1, 0, 1], repeat=len(periods)))) @ periods
    distances = np.linalg.norm(positions[:, None, None] - positions[None, :, None] + images, axis=-1).min(axis=-1)
    np.fill_diagonal(distances, np.inf)
    return sorted(map(tuple, np.argwhere(np.triu(distances < distances.min() + 1e-9))))


def check_chain(point, chain, bonds):
    spins = chain["vectors"][:]
    assert spins.shape == (point["sites"], point["components"])
    np.testing.assert_allclose(np.linalg.norm(spins, axis=1), 1, atol=1e-6)
    assert chain.attrs["steps"] == point["thermalization"] + 3 * point["bin_size"] and chain.attrs["thermalized"] == 1

    sign = 1 if point["sense"] == "inclusion" else -1
    angles = np.arccos(np.clip(sign * (spins[bonds[:, 0]] * spins[bonds[:, 1]]).sum(axis=1), -1, 1))
    delta = np.pi * point["delta_over_pi"]
    # The lower bound fails a lattice that is still in its ordered start.
    assert delta / 3 < angles.max() < delta + 1e-6, (angles.max(), delta)
    if point["spins"] == "clock":
        states = chain["states"][:]
        assert 0 <= states.min() and states.max() < point["N"]
        np.testing.assert_allclose(np.exp(2j * np.pi * states / point["N"]), spins @ [1, 1j], atol=1e-9)


chains = 0
with h5py.File("spins.h5") as file:
    assert file.attrs["seed"] == 3
    for name, group in file["spins"].items():
        point, bonds = group.attrs, group["bonds"][:]
        print(name)
        assert "few_bins" in point["flags"]
        assert sorted(map(tuple, np.sort(bonds, axis=1))) == nearest_pairs(group["positions"][:], group["periods"][:])
        assert set(np.bincount(bonds.ravel())) == {NEIGHBOURS[point["lattice"]]}
        for replica in range(point["replicas"]):
            check_chain(point, group[f"replica_{replica}"], bonds)
            chains += 1
        if point["replicas"] > 1:
            assert not np.array_equal(group["replica_0/vectors"], group["replica_1/vectors"])
print(f"{chains} chains keep their constraints")
