namespace HardcoreSpins.Sweeps.Tests.Reading;

public class NewerProgramTests
{
    private static readonly string Hint = $"This is hcspins {Product.Version}, and the file may need a newer hcspins";

    [Theory]
    [InlineData("lattice = penrose", "lattice cannot be 'penrose'")]
    [InlineData("lattice = [square, shastry-sutherland]", "lattice cannot be 'shastry-sutherland'")]
    [InlineData("lattice { base = square, twist = [x, y] }", "unknown key 'twist'")]
    [InlineData("start { kind = ideal }", "start takes a single value, not { }")]
    [InlineData("measure = [bonds, viscosity]", "measure cannot be 'viscosity'")]
    [InlineData("dynamics { time = 1024, step = 1pi }", "unknown key 'dynamics'")]
    [InlineData("models += { delta = 0.4pi, field = 2 }", "unknown key 'field'")]
    [InlineData("target-error { anisotropy = 1% }", "unknown key 'anisotropy'")]
    [InlineData("fit { corrections = 2 }", "unknown key 'corrections'")]
    [InlineData("update = worm", "update cannot be 'worm'")]
    public void What_this_version_does_not_know_may_need_a_newer_one(string line, string cause)
    {
        var refusal = Sample.Refusal(Sample.OnePoint + line);

        Assert.StartsWith($"sweep.conf:3: {cause}", refusal);
        Assert.EndsWith(Hint, refusal);
    }

    [Theory]
    [InlineData("sizes = 100000, lattice = penrose, models = [{ delta = 0.5pi }]")]
    [InlineData("sizes = 100000, models = [{ delta = 0.5pi, lattice { small-world = 3 } }]")]
    [InlineData("lattice { name = tiling, voronoi = \"points.txt\" }, models = [{ delta = 0.5pi }]")]
    public void An_unknown_lattice_is_reported_before_the_sizes_that_only_it_allows(string text) =>
        Assert.EndsWith(Hint, Sample.Refusal(text));

    [Theory]
    [InlineData("thermalisation = 5")]
    [InlineData("therm = 5")]
    [InlineData("bnis = 5")]
    [InlineData("lattice = triangluar")]
    [InlineData("measure = [gradient]")]
    [InlineData("delta = 0.5pi")]
    [InlineData("bins = [1, 2]")]
    [InlineData("bins = 0")]
    public void A_near_miss_or_a_plain_mistake_does_not_blame_the_version(string line) =>
        Assert.DoesNotContain("newer", Sample.Refusal(Sample.OnePoint + line));

    [Fact]
    public void A_word_that_is_only_similar_gets_both_the_guess_and_the_version()
    {
        var refusal = Sample.Refusal(Sample.OnePoint + "measure = [vortex]");

        Assert.Contains("did you mean vortices?", refusal);
        Assert.EndsWith(Hint, refusal);
    }

    [Fact]
    public void An_override_is_not_called_a_file() =>
        Assert.EndsWith("and the setting may need a newer hcspins", Sample.Refusal(Sample.OnePoint, "lattice=penrose"));

    [Fact]
    public void An_unknown_name_is_still_free_for_a_key_of_the_users_own()
    {
        var sweep = SweepFile.Parse("dynamics { bins = 7 }, sizes = 8, models = [${dynamics} { delta = 0.5pi }]");

        Assert.Equal(7, Assert.Single(sweep.Points).Bins);
        Assert.Empty(sweep.Warnings);
    }

    [Fact]
    public void An_unknown_lattice_that_passes_for_a_key_of_the_users_own_is_warned_of()
    {
        var sweep = SweepFile.Parse(Sample.OnePoint + "lattice = penrose, name = ${lattice}");

        Assert.Equal(Geometry.Square, Assert.Single(sweep.Points).Point.Model.Geometry);
        Assert.EndsWith(Hint, Assert.Single(sweep.Warnings));
    }
}
