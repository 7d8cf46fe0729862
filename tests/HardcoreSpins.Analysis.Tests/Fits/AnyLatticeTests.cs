namespace HardcoreSpins.Analysis.Tests;

/// <summary>What may be concluded on lattices without the symmetry, the faces or the waves of the usual ones.</summary>
public class AnyLatticeTests
{
    private static readonly Dictionary<string, Geometry> Lattices = new()
    {
        ["oblong"] = Geometry.OfCell("oblong", [new(2, 0), new(0, 1)], [new(0, 0), new(0.5, 0)], shells: 1),
        ["stripes"] = Geometry.OfCell("stripes", [new(1, 0), new(0, 1)], [new(0, 0)], [new(0, new(0, 1, 0))]),
        ["crossed"] = Geometry.Square.WithShells(2),
        ["holed"] = Geometry.Square.WithDilution(0.2, 0),
        ["box"] = Geometry.Cubic.WithOpen(Axes.X | Axes.Y | Axes.Z),
        ["rod"] = Geometry.Cubic.WithOpen(Axes.X | Axes.Y),
        ["chain"] = Geometry.Chain,
        ["rings"] = Geometry.RandomRegular(2),
        ["random"] = Geometry.RandomRegular(3),
    };

    [Theory]
    // On a torus of another shape, a ξ/L that would be paramagnetic or ordered on the usual one says nothing.
    [InlineData("oblong", 1.8, 0.3, 0.3, Phase.Critical)]
    [InlineData("oblong", 1.7, 0.9, 0.9, Phase.Unknown)]
    [InlineData("oblong", 1.2, 0.9, 0.8, Phase.Paramagnetic)]
    [InlineData("rod", 1.96, 0.3, 0.3, Phase.Unknown)]
    [InlineData("box", 2.8, 0, 0, Phase.Ordered)]
    [InlineData("box", 0.4, 0, 0, Phase.Paramagnetic)]
    // Without faces, a soft model may have no vortices to unbind.
    [InlineData("crossed", 1.7, 0.68, 0.68, Phase.Unknown)]
    [InlineData("crossed", 1.5, 0.68, 0.6, Phase.Paramagnetic)]
    [InlineData("holed", 1.8, 0.8, 0.8, Phase.Critical)]
    [InlineData("stripes", 1.9, 2, 2, Phase.Unknown)]
    // However long ξ is, it is finite in one dimension.
    [InlineData("chain", 0.99, 3, 2.2, Phase.Paramagnetic)]
    [InlineData("rings", 0.99, 0, 0, Phase.Paramagnetic)]
    [InlineData("random", 0.95, 0, 0, Phase.Ordered)]
    [InlineData("random", 0.5, 0, 0, Phase.Unknown)]
    [InlineData("random", 0.1, 0, 0, Phase.Paramagnetic)]
    public void The_phase_uses_only_what_holds_on_that_lattice(
        string lattice, double power, double xi, double nextXi, Phase phase)
    {
        var model = Model.XY(0.55).On(Lattices[lattice]);

        var result = SweepResults.From([At(model, 32, power, xi), At(model, 64, power, nextXi)]).Models.Single();

        Assert.Equal(phase, result.Phase);
    }

    [Theory]
    [InlineData(3, 2, Phase.Ordered)]
    [InlineData(4, 3, Phase.Paramagnetic)]
    public void Three_colours_order_on_the_dice_lattice_and_four_do_not(int n, int pPrime, Phase phase)
    {
        var model = Model.Clock(n, pPrime, Sense.Exclusion).On(Geometry.Dice);

        var points = new[] { 8, 16 }.Select(size => Simulation.Run(model, Torus.Square(size), Measure.None, steps: 3000));

        Assert.Equal(phase, SweepResults.From(points).Models.Single().Phase);
    }

    [Fact]
    public void Another_shape_gets_its_transition_from_eta_and_none_from_a_universal_value()
    {
        var points =
            from size in new[] { 16, 32 }
            from angle in new[] { 0.55, 0.56, 0.57, 0.58 }
            let eta = 0.5 / (2 - 10 * (angle - 0.563))
            select At(Model.XY(angle).On(Lattices["oblong"]), size, 2 - eta, xi: 0.75 - 5 * (angle - 0.575));

        var results = SweepResults.From(points);

        var found = results.Transitions.Single();
        Assert.Equal(("kt", "crossing of eta"), (found.KindName, found.Method));
        Assert.Equal(0.563, found.DeltaOverPi.Value.Value, 1e-9);
        Assert.Equal(1 / (10 * Math.Log(16) * Math.Sqrt(3)), found.SystematicError.Value, 1e-9);
        Assert.StartsWith("biased high", found.Note);
        Assert.All(
            [SweepFits.DeltaCXi, SweepFits.DeltaCBinder, SweepFits.DeltaCFlow, SweepFits.DeltaC],
            name => Assert.Null(results[name].Estimate));
    }

    [Theory]
    [InlineData("chain", "none", "one dimension")]
    [InlineData("stripes", "", "falls into pieces")]
    public void A_system_without_a_transition_to_fit_says_why(string lattice, string kind, string reason)
    {
        var row = SweepResults.From([At(Model.XY(0.3).On(Lattices[lattice]), 32, 1, 1)]).Transitions.Single();

        Assert.Equal(kind, row.KindName);
        Assert.Contains(reason, row.Note);
    }

