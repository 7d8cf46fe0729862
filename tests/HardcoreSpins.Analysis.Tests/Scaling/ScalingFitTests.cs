namespace HardcoreSpins.Analysis.Tests;

public class ScalingFitTests
{
    private static readonly int[] Sizes = [6, 8, 12, 16, 24, 32, 48];
    private static readonly ScalingWorld Plain = new(0.8007, Nu: 0.672, Eta: 0.038);

    private readonly Random _random = new(1);

    // The second world has exponents that no real model has, so a fit that leant on known values would miss them.
    [Theory]
    [InlineData(0.8007, 0.672, 0.038, 2, 1, 0.005)]
    [InlineData(0.69, 0.85, 0.15, 3, -2, 0.01)]
    public void Angles_in_the_scaling_window_give_the_transition_and_its_exponents_within_their_errors(
        double critical, double nu, double eta, int components, double correction, double precision)
    {
        var world = new ScalingWorld(critical, nu, eta, components) { Correction = correction };
        SweepResults[] sweeps = [.. Enumerable.Range(0, 60).Select(_ => SweepResults.From(world.Window(_random, 1e-3, Sizes)))];

        Assert.All(sweeps, sweep => Assert.Equal(TransitionKind.Continuous, sweep.Transitions.Single().Kind));
        AssertFinds(SweepFits.DeltaCScaling, critical, 2e-5);
        AssertFinds(SweepFits.Nu, nu, precision);
        AssertFinds(SweepFits.Eta, eta, 0.005);
        Assert.Equal(1, sweeps.Average(sweep => sweep[SweepFits.Nu].Chi2PerDof!.Value), 3.5 * Math.Sqrt(2.0 / 65 / 60));

        void AssertFinds(string name, double exact, double most)
        {
            Coverage.AssertHonest(sweeps.Select(sweep => sweep[name].Estimate), exact, name);
            Assert.InRange(sweeps.Select(sweep => sweep[name].WithTotalError!.Value.Error!.Value).Order().ElementAt(30), 0, most);
        }
    }

    [Theory]
    [InlineData(0.005)]
    [InlineData(0.02)]
    public void A_wide_scan_with_common_angles_finds_its_own_window_and_errors_that_cover(double step)
    {
        Transition[] found = [.. Enumerable.Range(0, 25).Select(_ => Scan(0.703, 0.903, step))];

        Assert.All(found, one => Assert.Equal(TransitionKind.Continuous, one.Kind));
        Assert.InRange(found.Count(one => one.DeltaOverPi is (var delta, { } error)
            && Math.Abs(delta - Plain.Critical) <= double.Hypot(error, one.SystematicError!.Value)), 17, 25);
        Assert.InRange(found.Count(one => Math.Abs(one.Nu!.Value.Value - Plain.Nu) <= one.Nu.Value.Error), 17, 25);
        Assert.All(found, one => Assert.Equal(Plain.Critical, one.DeltaOverPi!.Value.Value, step / 4));
    }

    [Fact]
    public void A_scan_too_coarse_to_fit_gives_a_bracket_and_says_where_to_look()
    {
        var found = Scan(0.72, 0.92, 0.05);

        Assert.Equal((TransitionKind.Unknown, null), (found.Kind, found.Nu));
        Assert.Contains("anywhere from 0.77pi to 0.82pi", found.Note);
        Assert.Contains("needs more angles close to 0.", found.Note);
    }

    [Theory]
    [InlineData(0.7, 0.78, "ordered at every")]
    [InlineData(0.82, 0.9, "paramagnetic at every")]
    public void Angles_on_one_side_exclude_a_transition(double from, double to, string note)
    {
        var found = Scan(from, to, 0.02);

        Assert.Equal(("none", null), (found.KindName, found.DeltaOverPi));
        Assert.StartsWith(note, found.Note);
    }

