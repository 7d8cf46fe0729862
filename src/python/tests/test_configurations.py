import hashlib
import subprocess
import tracemalloc

import h5py
import numpy as np
import pytest
from conftest import PROGRAM, program
from test_estimates import row_of

import hcspins
from hcspins._statistics import Blocks, analyse


def square_of_magnetisation(spins):
    return (spins.sum(0) ** 2).sum() / len(spins)


def sublattice_signs(sites, bonds):
    """+1 and −1 on the two ends of every bond of a connected bipartite graph."""
    signs = np.zeros(sites)
    signs[0] = 1
    while not signs.all():
        for one, other in (bonds.T, bonds.T[::-1]):
            signs[other[signs[one] != 0]] = -signs[one[signs[one] != 0]]
    assert (signs[bonds[:, 0]] == -signs[bonds[:, 1]]).all()
    return signs


def weights_of(point):
    sites = point.parameters["sites"]
    if point.parameters["sense"] == "inclusion":
        return np.ones(sites)
    if point.parameters["lattice"] == "triangular":
        return np.exp(4j * np.pi / 3 * point.positions[:, 0])
    return sublattice_signs(sites, point.bonds)


def assert_agrees_with_the_run(run, point):
    weights = weights_of(point)
    sign = 1 if point.parameters["sense"] == "inclusion" else -1
    least_cosine = np.cos(np.pi * point.parameters["delta_over_pi"])

    def observable(spins, bonds):
        cosines = sign * (spins[bonds[:, 0]] * spins[bonds[:, 1]]).sum(1)
        assert cosines.min() > least_cosine - 1e-9
        return (np.abs(weights @ spins) ** 2).sum() / len(spins), cosines.mean()

    value, error = point.measure(observable, count=2400, every=2)

    row = row_of(run.results, point)
    expected = row[["chi", "neighbour_correlation"]].to_numpy(float)
    run_error = row[["chi_err", "neighbour_correlation_err"]].to_numpy(float)
    combined_error = np.hypot(error, run_error)
    if point.has_disorder:
        # Both have the same samples, so only the noise within the samples sets them apart. The run measured four times as often,
        # so that noise has up to four times its variance here.
        within = point.bins.groupby("replica")[["chi", "neighbour_correlation"]].sem()
        variance = ((within**2).mean() / len(within)).to_numpy()
        np.testing.assert_allclose(error, np.sqrt(run_error**2 + 3 * variance), rtol=0.5)
        combined_error = np.sqrt(variance + 4 * variance)
    assert (combined_error < 0.03 * expected).all()
    assert (np.abs(value - expected) < 4 * combined_error).all(), (value, expected, combined_error)


@pytest.mark.parametrize(
    "columns",
    [
        {"delta_over_pi": 0.5, "W": 6},
        {"delta_over_pi": 0.55},
        {"N": 8},
        {"N": 7},
        {"components": 3},
        {"components": 4},
        {"delta_over_pi": 0.85},
        {"delta_over_pi": 0.3},
    ],
    ids=["xy", "xy-exclusion", "clock", "clock-exclusion", "o3", "o4-exclusion", "frustrated", "thermalized-anew"],
)
def test_chi_and_the_neighbour_correlation_agree_with_the_run(scan, columns):
    assert_agrees_with_the_run(scan, scan.point(**columns))


def test_configurations_repeat_and_change_nothing(scan, point):
    def digests():
        return {file: hashlib.sha256(file.read_bytes()).digest() for file in scan.directory.rglob("*") if file.is_file()}

    before = digests()
    spins = np.array(list(point.configurations(6)))

    assert spins.shape == (6, 64, 2)
    np.testing.assert_allclose(np.linalg.norm(spins, axis=2), 1, rtol=0, atol=1e-15)
    np.testing.assert_array_equal(list(point.configurations(2, every=3)), spins[2::3])
    assert not np.allclose(next(point.configurations(1, seed=1)), spins[0])
    assert not np.allclose(next(point.configurations(1, fresh=True)), spins[0])
    assert digests() == before


def test_measure_treats_its_series_as_estimate_treats_bins(point):
    def moments(spins):
        square = square_of_magnetisation(spins)
        return square, square**2

    def binder(mean):
        return 1 - mean[1] / (3 * mean[0] ** 2)

    series = np.array([moments(spins) for spins in point.configurations(1111)])
    value, error, _ = analyse([Blocks.of(series, replicas=1)], lambda mean: np.asarray(binder(mean)))

    assert point.measure(moments, count=1111, then=binder) == pytest.approx((value, error), rel=1e-9)


