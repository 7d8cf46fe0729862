namespace HardcoreSpins.Sweeps.Tests.Reading;

public class LatticeKeyTests
{
    [Fact]
    public void Lattices_and_components_multiply_the_models_and_a_model_may_have_its_own()
    {
        var sweep = SweepFile.Parse("""
            lattice = [Kagome, square]
            sizes = 6
            models = [
              { delta = 0.6pi, components = [4, 2] }
              { N = 3, p-prime = 2, lattice = honeycomb, sizes = 5x7 }
              { delta = 0.68pi, lattice = cubic, components = 3, sizes += 8x8x32 }
            ]
            """);

        Assert.Equal(
            [
                "xy/inclusion/0.6/6x6", "vector4/inclusion/0.6/6x6", "honeycomb/clock/exclusion/3/2/5x7",
                "kagome/xy/inclusion/0.6/6x6", "kagome/vector4/inclusion/0.6/6x6",
                "cubic/vector3/inclusion/0.68/6x6x6", "cubic/vector3/inclusion/0.68/8x8x32",
            ],
            sweep.Points.Select(point => point.Point.Key));
        Assert.Equal([36, 36, 70, 108, 108, 216, 2048], sweep.Points.Select(point => point.Point.Sites));
    }

    [Theory]
    [InlineData("lattice = hexagonal", "delta = 0.5pi", ":1: lattice cannot be 'hexagonal'")]
    [InlineData("components = 5", "delta = 0.5pi", ":1: ")]
    [InlineData("components = 3", "N = 5, p-prime = 3", ":1: clock spins have 2 components, not 3")]
    [InlineData("lattice = cubic", "delta = 0.5pi, sizes = 4x8", ":3: the cubic lattice needs 3 sides")]
    [InlineData("lattice = kagome", "delta = 0.5pi, sizes = 4x4x4", ":3: the kagome lattice needs 2 sides")]
    [InlineData("lattice = cubic", "delta = 0.5pi, sense = exclusion, sizes = 4x4x5", "needs even sides")]
    [InlineData("lattice = triangular", "delta = 0.5pi, sense = exclusion, sizes = 8", "multiples of 3")]
    [InlineData("lattice = triangular", "delta = pi/3, sense = exclusion", ":3: triangular XY Δ=0.333333π exclusion has no conf")]
    [InlineData("lattice = kagome", "N = 5, p-prime = 2", "has no configuration")]
    [InlineData("lattice = cubic", "delta = 0.5pi, sizes = 8192", "549755813888 sites, and the limit is 67108864")]
    [InlineData("lattice = kagome", "delta = 0.5pi, sizes = 5000", "75000000 sites")]
    [InlineData("components = 3", "delta = 0.5pi, sizes = 5000", "the limit is 16777216")]
    [InlineData("measure = vortices", "delta = 0.5pi, components = 3", ":1: O(3) Δ=0.5π has no vortices")]
    [InlineData("measure = vortices", "delta = 0.5pi, lattice = kagome, sense = exclusion", "see its chirality")]
    [InlineData("measure = heights", "delta = 0.2pi, lattice = cubic", ":1: cubic XY Δ=0.2π has no heights")]
    [InlineData("measure = heights", "delta = 0.4pi, lattice = honeycomb", "they need delta <= 0.3333pi")]
    [InlineData("target-error.chirality = 1%", "delta = 0.5pi", "chirality")]
    public void What_cannot_be_simulated_is_refused_with_its_line_and_reason(string top, string model, string message) =>
        Assert.Contains(message, Sample.Refusal($"{top}\nsizes = 6\nmodels = [{{ {model} }}]"));

    [Fact]
    public void A_key_of_ones_own_may_still_be_called_lattice() =>
        Assert.Equal(
            "8 16", Sample.Sizes(SweepFile.Parse("lattice = [8, 16]\nsizes = ${lattice}\nmodels = [{ delta = 0.5pi }]")));

    [Theory]
    [InlineData("lattice = triangluar, name = ${lattice}", null, ":1: lattice is read as", "did you mean triangular?")]
    [InlineData("lattice = cubic, name = ${lattice}", "lattice=cubik", "--set lattice=cubik: lattice is", "did you mean cubic?")]
    [InlineData("lattice { kind = cubic, side = 8 }, sizes = ${lattice.side}", null, ":1: lattice is", "on the square lattice")]
    [InlineData("components = 5, name = o${components}", null, "have 2 components", "between 2 and 4")]
    [InlineData("components = 3, replicas = ${components}", null, "have 2 components", "it gives 'replicas' its value")]
    public void A_lattice_or_components_that_is_taken_for_ones_own_key_says_so(string top, string? set, string what, string why)
    {
        var sweep = SweepFile.Parse($"{top}\nmodels = [{{ delta = [0.5pi, 0.6pi], sizes = 8 }}]", set is null ? [] : [set]);

        Assert.Equal([Model.XY(0.5), Model.XY(0.6)], sweep.Points.Select(point => point.Point.Model));
        Assert.Contains(sweep.Warnings, warning => warning.Contains(what) && warning.Contains(why));
    }

    [Theory]
    [InlineData("components = 3.0", "${components}", "vector3/inclusion/0.5")]
    [InlineData("components = 2..3", "${components}", "xy/inclusion/0.5 vector3/inclusion/0.5")]
    [InlineData("lattice = honey-comb", "${lattice}", "honeycomb/xy/inclusion/0.5")]
    public void Every_spelling_counts_where_the_value_also_names_the_run(string top, string name, string models)
    {
        var sweep = SweepFile.Parse($"{top}\nname = {name}\n{Sample.OnePoint}");

        Assert.Equal(models, string.Join(' ', sweep.Points.Select(point => point.Point.Model.Key)));
        Assert.Empty(sweep.Warnings);
    }

    [Fact]
    public void A_key_of_ones_own_called_components_may_still_count_clock_states()
    {
        var sweep = SweepFile.Parse("components = [3, 4], sizes = 6, models = [{ N = ${components}, p-prime = 3 }]");

        Assert.Equal([Model.Clock(3, 3), Model.Clock(4, 3)], sweep.Points.Select(point => point.Point.Model));
        Assert.Empty(sweep.Warnings);
    }

    [Fact]
    public void A_lattice_that_also_names_the_run_counts()
    {
        var sweep = SweepFile.Parse("lattice = cubic\nname = ${lattice}-scan\n" + Sample.OnePoint, ["lattice=kagome"]);

        Assert.Equal(("kagome-scan", Geometry.Kagome), (sweep.Name, sweep.Points[0].Point.Model.Geometry));
    }
}
