import numpy as np
import pandas as pd
import pytest

import hcspins
from hcspins._statistics import Blocks, analyse

STANDARD = ["chi", "binder", "xi_over_L", "cluster_size", "neighbour_correlation"]


def row_of(results, point):
    chosen = results
    for name in ("lattice", "components", "sense", "delta_over_pi", "L", "W"):
        chosen = chosen[chosen[name] == point.parameters[name]]
    assert len(chosen) == 1
    return chosen.iloc[0]


def assert_estimates_are_the_programs(run):
    results = run.results
    for point in run.points:
        row = row_of(results, point)
        value, error = point.estimate(lambda mean: mean[STANDARD])
        np.testing.assert_allclose(value, row[STANDARD].to_numpy(float), rtol=1e-12, err_msg=point.key)
        np.testing.assert_allclose(error, row[[f"{name}_err" for name in STANDARD]].to_numpy(float), rtol=1e-8, err_msg=point.key)


def test_estimate_gives_the_programs_values_and_errors(scan):
    assert_estimates_are_the_programs(scan)


def test_that_comparison_includes_a_series_that_needs_bunching(scan):
    point = scan.point(delta_over_pi=0.62)
    assert point.estimate("chi").error > 1.5 * point.bins.chi.sem()


def test_an_array_gets_the_errors_of_the_programs_curve(scan, point):
    curve = scan.correlation.query("L == 8 and r > 0")
    value, error = point.estimate(lambda mean: mean.filter(like="correlation_r").to_numpy())
    np.testing.assert_allclose(value, curve["G"], rtol=1e-12)
    np.testing.assert_allclose(error, curve["G_err"], rtol=1e-8)


def test_bins_have_telling_names_and_are_those_behind_the_results(scan, point):
    assert list(point.bins.filter(like="correlation_r")) == [f"correlation_r{r}" for r in range(1, 5)]

    stopped_early = scan.point(delta_over_pi=0.3)
    bins = stopped_early.bins
    row = row_of(scan.results, stopped_early)
    assert len(bins) == row["bins"] < 2 * 700
    assert bins.chi.mean() == pytest.approx(row["chi"], rel=1e-12)
    assert bins.groupby("replica")["bin"].max().tolist() == [len(bins) // 2 - 1] * 2
    pd.testing.assert_frame_equal(stopped_early.replica(1).bins, bins[bins.replica == 1].reset_index(drop=True))


def test_an_observable_that_is_undefined_or_constant(point):
    value, error = point.estimate(lambda mean: [np.sqrt(-mean.chi), 2.5])
    np.testing.assert_array_equal([value, error], [[np.nan, 2.5], [np.nan, 0]])


@pytest.mark.parametrize(
    ("observable", "message"),
    [("chii", "has no 'chii'. It has chi, "), (lambda mean: 1j * mean.chi, "complex"), (lambda mean: None, "not NoneType")],
)
def test_a_bad_observable_is_refused(point, observable, message):
    with pytest.raises(hcspins.BadInputError, match=message):
        point.estimate(observable)


def test_errors_of_a_streamed_correlated_series_cover_the_truth():
    # Each element is an AR(1) series of its own, with mean 0 and a correlation time of about 10.
    random = np.random.default_rng(1)
    count = 5000
    entry = random.normal(size=2000)
    blocks = Blocks(count, replicas=1)
    for _ in range(count):
        entry = 0.9 * entry + np.sqrt(1 - 0.9**2) * random.normal(size=entry.shape)
        blocks.add(entry)

    value, error, _ = analyse([blocks], lambda mean: mean)

    standard_error_of_share = np.sqrt(0.68 * 0.32 / len(entry))
    assert abs(np.mean(np.abs(value) < error) - 0.683) < 3 * standard_error_of_share


def test_an_estimate_of_the_entropy_warns_of_what_its_error_lacks(tmp_path, recwarn):
    sweep = {"sizes": [2], "models": [{"N": 3, "p-prime": 2}], "measure": ["entropy"], "thermalization": 10, "bins": 8}
    point = hcspins.run(sweep, out=tmp_path / "run", progress=False).points[0]
    recwarn.clear()
    point.estimate("chi")
    assert not recwarn
    with pytest.warns(hcspins.HcspinsWarning, match="only the entropy's noise"):
        point.estimate(lambda mean: 2 * mean.entropy)


def test_an_argument_of_the_wrong_kind_is_explained(point):
    with pytest.raises(hcspins.BadInputError, match="use estimate"):
        point.measure("chi")
    with pytest.raises(hcspins.BadInputError, match="takes a list"):
        hcspins.run({}, options="--quiet")
