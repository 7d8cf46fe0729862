namespace HardcoreSpins.Sweeps.Tests.Reading;

public class AppendTests
{
    [Theory]
    [InlineData("append-dotted.conf")]
    [InlineData("append-in-model.conf")]
    public void Appending_keeps_the_earlier_sizes(string file) => Assert.Equal("8 16 32", Sample.Sizes(Sample.ReadFile(file)));

    [Fact]
    public void Appending_in_a_model_keeps_the_sweeps_measurements() => Assert.Equal(
        Measure.Bonds | Measure.Vortices, Assert.Single(Sample.ReadFile("append-measure.conf").Points).Schedule.Measure);

    [Theory]
    [InlineData("m { delta = pi, sizes = [8, 16] }, m { sizes += 32 }, models = ${m}")]
    [InlineData("m { delta = pi, sizes = [8, 16] }, models = [${m} { sizes += 32 }]")]
    [InlineData("m { delta = pi, sizes = 8 }, more { sizes += 16 }, models = [${m} ${more} { L += [32] }]")]
    [InlineData("a.b { sizes = 8 }, a.b.sizes += 16, a.b.sizes += 32, models { delta = pi, sizes = ${a.b.sizes} }")]
    [InlineData("a { sizes = [8, 16] }, b = ${a}, b.sizes += 32, models { delta = pi, sizes = ${b.sizes} }")]
    [InlineData("sizes = 8, m { sizes += 16 }, models = [${m} { delta = pi, sizes += 32 }]")]
    [InlineData("sizes = { from = 8, to = 16, step = 8 }, models { delta = pi, sizes += 32 }")]
    [InlineData("sizes { from = 8, to = 16 }, sizes.step = 8, sizes += 32, models { delta = pi }")]
    [InlineData("sizes = 4, models { delta = pi, sizes = [8, 16], sizes += 32 }")]
    [InlineData("models { delta = pi, sizes += [8, 16, 32] }")]
    [InlineData("m { delta = pi, sizes = [8, 16] }, models = [${m}]", "m.sizes+=32")]
    [InlineData("sizes = 8, m { delta = pi }, models = [${m}]", "m.sizes+=16", "m.sizes+=32")]
    [InlineData("sizes = 4, models { delta = pi, sizes += 32 }", "sizes=8,16")]
    public void Appending_adds_to_the_value_that_would_count_without_it(string text, params string[] overrides)
    {
        var sweep = SweepFile.Parse(text, overrides);

        Assert.Equal("8 16 32", Sample.Sizes(sweep));
        Assert.Empty(sweep.Warnings);
    }

    [Fact]
    public void Appending_in_one_model_leaves_the_others_alone() => Assert.Equal(
        "8 16 8", Sample.Sizes(SweepFile.Parse("sizes = 8, models = [{ delta = 0.1pi, sizes += 16 }, { delta = 0.2pi }]")));

    [Fact]
    public void Appending_to_a_shared_models_angles_keeps_them() => Assert.Equal(
        [0.1, 0.2],
        SweepFile.Parse("sizes = 8, m { delta = 0.1pi }, models = [${m} { delta += 0.2pi }]")
            .Points.Select(point => point.Point.Model.DeltaOverPi));

    [Theory]
    [InlineData("bins += 5")]
    [InlineData("models += { delta = pi, replicas += 1 }")]
    [InlineData("target-error += { chi = 1% }")]
    public void Appending_to_what_is_no_list_is_refused(string line) =>
        Assert.StartsWith("sweep.conf:3: += adds to a list", Sample.Refusal(Sample.OnePoint + line));
}