def test_measure_warns_of_a_series_that_never_decorrelates(point):
    calls = iter(range(500))
    with pytest.warns(hcspins.HcspinsWarning, match="raise count or every") as caught:
        point.measure(lambda spins: next(calls), count=500)
    assert caught[0].filename == __file__


def test_measure_keeps_no_configurations(point):
    count = 10_000
    tracemalloc.start()
    value, _ = point.measure(lambda spins: spins, count=count)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < count * value.nbytes / 4


def test_the_program_ends_with_its_reader(point, monkeypatch):
    started = []

    class Watched(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            started.append(self)

    monkeypatch.setattr(subprocess, "Popen", Watched)
    for _ in point.configurations(10**9):
        break
    with pytest.raises(ZeroDivisionError):
        point.measure(lambda spins: 1 / 0, count=10**9)
    assert len(started) >= 2
    assert all(process.returncode is not None for process in started)


def test_the_stream_ends_by_itself_when_nobody_reads_it(scan, point):
    command = [PROGRAM, "sample", scan.directory, "--point", point.key, "--count", "1e9", "--out", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            assert b'"origin":"checkpoint"' in process.stdout.readline()
            process.stdout.close()
            assert process.wait(timeout=240) == 0
        finally:
            process.kill()


def test_bad_arguments_get_the_programs_message(point):
    with pytest.raises(hcspins.BadInputError, match="the count = 0 is out of range"):
        next(point.configurations(0))
    with pytest.raises(hcspins.BadInputError, match="replicas go from 0 to 0"):
        point.replica(1)


def test_the_file_of_sample_has_the_layout_of_the_export_and_the_spins_of_the_stream(scan):
    point = scan.point(N=7)
    name = point.key.replace("/", "_")
    sample = ["sample", scan.directory, "--point", name, "--count", 3, "--every", 2]
    assert program(*sample, "--out", "groups.h5").returncode == 0
    assert program(*sample, "--stack", "--out", "stack.h5").returncode == 0
    assert program("export", scan.directory, "--format", "spins", "--out", "export.h5").returncode == 0
    streamed = np.array(list(point.configurations(3, every=2)))

    with h5py.File("groups.h5") as groups, h5py.File("stack.h5") as stack, h5py.File("export.h5") as export:
        sampled, stacked, exported = (file["spins"][name] for file in (groups, stack, export))
        assert dict(exported.attrs).items() <= dict(sampled.attrs).items()
        for table in ("positions", "periods", "bonds"):
            np.testing.assert_array_equal(sampled[table], exported[table])
            np.testing.assert_array_equal(getattr(point, table), exported[table])
        assert set(sampled["replica_2"]) == set(exported["replica_0"])
        assert sampled["replica_2"].attrs["steps"] == exported["replica_0"].attrs["steps"] + 6
        np.testing.assert_array_equal([sampled[f"replica_{index}/vectors"] for index in range(3)], streamed)
        np.testing.assert_array_equal(stacked["replica_0/vectors"], streamed)
        np.testing.assert_array_equal(stacked["replica_0/states"][2], sampled["replica_2/states"])
        np.testing.assert_allclose(np.exp(2j * np.pi * stacked["replica_0/states"][:] / 7), streamed @ [1, 1j], atol=1e-14)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--point", "xy", "--count", 1, "--out", "a.h5"], "has no point 'xy'. Its keys are:\n  xy/inclusion/"),
        (["--point", "xy/inclusion/0.5/8x8", "--count", 10**6, "--out", "a.h5"], "add --stack"),
        (["--point", "xy/inclusion/0.5/8x8", "--count", 1, "--replica", 1, "--out", "a.h5"], "between 0 and 0"),
        (["--point", "xy/inclusion/0.5/8x8", "--count", 1, "--out", "run.db"], "must not be overwritten"),
    ],
)
def test_sample_refuses_bad_input_and_writes_nothing(scan, tmp_path, arguments, message):
    refusal = program("sample", scan.directory, *arguments)
    assert refusal.returncode == 2
    assert message in refusal.stderr
    assert not list(tmp_path.iterdir())
