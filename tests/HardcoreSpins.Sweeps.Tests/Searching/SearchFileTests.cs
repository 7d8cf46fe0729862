using HardcoreSpins.Sweeps.Tests.Reading;

namespace HardcoreSpins.Sweeps.Tests.Searching;

public class SearchFileTests
{
    private const string Find = "delta { find = transition, from = 0.35pi, to = 0.9pi, error = 0.0003pi }";

    [Fact]
    public void The_shipped_search_begins_on_its_smallest_size_with_the_measurement_that_it_needs()
    {
        var sweep = SweepFile.Read(Repository.PathOf("hocon", "find-transition.conf"), "measure=vortices", "error=0.001pi");

        Assert.Equal(0.001, sweep.Searches.Single().Goal.Error);
        Assert.Equal((0.35, 0.9), (sweep.Points[0].Point.Model.DeltaOverPi, sweep.Points[^1].Point.Model.DeltaOverPi));
        Assert.All(sweep.Points, point =>
            Assert.Equal((16, Measure.Gradients | Measure.Vortices), (point.Point.Size.Length, point.Schedule.Measure)));
    }

    [Fact]
    public void Lists_give_a_search_for_each_system_and_both_senses_share_one()
    {
        var sweep = Parse($"{Find}, lattice = [cubic, square], components = [2, 3], sense = [exclusion, inclusion]");

        Assert.Equal(
            ["square XY", "square O(3)", "cubic XY", "cubic O(3)"], sweep.Searches.Select(search => $"{search.Goal.System}"));
        Assert.All(sweep.Points, point => Assert.Equal(Sense.Inclusion, point.Point.Model.Sense));
        Assert.Contains(sweep.Warnings, warning => warning.Contains("both senses", StringComparison.Ordinal));
    }

    [Fact]
    public void A_search_steps_aside_for_a_listed_point_and_leaves_it_the_target_errors()
    {
        var sweep = Parse($"{Find} }}, {{ delta = 0.5pi", "target-error.chi=1%");

        Assert.Equal(sweep.Points.Count, sweep.Points.DistinctBy(point => point.Point).Count());
        Assert.Contains(sweep.Points, point => point is { IsSought: true, Point.Model.DeltaOverPi: 0.499999 });
        Assert.All(sweep.Points, point => Assert.Equal(point.IsSought, point.TargetErrors.Count == 0));
        Assert.Contains("does not apply to the search", sweep.Warnings.Single());
    }

    [Theory]
    [InlineData("dice", true, 1)]
    [InlineData("union-jack", true, 1)]
    [InlineData("{ base = square, shells = 2 }", false, 1)]
    [InlineData("{ base = square, open = [x] }", false, 1)]
    [InlineData("{ base = square, site-dilution = 0.1 }", false, 16)]
    [InlineData("{ random-regular = 3 }", false, 16)]
    public void A_search_measures_gradients_where_the_lattice_has_them_and_takes_samples_of_disorder(
        string lattice, bool hasGradients, int replicas)
    {
        var sweep = Parse($"{Find}, lattice = {lattice}");

        Assert.Empty(sweep.Warnings);
        Assert.All(sweep.Points, point =>
            Assert.Equal((hasGradients, replicas), (point.Schedule.Measure == Measure.Gradients, point.Replicas)));
        var refusal = Record.Exception(() => Parse($"delta = 0.5pi, lattice = {lattice}, measure = gradients"));
        Assert.Equal(hasGradients, refusal is null);
    }

    [Fact]
    public void A_target_for_a_correlation_length_that_the_lattice_lacks_is_refused() => Assert.Contains(
        "has no xi_over_L", Sample.Refusal(Text("delta = 0.5pi, lattice { random-regular = 3 }, target-error.xi_over_L = 1%")));

    [Theory]
    [InlineData("delta { find = transitions, from = 0.3pi, to = 0.9pi, error = 0.001pi }", "did you mean transition?")]
    [InlineData("delta { find = transition, from = 0.3pi, to = 0.9pi }", "has no 'error'")]
    [InlineData("delta { from = 0.3pi, to = 0.9pi, error = 0.001pi }", "has no 'find'")]
    [InlineData("delta { find = transition, from = 0.9pi, to = 0.3pi, error = 0.001pi }", "above 'from'")]
    [InlineData("delta { find = transition, from = 0pi, to = 0.9pi, error = 0.001pi }", "out of range")]
    [InlineData("delta { find = transition, from = 0.3pi, to = 2pi, error = 0.001pi }", "out of range")]
    [InlineData("delta { find = transition, from = 0.3pi, to = 0.9pi, error = 0.001 }", "has no unit")]
    [InlineData("delta { find = transition, from = 0.3pi, to = 0.9pi, error = -1pi }", "a positive angle")]
    [InlineData("delta { find = transition, from = 0.3pi, to = 0.9pi, step = 0.1pi }", "takes no step")]
    [InlineData("delta = [0.5pi, { find = transition, from = 0.3pi, to = 0.9pi, error = 0.001pi }]", "a model of its own")]
    [InlineData($"{Find}, N = 8", "needs continuous spins")]
    [InlineData($"{Find}, sizes = 16", "needs two")]
    [InlineData($"{Find}, sizes = [16, 16x32]", "equal sides")]
    [InlineData($"{Find}, sizes = [15, 32], sense = exclusion", "even sides")]
    [InlineData($"{Find}, sizes = [12, 24], sense = exclusion, lattice = kagome", "is frustrated")]
    [InlineData($"{Find}, lattice = chain", "in one dimension")]
    [InlineData($"{Find}, lattice {{ edges = [[0, 1], [1, 2]] }}", "this graph has only one")]
    [InlineData($"{Find}, lattice {{ cell = [[1, 0], [0, 2]], sites = [[0, 0]] }}", "falls into pieces")]
    [InlineData($"{Find}, measure = heights", "heights")]
    [InlineData($"{Find} }}, {{ {Find}", "is also searched")]
    public void A_search_that_cannot_work_is_refused_with_its_line(string model, string cause)
    {
        var message = Sample.Refusal(Text(model));

        Assert.StartsWith("sweep.conf:2: ", message);
        Assert.Contains(cause, message);
    }

    private static string Text(string model) => $"sizes = [16, 32, 64]\nmodels = [{{ {model} }}]";

    private static Sweep Parse(string model, params string[] overrides) => SweepFile.Parse(Text(model), overrides);
}
