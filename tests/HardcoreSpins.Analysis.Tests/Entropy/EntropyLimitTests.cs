namespace HardcoreSpins.Analysis.Tests;

public class EntropyLimitTests
{
    private const double Limit = -1.25, Error = 1e-5;

    [Fact]
    public void A_torus_is_extrapolated_in_one_over_V_with_an_honest_error()
    {
        var fits = Enumerable.Range(0, 300)
            .Select(seed => FitOf(Model.XY(0.5), [8, 12, 16, 32], side => 1.5 / (side * side), new Random(seed)).Estimate);

        Coverage.AssertHonest(fits, Limit, "the entropy of the infinite lattice");
    }

    [Fact]
    public void Open_sides_are_extrapolated_in_one_over_L()
    {
        var model = Model.XY(0.5).On(Geometry.Square.WithOpen(Axes.X | Axes.Y));

        Assert.Equal(Limit, FitOf(model, [8, 12, 16, 32], side => 0.4 / side + 1 / (side * side)).Estimate.Value.Value, 1e-10);
    }

    [Fact]
    public void Ordered_continuous_spins_have_a_logarithm()
    {
        var fit = FitOf(Model.XY(0.5).On(Geometry.Cubic), [4, 6, 8, 12], side => (1 + Math.Log(side) / 2) / Math.Pow(side, 3));

        Assert.Equal(Limit, fit.Estimate.Value.Value, 1e-10);
    }

    [Fact]
    public void A_size_that_does_not_fit_is_dropped()
    {
        var fit = FitOf(Model.XY(0.5), [2, 8, 12, 16, 32], side => 1.5 / (side * side) + Math.Exp(-2 * side));

        Assert.Equal(4, fit.Count);
        Assert.Equal(Limit, fit.Estimate.Value.Value, 1e-7);
    }

    [Fact]
    public void A_further_correction_is_covered_by_the_systematic_error()
    {
        var fit = FitOf(Model.XY(0.5), [6, 8, 12], side => 1.5 / (side * side) + 0.3 / Math.Pow(side, 4));

        Assert.Equal(Math.Abs(fit.Estimate.Value.Value - Limit), fit.SystematicError.Value, 1e-9);
        Assert.True(fit.SystematicError > fit.Estimate.Value.Error);
    }

    [Fact]
    public void Corrections_that_vanish_faster_than_any_power_are_covered_by_the_systematic_error()
    {
        // The exact corrections of three colours on a ring, and some like those of a paramagnet in the plane.
        var ring = FitOf(Model.Clock(3, 2).On(Geometry.Chain), [8, 12], side => Math.Log(1 + Math.Pow(2, 1 - side)) / side);
        var plane = FitOf(Model.XY(0.7), [4, 6, 8], side => Math.Exp(-side));

        Assert.All(
            [ring, plane], fit => Assert.InRange(Math.Abs(fit.Estimate.Value.Value - Limit) / fit.SystematicError.Value, 0.5, 1));
        Assert.Contains("do not follow the fitted form", plane.Bias);
    }

    [Fact]
    public void A_smallest_size_that_the_user_gives_is_kept_to()
    {
        var points = Results(Model.XY(0.5), [4, 6, 8, 12, 16], side => 1 / (side * side), random: null).Points;

        Assert.Equal(3, SweepResults.From(points, new FitSettings { MinSize = 8 }).Models[0].Fits[Exponents.Entropy].Count);
    }

    [Fact]
    public void Two_sizes_give_a_value_with_a_warning_and_one_gives_the_reason_for_none()
    {
        Assert.Contains("two sizes cannot show", FitOf(Model.XY(0.5), [8, 16], side => 1 / (side * side)).Bias);
        Assert.Contains("needs two sizes", FitOf(Model.XY(0.5), [8], _ => 0).Note);
    }

    [Fact]
    public void The_table_of_exponents_has_it()
    {
        var results = Results(Model.XY(0.5), [8, 12, 16], side => 1 / (side * side), random: null);
        var table = ResultTables.Of(results).Single(table => table.Name == "exponents");

        Assert.Equal(Limit, (double)table.Rows.Single()[table.Columns.ToList().IndexOf("entropy")], 1e-10);
    }

    private static Fit FitOf(Model model, int[] sides, Func<double, double> correction, Random random = null) =>
        Assert.Single(Results(model, sides, correction, random).Models).Fits[Exponents.Entropy];

    private static SweepResults Results(Model model, int[] sides, Func<double, double> correction, Random random) =>
        SweepResults.From(
            from side in sides
            let entropy = Limit + correction(side) + Error * (random?.Gaussian() ?? 0)
            select Synthetic.Result(model, side, (Observables.Entropy, entropy, Error)));
}