    [Fact]
    public void One_graph_has_no_phase_no_exponent_and_no_correlation_length()
    {
        var star = Geometry.OfGraph("star", 40, [.. Enumerable.Range(1, 39).Select(leaf => (0, leaf))]);

        var point = Simulation.Run(Model.XY(0.3).On(star), star.FixedSize, Measure.None, steps: 1000);

        var model = SweepResults.From([point]).Models.Single();
        Assert.Equal((null, Warnings.None, Phase.Unknown), (point.XiOverL, point.Flags, model.Phase));
        Assert.Contains("a graph has no length", model.Note);
    }

    [Fact]
    public void A_search_on_random_graphs_adds_samples_and_finds_a_mean_field_transition()
    {
        const double Critical = 0.6217;
        var system = new SpinSystem(Lattices["random"], 2);
        var goal = new SearchGoal(system, Sense.Inclusion, 0.5, 0.75, Error: 3e-4, Sizes: [256, 1024, 4096, 16384])
        {
            Thermalization = 400,
        };

        var (trail, results) = Run(goal, (point, bins, random) => MeanField(point, Critical, 0.1 / Math.Sqrt(bins), random));

        var row = results.Transitions.Single();
        Assert.Equal((SearchOutcome.Found, "continuous", null), (trail.Ending.Outcome, row.KindName, row.Eta));
        Simulation.AssertAgrees(Critical, row.DeltaOverPi, precision: 3e-4);
        Simulation.AssertAgrees(2, row.Nu, precision: 0.5);
        Simulation.AssertAgrees(1 - Math.PI / 6, results[SweepFits.CriticalBinder].Estimate, precision: 0.02);
        Assert.All(trail.Asked.Values, effort => Assert.Equal(4, effort.Bins));
        Assert.Contains(trail.Asked.Values, effort => effort.Replicas > 32);
        Assert.Equal(16384, results.Points.Max(point => point.Point.Size.Length));
    }

    [Theory]
    [InlineData(0.4, 0.8, 0.03, "met its error")]
    [InlineData(0.4, 0.8, 0.001, "add sizes above 64")]
    [InlineData(0.4, 0.51, 0.001, "still bound")]
    [InlineData(0.4, 0.55, 0.001, "or beyond it; raise 'to'")]
    [InlineData(0.58, 0.8, 0.001, "or before it; lower 'from'")]
    [InlineData(0.7, 0.8, 0.001, "already paramagnetic")]
    public void A_search_without_a_helicity_modulus_ends_at_what_its_sizes_allow(
        double from, double to, double error, string note)
    {
        const double Root = 0.563;
        var goal = new SearchGoal(new(Lattices["oblong"], 2), Sense.Inclusion, from, to, error, Sizes: [16, 32, 64]);

        var (trail, results) = Run(goal, (point, bins, random) =>
        {
            var eta = 0.5 / Math.Max(0.25, 2 - 10 * (point.Model.DeltaOverPi - Root));
            var noise = 0.03 / Math.Sqrt(bins);
            var chi = Math.Pow(point.Size.Length, 2 - eta);
            return Synthetic.Result(
                point.Model, point.Size.Length, (Observables.Chi, chi * (1 + noise * random.Gaussian()), chi * noise));
        });

        var row = results.Transitions.Single();
        Assert.Contains(note, row.Note);
        Assert.InRange(trail.Rounds.Count, 1, 8);
        if (from < Root && Root < to)
            Simulation.AssertAgrees(Root, row.DeltaOverPi, precision: 0.01);
    }

    /// <param name="xi">0 for none.</param>
    private static PointResult At(Model model, int size, double power, double xi)
    {
        var chi = Math.Pow(size, power);
        return xi == 0
            ? Synthetic.Result(model, size, (Observables.Chi, chi, chi / 1000))
            : Synthetic.Result(model, size, (Observables.Chi, chi, chi / 1000), (Observables.XiOverL, xi, 0.001));
    }

    /// <summary>With the weight exp(−a·s − s²) for s = |M|²/N^(3/2).</summary>
    private static PointResult MeanField(Point point, double critical, double error, Random random)
    {
        var root = Math.Sqrt(point.Sites);
        var a = 3 * (point.Model.DeltaOverPi - critical) * root;
        var peak = Math.Max(0, -a / 2);
        var step = (peak + 6) / Math.Max(1, a / 3) / 2000;
        double Moment(int power) => Enumerable.Range(0, 2000).Select(i => (i + 0.5) * step)
            .Sum(s => Math.Pow(s, power) * Math.Exp(-a * (s - peak) - s * s + peak * peak));
        var mean = Moment(1) / Moment(0);
        var binder = 1 - Moment(2) / Moment(0) / (3 * mean * mean);
        return Synthetic.Result(
            point.Model, point.Sites, (Observables.Chi, root * mean * (1 + error * random.Gaussian()), root * mean * error),
            (Observables.Binder, binder + error / 3 * random.Gaussian(), error / 3));
    }

    private static (SearchTrail Trail, SweepResults Results) Run(SearchGoal goal, Func<Point, long, Random, PointResult> world)
    {
        var random = new Random(1);
        Dictionary<Point, PointResult> results = [];
        var trail = Search.First(goal);
        while (trail.Ending is null)
        {
            foreach (var point in trail.Rounds[^1].Points)
                results[point] = world(point, trail.Asked[point].Total, random);
            trail = Search.Next(trail, results);
        }
        return (trail, SweepResults.From(results.Values, new FitSettings(), [trail]));
    }
}
