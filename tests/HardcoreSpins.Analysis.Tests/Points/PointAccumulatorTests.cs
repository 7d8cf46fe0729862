using CsCheck;

namespace HardcoreSpins.Analysis.Tests;

public class PointAccumulatorTests
{
    private static readonly TargetError[] Targets = [new(Observables.Chi, 0.06, false), new(Observables.XiOverL, 0.01, true)];

    [Fact]
    public void No_bins_give_no_estimates_and_one_bin_gives_values_without_errors()
    {
        Assert.Equal(
            "xy,inclusion,,,0.5,8,8,0" + new string(',', 31) + "square,2,64" + new string(',', 19) + "0,0",
            Synthetic.Row(Synthetic.Analyse([[]])).Replace("few_bins", "").TrimEnd(','));
        var one = Synthetic.Analyse(Synthetic.Bins([1.0]));
        Assert.Equal(new Estimate(101, null), one.Chi);
        Assert.Null(one.TauChi);
    }

    [Fact]
    public void Two_bins_give_half_their_distance_as_the_error() =>
        Assert.Equal(new Estimate(102, 1), Synthetic.Analyse(Synthetic.Bins([1.0, 3.0])).Chi);

    [Fact]
    public void A_constant_series_has_its_exact_value_and_no_error_and_is_unconverged()
    {
        var result = Synthetic.Analyse(Synthetic.Bins(Enumerable.Repeat(0.1, 1237)), Synthetic.Bins(Enumerable.Repeat(0.1, 77)));
        Assert.Equal(new Estimate(100.1, 0), result.Chi);
        Assert.All(result.Estimates.Values, estimate => Assert.Equal(0, estimate.Error));
        Assert.Equal((null, Warnings.Unconverged), (result.TauChi, result.Flags));
    }

    [Fact]
    public void A_tiny_spread_on_a_huge_mean_keeps_its_digits()
    {
        double[] series = [.. Synthetic.Autoregressive(new Random(1), 0).Take(777)];
        var plain = Synthetic.Analyse(Synthetic.Bins(series)).Chi!.Value;
        var shifted = Synthetic.Analyse(Synthetic.Bins(series.Select(x => x + 1e9))).Chi!.Value;
        Assert.Equal(plain.Value, shifted.Value - 1e9, 1e-6);
        Assert.Equal(1, shifted.Error!.Value / plain.Error!.Value, 1e-3);
    }