    [Fact]
    public void The_transition_gives_its_phase_to_an_angle_with_one_size()
    {
        var results = SweepResults.From(Plain.Window(_random, 1e-3, Sizes));

        Assert.All(results.Models, result =>
            Assert.Equal(result.Model.DeltaOverPi < Plain.Critical ? Phase.Ordered : Phase.Paramagnetic, result.Phase));
    }

    [Fact]
    public void A_size_that_does_not_scale_is_dropped_and_the_users_smallest_size_holds()
    {
        var points = Plain.Window(_random, 1e-3, Sizes[1..]);
        PointResult[] spoilt = [.. points, .. (Plain with { Nu = 0.3, Critical = 0.804 }).Window(_random, 1e-3, [7])];

        Assert.Contains("L from 8 to 48", SweepResults.From(spoilt)[SweepFits.Nu].Note);
        Assert.Contains("L from 16 to 48", SweepResults.From(points, new FitSettings { MinSize = 16 })[SweepFits.Nu].Note);
    }

    [Fact]
    public void Curves_that_steepen_as_the_volume_are_not_called_continuous()
    {
        var results = SweepResults.From((Plain with { Nu = 1.0 / 3 }).Window(_random, 1e-3, Sizes[..5]));

        Assert.Equal(TransitionKind.Unknown, results.Transitions.Single().Kind);
        Assert.Contains("first-order", results[SweepFits.Nu].Note);
    }

    [Fact]
    public void The_estimate_inherits_flags_and_ignores_points_that_are_not_ergodic()
    {
        var points = Plain.Window(_random, 1e-3, Sizes);
        var stuck = (Plain with { Critical = 0.801 }).Window(_random, 1e-3, [64])
            .Select(point => point with { Flags = Warnings.NotErgodic });
        var clean = SweepResults.From(points).Transitions.Single();
        points[10] = points[10] with { Flags = Warnings.Drift };

        var flagged = SweepResults.From([.. points, .. stuck]).Transitions.Single();

        Assert.Equal(clean with { Flags = Warnings.Drift }, flagged);
        Assert.StartsWith("flags: drift;", flagged.Note);
    }

    // A live run is refitted from its first bins on, whatever points happen to have any.
    [Fact]
    public void Sparse_and_noisy_data_give_no_estimate_or_one_that_is_not_far_off()
    {
        var pulls = (
            from trial in Enumerable.Range(0, 150)
            let share = 0.15 + 0.6 * _random.NextDouble()
            let points = Plain.Window(_random, Math.Pow(10, -3 + 2 * _random.NextDouble()), Sizes[.._random.Next(2, 6)])
            let found = SweepResults.From(points.Where((_, i) => i == 0 || _random.NextDouble() < share)).Transitions.Single()
            where found.Kind == TransitionKind.Continuous
            let angle = found.DeltaOverPi!.Value
            select Math.Max(
                Math.Abs(angle.Value - Plain.Critical) / double.Hypot(angle.Error!.Value, found.SystematicError!.Value),
                Math.Abs(found.Nu!.Value.Value - Plain.Nu) / found.Nu.Value.Error!.Value)).ToArray();

        Assert.InRange(pulls.Length, 30, 149);
        Assert.InRange(pulls.Max(), 0, 4);
    }

    [Fact]
    public void A_point_knows_how_its_chi_and_xi_are_correlated()
    {
        // χ has a relative noise of 0.01 and F an independent one of 0.025.
        var result = Synthetic.Analyse(Synthetic.Bins(Synthetic.Autoregressive(_random, 0).Take(256), _random));

        Assert.Equal(0.01 / double.Hypot(0.01, 0.025), result.CorrelationsWithXi[Observables.Chi], 3.5 / Math.Sqrt(256));
        Assert.Equal(0, result.CorrelationsWithXi[Observables.Binder], 3.5 / Math.Sqrt(256));
    }

    private Transition Scan(double from, double to, double step)
    {
        var angles = Enumerable.Range(0, (int)Math.Round((to - from) / step) + 1).Select(i => from + i * step);
        return SweepResults.From(Plain.Scan(_random, 5e-3, Sizes[..4], angles)).Transitions.Single();
    }
}
