namespace HardcoreSpins.Analysis.Tests;

/// <summary>Averages over samples of disorder.</summary>
public class DisorderTests
{
    private static readonly Point Diluted = new(Model.XY(0.5).On(Geometry.Square.WithDilution(0.1, 0)), Torus.Square(8));

    [Fact]
    public void The_errors_of_a_diluted_chain_cover_its_exact_values()
    {
        const int Sites = 12;
        const double Present = 0.8;
        var point = new Point(Model.XY(0.4).On(Geometry.Chain.WithOpen(Axes.X).WithDilution(1 - Present, 0)), Torus.Line(Sites));
        var schedule = Schedule.For(point) with { Thermalization = 20, BinSize = 10 };

        var results = Enumerable.Range(0, 250)
            .Select(seed => Simulation.Run(new ChainSpec(seed, point, schedule), bins: 4, replicas: 24)).ToList();

        // Two spins are correlated only if they and all sites between them are present.
        var cosine = Math.Sin(0.4 * Math.PI) / (0.4 * Math.PI);
        var pairs = Enumerable.Range(1, Sites - 1).Sum(r => 2.0 * (Sites - r) * Math.Pow(Present * cosine, r));
        var chi = Present * (1 + pairs / Sites);
        Coverage.AssertHonest(results.Select(result => result.Chi), chi, "chi");
        Coverage.AssertHonest(results.Select(result => result.NeighbourCorrelation), cosine, "neighbour_correlation");
        Assert.InRange(results.Count(result => result.Flags != Warnings.None), 0, 5);
        Assert.All(results, result => Assert.Equal((24, null), (result.Samples, result.XiOverL)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    public void The_errors_are_honest_while_the_samples_have_unequal_bins(double rho)
    {
        var random = new Random(1);

        var results = Enumerable.Range(0, 400)
            .Select(_ => Analyse(Enumerable.Range(0, 40).Select(replica => Sample(random, rho).Take(replica % 4 * 5)))).ToList();

        Coverage.AssertHonest(results.Select(result => result.Chi), 100, "chi");
        Assert.All(results, result => Assert.Equal((30, 300), (result.Samples, result.Bins)));
        Assert.InRange(results.Count(result => (result.Flags & (Warnings.Drift | Warnings.ReplicasDisagree)) != 0), 0, 2);
    }

    [Fact]
    public void The_slots_are_averaged_before_the_ratios_are_formed_and_every_sample_weighs_alike()
    {
        var accumulator = new PointAccumulator(Diluted, Synthetic.Schedule, replicas: 2);
        accumulator.Add(0, new Bin(0, [10, 100, 1, 10, 120, 5, 0.5, 1]));
        for (var index = 0; index < 9; index++)
            accumulator.Add(1, new Bin(index, [30, 900, 7, 30, 1000, 5, 0.5, 1]));

        var result = accumulator.Result;

        Assert.Equal(new Estimate(20, 10), result.Chi);
        Assert.Equal(1 - 560.0 / (3 * 20 * 20), result.Binder.Value.Value, 1e-12);
        Assert.Equal(Math.Sqrt(20.0 / 4 - 1) / (16 * Math.Sin(Math.PI / 8)), result.XiOverL.Value.Value, 1e-12);
    }

    [Theory]
    [InlineData(1, false, "few_samples")]
    [InlineData(15, true, "few_samples")]
    [InlineData(16, true, "")]
    [InlineData(500, true, "")]
    public void Few_samples_are_flagged_and_one_has_no_error(int samples, bool hasError, string flags)
    {
        var random = new Random(2);

        var result = Analyse(Enumerable.Range(0, samples).Select(_ => Sample(random, rho: 0).Take(64)));

        Assert.Equal((hasError, flags), (result.Chi.Value.Error is not null, string.Join(' ', result.FlagNames)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void A_transient_far_below_the_scatter_of_the_samples_is_still_seen(int samples)
    {
        var random = new Random(3);
        var height = 8 / Math.Sqrt(samples);

        var result = Analyse(Enumerable.Range(0, samples).Select(_ =>
            Sample(random, rho: 0, scatter: 20).Take(128).Select((x, bin) => x + height * Math.Exp(-bin / 6.0))));

        Assert.True(result.Flags.HasFlag(Warnings.Drift));
    }

    [Theory]
    [InlineData(0.6, false)]
    [InlineData(0.999, true)]
    public void Tau_and_convergence_are_those_of_the_chains_and_not_of_their_scatter(double rho, bool isUnconverged)
    {
        var random = new Random(4);

        var result = Analyse(Enumerable.Range(0, 200).Select(_ => Sample(random, rho).Take(512)));

        Assert.Equal(isUnconverged, result.Flags.HasFlag(Warnings.Unconverged));
        if (!isUnconverged)
            Assert.Equal((1 + rho) / (2 * (1 - rho)), result.TauChi.Value, 0.2);
    }

    [Theory]
    [InlineData(0, 0.03, false)]
    [InlineData(0.5, 0.01, true)]
    public void A_target_stops_the_bins_when_it_is_met_or_the_scatter_puts_it_out_of_reach(
        double scatter, double target, bool isMissed)
    {
        const int Samples = 32;
        var random = new Random(5);
        var accumulator = new PointAccumulator(
            Diluted, Synthetic.Schedule, bins: 1000, Samples, [new TargetError(Observables.Chi, target, IsRelative: false)]);

        for (var replica = 0; replica < Samples; replica++)
        {
            foreach (var bin in Synthetic.Bins(Sample(random, rho: 0, scatter).Take(1000), random).Select(WithBonds))
                accumulator.Add(replica, bin);
        }

        // The noise of 35 bins is 0.03, and that of 36 a tenth of the variance with a scatter of 0.5.
        Assert.InRange(accumulator.BinsWanted, 16, 80);
        Assert.Equal((true, isMissed), (accumulator.IsComplete, accumulator.Result.Flags.HasFlag(Warnings.TargetMissed)));
    }

    [Fact]
    public void The_tables_name_the_dilution_after_their_older_columns()
    {
        var results = SweepResults.From([Analyse([[0, 1], [2, 3]])]);

        var tables = ResultTables.Of(results).ToDictionary(table => table.Name, Synthetic.Csv);

        Assert.Contains(",largest_hull,largest_hull_err,site_dilution,bond_dilution,samples", tables["results"]);
        Assert.Contains(",0.1,0,2", tables["results"]);
        Assert.All(["exponents", "fits", "transitions"], name => Assert.EndsWith(",0.1,0\n", tables[name]));
    }

    /// <summary>A chain of variance 1 about a mean of its own.</summary>
    private static IEnumerable<double> Sample(Random random, double rho, double scatter = 3)
    {
        var mean = scatter * random.Gaussian();
        return Synthetic.Autoregressive(random, rho).Select(x => mean + x);
    }

    /// <summary>The last slot of a diluted lattice says that the sample has bonds.</summary>
    private static Bin WithBonds(Bin bin) => new(bin.Index, [.. bin.Means, 1]);

    private static PointResult Analyse(IEnumerable<IEnumerable<double>> samples)
    {
        var all = samples.ToList();
        var accumulator = new PointAccumulator(Diluted, Synthetic.Schedule, replicas: all.Count);
        foreach (var (replica, series) in all.Index())
        {
            foreach (var bin in Synthetic.Bins(series).Select(WithBonds))
                accumulator.Add(replica, bin);
        }
        return accumulator.Result;
    }
}
