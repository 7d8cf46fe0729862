"""Reads every file in the current directory with pandas, h5py and json, and checks that they hold the same numbers."""
import json

import h5py
import numpy as np
import pandas as pd

POINT = ["spins", "sense", "N", "p_prime", "delta_over_pi", "L", "W", "lattice", "components", "H"]
CURVES = {"correlation": ("correlation", "G"), "cluster_sizes": ("clusters", "probability")}


def read(name):
    return pd.read_csv(f"{name}.csv", float_precision="round_trip", low_memory=False)


def same(actual, expected):
    np.testing.assert_array_equal(np.array(actual, dtype=float), np.array(expected, dtype=float))


def rows_of(table, point):
    return table[(table[POINT].fillna(0) == point[POINT].fillna(0)).all(axis=1)]


def refuse(constant):
    raise ValueError(f"{constant} is not strict JSON")


tables = {name: read(name) for name in ["results", "exponents", "fits", "correlation", "clusters", "heights"]}
bins, key, hdf5 = read("bins"), read("slots"), h5py.File("run.h5")
with open("results.json", encoding="utf-8") as file:
    tasks = json.load(file, parse_constant=refuse)

for name, table in tables.items():
    assert list(hdf5[name].attrs["columns"]) == list(table.columns), name
    for column in table.columns:
        dataset = hdf5[name][column]
        if h5py.check_string_dtype(dataset.dtype):
            assert list(dataset.asstr()) == list(table[column].fillna("")), (name, column)
        else:
            same(dataset[:], table[column])

assert len(tasks) == len(tables["results"])
for task, (_, point) in zip(tasks, tables["results"].iterrows()):
    for column in ["N", "p_prime", "delta_over_pi", "L", "W", "H", "components", "sites", "bins", "tau_chi"]:
        same(task["parameters"][column], point[column])
    assert task["parameters"]["lattice"] == point["lattice"]
    for column in [name for name in point.index if f"{name}_err" in point.index]:
        result = task["results"].get(column, {})
        same([result.get("mean"), result.get("error")], [point[column], point[f"{column}_err"]])
    for result in task["results"].values():
        assert {"mean", "error", "autocorr_time", "rebin_len", "rebin_count", "internal_bin_len"} <= set(result)
    for curve, (name, column) in CURVES.items():
        result, rows = task["results"].get(curve, {}), rows_of(tables[name], point)
        same([result.get("mean", []), result.get("error", [])], [rows[column], rows[f"{column}_err"]])

    own, group = rows_of(bins, point), hdf5["bins"][task["task"]]
    assert len(own) == point["bins"]
    assert set(own["flags"].fillna("")) == {task["parameters"]["flags"]} == set(point[["flags"]].fillna(""))
    for replica, chain in own.groupby("replica"):
        same(group[f"replica_{replica}"][:], chain[list(group["slots"].asstr())])
    slots, names = list(group["slots"].asstr()), list(hdf5["slot_names"][task["task"]].asstr())
    assert (list(rows_of(key, point)["slot"]), list(rows_of(key, point)["slot_name"])) == (slots, names)
    named = own.rename(columns=dict(zip(slots, names)))
    for column in {"bond_occupation", "vortex_density", "winding_x_squared"} & set(names):
        np.testing.assert_allclose(named[column].mean(), point[column], rtol=1e-12, atol=1e-15)
    if "correlation_r2" in names:
        curve = rows_of(tables["correlation"], point).set_index("r")
        np.testing.assert_allclose(named["correlation_r2"].mean(), curve["G"][2], rtol=1e-12, atol=1e-15)
    np.testing.assert_allclose(own["chi"].mean(), point["chi"], rtol=1e-13)
    np.testing.assert_allclose(1 - own["m4"].mean() / (3 * own["m2"].mean() ** 2), point["binder"], rtol=1e-13)
    if point["chi_err"] > 1e-9:
        time = max(0, ((point["chi_err"] / own["chi"].sem()) ** 2 - 1) / 2)
        np.testing.assert_allclose(task["results"]["chi"]["autocorr_time"], time, rtol=1e-6, atol=5e-7)

for record in [hdf5.attrs, tasks[0]["parameters"], bins.iloc[0]]:
    assert (record["sweep"], record["seed"], record["version"]) == ("Δ <sweep>", 7, hdf5.attrs["version"])
assert hdf5["sweep_file"].asstr()[()].startswith("name = small")
print(f"{len(tasks)} points agree")
