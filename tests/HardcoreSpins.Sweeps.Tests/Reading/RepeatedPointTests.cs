namespace HardcoreSpins.Sweeps.Tests.Reading;

public class RepeatedPointTests
{
    [Fact]
    public void Overlapping_scans_share_their_common_points()
    {
        var sweep = SweepFile.Parse(
            "sizes = [8, 8], target-error.chi = 1%, "
            + "models = [{ delta = { from = 0.1pi, to = 0.3pi, step = 0.1pi } }, { delta = 54deg }]");

        Assert.Equal(3, sweep.Points.Count);
        Assert.Empty(sweep.Warnings);
    }

    [Theory]
    [InlineData("bins = 10", "bins = 20, measure = bonds")]
    [InlineData("bins = 20, measure = bonds", "bins = 10")]
    public void The_listing_that_includes_the_other_counts_whatever_their_order(string first, string second)
    {
        var sweep = SweepFile.Parse(Twice(first, second));

        Assert.Equal((20, Measure.Bonds), (Assert.Single(sweep.Points).Bins, sweep.Points[0].Schedule.Measure));
        Assert.Contains("bins = 10", Assert.Single(sweep.Warnings));
    }

    [Theory]
    [InlineData("bin-size = 10", "bin-size = 20")]
    [InlineData("start = ideal", "start = aligned")]
    [InlineData("measure = [clusters]", "measure = [correlation]")]
    [InlineData("bins = 2000", "replicas = 2")]
    [InlineData("target-error { chi = 1% }", "target-error { chi = 2% }")]
    public void Listings_that_conflict_are_refused_with_both_lines_and_values(string first, string second)
    {
        var message = Sample.Refusal(Twice(first, second));

        Assert.All(
            ["sweep.conf:3: XY Δ=0.5π L=8 is listed twice", "on line 4", first, second], part => Assert.Contains(part, message));
    }

    private static string Twice(string first, string second) =>
        $"sizes = 8\nmodels = [\n{{ delta = 0.5pi, {first} }}\n{{ delta = 90deg, {second} }}\n]";
}
