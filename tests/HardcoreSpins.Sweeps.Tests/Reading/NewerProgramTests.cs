namespace HardcoreSpins.Sweeps.Tests.Reading;

public class NewerProgramTests
{
    private static readonly string Hint = $"This is hcspins {Product.Version}, and the file may need a newer hcspins";

    [Theory]
    [InlineData("lattice = dice", "lattice cannot be 'dice'")]
    [InlineData("lattice = [square, union-jack]", "lattice cannot be 'union-jack'")]
    [InlineData("lattice = bcc", "lattice cannot be 'bcc'")]
    [InlineData("lattice { base = square, open = [x, y] }", "lattice takes a single value, not { }")]
    [InlineData("lattice = [square, { base = cubic, site-dilution = [0.1, 0.2] }]", "lattice takes a single value")]
    [InlineData("models += { delta = 0.4pi, lattice { name = triangle, edges = [[0,1], [1,2], [2,0]] } }", "lattice takes")]
    [InlineData("measure = [bonds, pressure]", "measure cannot be 'pressure'")]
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
    [InlineData("sizes = 100000, lattice = chain, models = [{ delta = 0.5pi }]")]
    [InlineData("sizes = 100000, models = [{ delta = 0.5pi, lattice { random-regular = 3 } }]")]
    [InlineData("lattice { name = tiling, edges = \"tiling.txt\" }, models = [{ delta = 0.5pi }]")]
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
        Assert.EndsWith("and the setting may need a newer hcspins", Sample.Refusal(Sample.OnePoint, "lattice=dice"));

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
        var sweep = SweepFile.Parse(Sample.OnePoint + "lattice = dice, name = ${lattice}");

        Assert.Equal(Geometry.Square, Assert.Single(sweep.Points).Point.Model.Geometry);
        Assert.EndsWith(Hint, Assert.Single(sweep.Warnings));
    }
}
