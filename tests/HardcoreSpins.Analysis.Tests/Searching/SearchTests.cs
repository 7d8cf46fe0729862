using System.Security.Cryptography;
using System.Text;
using HardcoreSpins.Analysis.Tests.Helicity;

namespace HardcoreSpins.Analysis.Tests;

/// <summary>Searches in made-up worlds, whose transitions are known and are not those of the real lattices.</summary>
public class SearchTests
{
    private static readonly ScalingWorld World = new(Critical: 0.7317, Nu: 0.7, Eta: 0.04);

    private static readonly SearchGoal Cubic =
        new(new(Geometry.Cubic, 2), Sense.Inclusion, From: 0.6, To: 0.85, Error: 1e-4, Sizes: [6, 8, 12, 16, 24]);

    private static readonly SearchGoal Square =
        new(SpinSystem.SquareXY, Sense.Inclusion, From: 0.53, To: 0.59, Error: 2e-5, Sizes: [16, 32, 64]);

    [Fact]
    public void Choosing_and_stopping_by_the_data_add_no_bias()
    {
        var goal = Cubic with { Error = 3e-4, Sizes = [6, 8, 12, 16] };

        var found = Enumerable.Range(0, 30).Select(seed => Run(goal, seed).Row).ToList();

        Assert.All(found, row => Assert.InRange(row.DeltaOverPi.Value.Widened(row.SystematicError).Error.Value, 0, 3e-4));
        Coverage.AssertHonest(found.Select(row => row.DeltaOverPi), World.Critical, "the statistical error of a search");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_headline_is_the_estimate_that_met_the_target(bool isCubic)
    {
        var (goal, exact) = isCubic ? (Cubic, World.Critical) : (Square, HelicityFitTests.Critical);

        var (trail, row) = Run(goal);

        var (value, error) = row.DeltaOverPi.Value.Widened(row.SystematicError);
        Assert.Equal((SearchOutcome.Found, isCubic ? "continuous" : "kt", ""), (trail.Ending.Outcome, row.KindName, row.Bias));
        Assert.Equal(trail.Rounds[^1].WithTotalError, new(value, error));
        Assert.InRange(error.Value, 0, goal.Error);
        Assert.Equal(exact, value, 3 * error.Value);
        Assert.All(trail.Asked.Keys, point => Assert.InRange(point.Model.DeltaOverPi, goal.From, goal.To));
        Assert.All(trail.Rounds.Skip(1), round => Assert.True(round.Points.Count >= 3, round.Plan));
    }

    [Fact]
    public void The_angle_next_to_the_transition_gets_the_most_bins()
    {
        var trail = Run(Square with { Error = 1e-5 }).Trail;

        var bins = trail.Focus.GroupBy(point => point.Model.DeltaOverPi, point => trail.Asked[point].Total)
            .Select(angle => (Angle: angle.Key, Bins: angle.Sum())).OrderBy(one => one.Bins).ToList();

        Assert.Equal(HelicityFitTests.Critical, bins[^1].Angle, AngleGrid.FitStep);
        Assert.True(bins[^1].Bins > 3 * bins[0].Bins, string.Join(' ', bins));
    }

    [Fact]
    public void A_tighter_error_goes_on_along_the_same_way_and_a_wider_range_comes_to_the_same_fit()
    {
        var (loose, tight) = (Run(Cubic).Trail, Run(Cubic with { Error = 3e-5 }).Trail);
        var wide = Run(Cubic with { From = 0.5, To = 0.9 }).Trail;

        Assert.True(tight.Rounds.Count > loose.Rounds.Count);
        Assert.Equal(loose.Rounds.Select(Told), tight.Rounds.Take(loose.Rounds.Count).Select(Told));
        Assert.Equal(loose.Rounds.Skip(1).Select(Told), wide.Rounds.Skip(1).Select(Told));

        static string Told(SearchRound round) => $"{round.Plan} {round.Result}";
    }

    [Fact]
    public void Long_points_grow_by_replicas_which_can_run_at_the_same_time()
    {
        var trail = Run(Cubic with { Error = 6e-6 }).Trail;

        Assert.Equal(SearchOutcome.Found, trail.Ending.Outcome);
        Assert.True(trail.Asked.Values.Max(effort => effort.Replicas) > 4);
    }

    [Theory]
    [InlineData(200, 1e-5, new[] { 6, 8, 12, 16 }, "raise bins from 200 to about")]
    [InlineData(null, 1e-9, new[] { 6, 8, 12, 16 }, "missed its error")]
    [InlineData(null, 1e-7, new[] { 6, 8, 12, 16, 24 }, "goes on if you set bins")]
    [InlineData(null, 1e-4, new[] { 6, 8 }, ": add sizes above 8")]
    public void A_target_out_of_reach_ends_with_an_estimate_and_advice(int? bins, double error, int[] sizes, string advice)
    {
        var (trail, row) = Run(Cubic with { GivenBins = bins, Error = error, Sizes = sizes });

        Assert.Equal(SearchOutcome.Limited, trail.Ending.Outcome);
        Assert.Contains(advice, row.Note);
        var (value, total) = row.DeltaOverPi.Value.Widened(row.SystematicError);
        Assert.Equal(World.Critical, value, 3 * total.Value);
        Assert.InRange(trail.Asked.Values.Max(effort => effort.Total), 1, bins ?? SearchGoal.DefaultBins / 4);
    }

    [Theory]
    [InlineData(true, 0.6, 0.728, "raise 'to'")]
    [InlineData(true, 0.735, 0.85, "lower 'from'")]
    [InlineData(false, 0.53, 0.553, "raise 'to'")]
    [InlineData(false, 0.559, 0.59, "lower 'from'")]
    public void A_range_that_just_misses_the_transition_holds_none(bool isCubic, double from, double to, string advice)
    {
        var row = Run((isCubic ? Cubic : Square) with { From = from, To = to }).Row;

        Assert.Equal(("none", null), (row.KindName, row.DeltaOverPi));
        Assert.Contains(advice, row.Note);
    }

    [Theory]
    [InlineData(true, 0.6, 0.733)]
    [InlineData(true, 0.7305, 0.7335)]
    [InlineData(false, 0.5555, 0.59)]
    [InlineData(false, 0.554, 0.557)]
    public void A_transition_near_an_end_of_the_range_is_found(bool isCubic, double from, double to)
    {
        var row = Run((isCubic ? Cubic : Square) with { From = from, To = to, Error = 2e-4 }).Row;

        var (value, error) = row.DeltaOverPi.Value.Widened(row.SystematicError);
        Assert.InRange(error.Value, 0, 2e-4);
        Assert.Equal(isCubic ? World.Critical : HelicityFitTests.Critical, value, 3 * error.Value);
    }

    [Fact]
    public void A_search_uses_its_sizes_before_it_asks_for_more()
    {
        var trail = Run(Cubic with { Error = 1e-9, Sizes = [6, 8, 12, 16, 128] }).Trail;

        Assert.Equal((SearchOutcome.Limited, 128), (trail.Ending.Outcome, trail.Focus[^1].Size.Length));
        Assert.Contains("add sizes above 128", trail.State);
    }

    [Theory]
    [InlineData(2, "missed its error")]
    [InlineData(4, "met its error")]
    public void At_the_ceiling_an_error_that_lacks_refits_must_be_a_third_of_the_target(double factor, string note)
    {
        var goal = Cubic with { GivenBins = 64, Error = 1e-9, Sizes = [6, 8, 12, 16] };
        static bool IsLost(SearchTrail trail, Point point) => point.Size.Length == 12;
        var reached = Run(goal, isLost: IsLost).Trail.Rounds[^1].WithTotalError.Value.Error.Value;

        var row = Run(goal with { Error = factor * reached }, isLost: IsLost).Row;

        Assert.Contains("cannot support", row.Bias);
        Assert.Contains(note, row.Note);
    }

    [Fact]
    public void A_fit_that_fails_leaves_the_estimate_of_an_earlier_round()
    {
        var (trail, row) = Run(Cubic with { GivenBins = 200, Error = 1e-6 }, isLost: (now, _) => now.Rounds.Count > 6);

        Assert.Null(trail.Rounds[^1].DeltaOverPi);
        Assert.Equal(trail.Rounds[5].DeltaOverPi.Value, row.DeltaOverPi);
        Assert.Contains("from round 6", row.Bias);
    }

    [Fact]
    public void One_failed_fit_does_not_end_a_long_search()
    {
        var goal = Cubic with { BinSize = 100_000 };

        var trail = Run(goal, isLost: (now, _) => now.Rounds.Count == 7).Trail;

        Assert.Equal((null, SearchOutcome.Found), (trail.Rounds[6].DeltaOverPi, trail.Ending.Outcome));
    }

    [Fact]
    public void A_refit_that_misses_the_target_does_not_claim_to_meet_it()
    {
        var trail = Run(Cubic).Trail;

        var row = RowOf(trail, trail.Asked.Select(asked => MadeUp(asked.Key, asked.Value.Total / 16, seed: 0)));

        Assert.DoesNotContain("met its error", row.Note);
        Assert.Contains("misses its error of 0.0001pi", row.Note);
    }

    [Theory]
    [InlineData(0.7, true, "continuous")]
    [InlineData(0.7, false, "none")]
    [InlineData(0.75, true, "none")]
    public void Only_listed_angles_with_a_transition_outside_the_range_overrule_a_none(double to, bool isListed, string kind)
    {
        var points = World.Window(new Random(1), error: 0.003, [6, 8, 12, 16]);
        var trail = Search.First(Cubic with { To = to })
            .Asking(isListed ? [] : points.Select(one => (one.Point, new Effort(1, 1))), "")
            .Ended(SearchOutcome.NoTransition, "");
        var clock = new PointResult(new Point(Model.Clock(5, 2).On(Geometry.Cubic), Torus.Cube(6)), 0);

        Assert.Equal(kind, RowOf(trail, [.. points, clock]).KindName);
    }

    [Fact]
    public void The_work_that_is_foreseen_ends_at_the_ceiling()
    {
        var goal = Cubic with { GivenBins = 200, Error = 1e-6 };
        double Cost(SearchTrail trail) => trail.Asked.Sum(one => goal.CostOf(one.Key, one.Value));
        SearchTrail early = null;

        var last = Run(goal, isLost: (now, _) =>
        {
            early ??= now.Growth is null ? null : now;
            return false;
        }).Trail;

        Assert.InRange(early.Growth.Value * Cost(early) / Cost(last), 0.5, 2);
    }

    /// <param name="isLost">Whether no fit can use a point in that round.</param>
    private static (SearchTrail Trail, Transition Row) Run(
        SearchGoal goal, int seed = 0, Func<SearchTrail, Point, bool> isLost = null)
    {
        var trail = Search.First(goal);
        while (trail.Ending is null)
            trail = Search.Next(trail, Results().ToDictionary(result => result.Point));
        return (trail, RowOf(trail, Results()));

        IEnumerable<PointResult> Results() => trail.Asked.Select(asked => MadeUp(asked.Key, asked.Value.Total, seed))
            .Select(result => isLost?.Invoke(trail, result.Point) == true ? Drowned(result) : result);

        static PointResult Drowned(PointResult result) =>
            result with { Estimates = result.Estimates.ToDictionary(one => one.Key, one => new Estimate(one.Value.Value, 1e6)) };
    }

    private static Transition RowOf(SearchTrail trail, IEnumerable<PointResult> results) =>
        SweepResults.From(results, new FitSettings(), [trail]).Transitions.Single();

    // A point's noise is its own however long it runs, so a lucky point stays lucky, which is the harder case for a bias.
    private static PointResult MadeUp(Point point, long bins, int seed)
    {
        var (angle, size) = (point.Model.DeltaOverPi, point.Size.Length);
        var random = new Random(BitConverter.ToInt32(SHA256.HashData(Encoding.UTF8.GetBytes($"{seed} {point.Key}"))));
        return point.Size.Dimensions == 3
            ? World.At(angle, size, random, error: 0.05 / Math.Sqrt(bins))
            : HelicityFitTests.MadeUp(point, (int)bins, random);
    }
}
