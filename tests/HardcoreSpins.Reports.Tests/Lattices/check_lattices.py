"""Reads the exports of AnyLatticeTests with h5py and pandas, and checks each lattice and sample from first principles."""
import collections

import h5py
import numpy as np
import pandas as pd

NAME = "=<img src=x>/../a_b^(2), é"
NEIGHBOURS = {
    "dice": {3, 6}, "chain": {2}, "diamond": {4}, "strip": {3, 4}, "kite": {1, 2, 3}, NAME: {4}, "random-regular-3": {3},
}
BOND_LENGTHS = {
    "dice": {0.577}, "chain": {1}, "diamond": {0.433}, "strip": {1}, NAME: {1, 2}, "holes": {0.5}, "cuts": {1}, "gaps": {1},
}
WITH_SAMPLES = {"holes", "cuts", "dust", "gaps", "random-regular-3"}


def bond_lengths(group, bonds):
    """Across the periodic boundaries, but not across the open ones."""
    periods, positions = group["periods"][:], group["positions"][:]
    turns = (positions[bonds[:, 0]] - positions[bonds[:, 1]]) @ np.linalg.inv(periods)
    is_periodic = [axis not in group.attrs.get("open", "") for axis in "xyz"[:len(periods)]]
    return set(np.linalg.norm((turns - is_periodic * np.round(turns)) @ periods, axis=1).round(3))


def check_chain(point, chain, bonds):
    spins = chain["vectors"][:]
    present = chain["present"][:] if "present" in chain else np.ones(point["sites"])
    np.testing.assert_allclose(np.linalg.norm(spins, axis=1), present, atol=1e-6)
    assert present[bonds].all() and (present.all() or point["site_dilution"] > 0)
    if point["spins"] == "clock":
        assert np.array_equal(chain["states"][:] == -1, present == 0) and not present.all()

    sign = 1 if point["sense"] == "inclusion" else -1
    cosines = sign * (spins[bonds[:, 0]] * spins[bonds[:, 1]]).sum(axis=1)
    assert (cosines > np.cos(np.pi * point["delta_over_pi"]) - 1e-6).all()


# For each lattice and size, and each replica, the different lists of bonds that its angles have.
samples = collections.defaultdict(lambda: collections.defaultdict(set))
with h5py.File("spins.h5") as file:
    for group in file["spins"].values():
        point = group.attrs
        lattice = point["lattice"]
        print(lattice, point["sites"])
        assert ("bonds" not in group) == ("samples" in point) == (lattice in WITH_SAMPLES)
        assert ("positions" not in group) == (lattice in ("kite", "random-regular-3"))
        for replica in range(point["replicas"]):
            chain = group[f"replica_{replica}"]
            bonds = chain["bonds"][:] if lattice in WITH_SAMPLES else group["bonds"][:]
            check_chain(point, chain, bonds)
            samples[lattice, point["sites"]][replica].add(bonds.tobytes())
            if lattice in NEIGHBOURS:
                assert set(np.bincount(bonds.ravel())) == NEIGHBOURS[lattice]
            if lattice in BOND_LENGTHS:
                assert bond_lengths(group, bonds) == BOND_LENGTHS[lattice]
            if lattice == "dust":
                assert bonds.shape == (0, 2)

for (lattice, _), replicas in samples.items():
    assert all(len(lists) == 1 for lists in replicas.values())
    if lattice in WITH_SAMPLES - {"dust"}:
        assert len(set.union(*replicas.values())) == 3

lattices = {lattice for lattice, _ in samples}
with h5py.File("run.h5") as file:
    assert {group.attrs["lattice"] for group in file["bins"].values()} == lattices
    assert set(file["results/lattice"].asstr()[:]) == lattices

bins = pd.read_csv("bins.csv")
has_samples = bins.lattice.isin(WITH_SAMPLES)
assert (bins["sample"] == bins.replica)[has_samples].all() and bins["sample"][~has_samples].isna().all()
assert set(bins.bond_dilution[bins.lattice == "cuts"]) == {0.2}
print(f"{len(lattices)} lattices are right")