    [Fact]
    public void The_binder_cumulant_keeps_its_ninth_digit_at_a_small_angle()
    {
        var result = Simulate(new Point(Model.XY(0.05), Torus.Square(16)), bins: 200);
        var row = Reference.Read("monte-carlo")[0].GetProperty("binder");
        var (binder, error) = result.Binder!.Value;
        Assert.InRange(error!.Value, 1e-9, 2e-8);
        Assert.Equal(row[0].GetDouble(), binder, 4 * double.Hypot(error.Value, row[1].GetDouble()));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void A_correlation_that_the_constraint_fixes_is_within_its_error_and_raises_no_flag(int n)
    {
        var result = Simulate(new Point(Model.Clock(n, 2), Torus.Square(6)), bins: 200);
        var (value, error) = result.NeighbourCorrelation!.Value;
        Assert.Equal(Math.Cos(Math.PI / n), value, error!.Value);
        Assert.InRange(error.Value, 0, 1e-11);
        Assert.Equal(Warnings.None, result.Flags);
    }

    [Fact]
    public void A_frozen_model_has_no_correlation_length()
    {
        var result = Simulate(new Point(Model.Clock(5, 1), Torus.Square(6)), bins: 40);
        Assert.Equal(36, result.Chi!.Value.Value, 1e-4);
        Assert.Equal((null, Warnings.XiUndefined), (result.XiOverL, result.Flags));
    }

    [Fact]
    public void Chi_below_F_leaves_the_correlation_length_empty_and_flagged()
    {
        var series = Synthetic.Autoregressive(new Random(1), 0).Take(100).Select(x => x / 100 - 96.1);
        var result = Synthetic.Analyse(Synthetic.Bins(series));
        Assert.Null(result.XiOverL);
        Assert.Equal(["xi_undefined"], result.FlagNames);
        Assert.DoesNotContain("NaN", Synthetic.Row(result));
    }

    [Fact]
    public void A_rectangle_measures_its_correlation_length_along_its_length()
    {
        var point = new Point(Model.XY(0.5), new Torus(4, 32));
        var accumulator = new PointAccumulator(point, Schedule.For(point));
        accumulator.Add(0, Synthetic.Bins([0.0]).First());
        Assert.Equal(Math.Sqrt(24) / (64 * Math.Sin(Math.PI / 32)), accumulator.Result.XiOverL!.Value.Value, 1e-14);
    }

    [Fact]
    public void The_result_depends_neither_on_the_order_of_arrival_nor_on_earlier_questions() =>
        Gen.Select(Gen.Int, Gen.Int[1, 5], Gen.Int[1, 700], Gen.Bool).Sample((seed, replicas, bins, hasTargets) =>
        {
            var random = new Random(seed);
            Bin[][] chains = [.. Enumerable.Range(0, replicas).Select(_ => Chain(random, bins))];
            PointAccumulator New() => new(Synthetic.Point, Synthetic.Schedule, bins, replicas, hasTargets ? Targets : null);
            var (orderly, shuffled) = (New(), New());
            int[] turns = [.. Enumerable.Range(0, replicas).SelectMany(replica => Enumerable.Repeat(replica, bins))];
            foreach (var replica in turns)
                orderly.Add(replica, chains[replica][orderly.NextBin(replica)]);

            random.Shuffle(turns);
            foreach (var replica in turns)
            {
                var next = shuffled.NextBin(replica);
                shuffled.Add(replica, chains[replica][next]);
                Assert.False(shuffled.Add(replica, chains[replica][random.Next(next + 1)]));
                if (random.Next(50) == 0)
                    Assert.NotNull(shuffled.Result);
            }

            Assert.True(orderly.IsComplete && shuffled.IsComplete);
            Assert.Equal(Synthetic.Row(orderly.Result), Synthetic.Row(shuffled.Result));
        }, seed: "0000000000001", iter: 100, threads: 1);

    [Fact]
    public void A_stopped_point_has_the_result_of_a_run_of_that_length_whatever_its_ceiling()
    {
        Bin[][] chains = [Chain(new Random(1), 5000), Chain(new Random(2), 5000)];
        var (stopped, higher) = (Fed(1000, Targets), Fed(5000, Targets));
        Assert.InRange(stopped.BinsWanted, 64, 999);
        Assert.Equal(stopped.BinsWanted, higher.BinsWanted);
        Assert.Equal(Synthetic.Row(Fed(stopped.BinsWanted, []).Result), Synthetic.Row(higher.Result));
        Assert.Equal(["target_missed"], Fed(40, Targets).Result.FlagNames);
        Assert.Empty(Fed(20, [new(Observables.Chi, 1, IsRelative: false)]).Result.FlagNames);

        PointAccumulator Fed(int ceiling, TargetError[] targets)
        {
            var accumulator = new PointAccumulator(Synthetic.Point, Synthetic.Schedule, ceiling, 2, targets);
            foreach (var (replica, chain) in chains.Index())
                Array.ForEach(chain, bin => accumulator.Add(replica, bin));
            return accumulator;
        }
    }

    [Fact]
    public void A_million_bins_allocate_no_more_than_a_thousand()
    {
        PointAccumulator accumulator = null;
        var bins = Chain(new Random(1), 1000);
        Bin[] later = [.. Enumerable.Range(1000, 1_000_000).Select(index => bins[index % 1000] with { Index = index })];

        void Add(Bin[] more)
        {
            foreach (var bin in more)
                accumulator.Add(0, bin);
        }

        Allocation.AssertAtMost(20_000, () =>
        {
            accumulator = new PointAccumulator(Synthetic.Point, Synthetic.Schedule);
            Add(bins);
            return () => Add(later);
        });
        Assert.InRange(accumulator.Result.Bunchings[Observables.Chi].Levels[0].Bunches, 128, 256);
        Assert.Equal(bins.Average(bin => bin.Means[BinLayout.Chi]), accumulator.Result.Chi!.Value.Value, 1e-11);
    }

    [Fact]
    public void A_gap_in_the_bins_and_a_target_for_what_is_not_measured_are_refused()
    {
        var accumulator = new PointAccumulator(Synthetic.Point, Synthetic.Schedule);
        Assert.Throws<ArgumentException>(() => accumulator.Add(0, Chain(new Random(1), 2)[1]));
        Assert.Throws<ModelException>(
            () => new PointAccumulator(Synthetic.Point, Synthetic.Schedule, targets: [new("chi_bond", 1, false)]));
    }

    private static Bin[] Chain(Random random, int bins) =>
        [.. Synthetic.Bins(Synthetic.Autoregressive(random, 0.3).Take(bins), random)];

    private static PointResult Simulate(Point point, int bins) =>
        Simulation.Run(new ChainSpec(1, point, Schedule.For(point) with { Thermalization = 500, BinSize = 100 }), bins);
}
