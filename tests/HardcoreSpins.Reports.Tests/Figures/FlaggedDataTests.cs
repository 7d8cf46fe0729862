using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports.Tests;

public class FlaggedDataTests
{
    private static readonly Model Stuck = Frustrated(0.4), Drifting = Frustrated(0.6);

    private static readonly SweepResults Results = SweepResults.From(
        from model in new[] { Stuck, Drifting }
        from side in new[] { 24, 48 }
        select new PointResult(new Point(model, Torus.Square(side)), 100)
        {
            Estimates = new Dictionary<string, Estimate> { [Observables.Chi] = new(side, 0.1) },
            Curves = new Dictionary<string, IReadOnlyList<CurvePoint>> { [CurveNames.Correlation] = [new(1, new(0.5, 0.1))] },
            Flags = side == 24 ? Warnings.XiUndefined : model == Stuck ? Warnings.NotErgodic : Warnings.Drift,
        });

    [Fact]
    public void A_figure_leaves_out_what_is_not_ergodic_and_counts_the_other_flags_in_the_picture_and_the_caption()
    {
        const string Warning = "Flagged points: drift (1). Models left out as not_ergodic: 1.";
        var figure = SweepFigures.Of(Results).First(figure => figure.Name.StartsWith("susceptibility", StringComparison.Ordinal));

        Assert.Equal(["Δ = 0.6π"], figure.Panels[0].Series.Select(series => series.Label).Distinct());
        Assert.EndsWith(Warning, figure.Caption);
        Assert.Contains(Warning, string.Join(' ', Gallery.Texts(figure)));
    }

    [Fact]
    public void A_curve_carries_its_points_flags()
    {
        var table = ResultTables.Of(Results).Single(table => table.Name == "correlation");
        var column = table.Columns.ToList().IndexOf("flags");

        Assert.Equal(["xi_undefined", "not_ergodic", "xi_undefined", "drift"], table.Rows.Select(row => row[column]));
    }

    private static Model Frustrated(double delta) => Model.XY(delta, Sense.Exclusion).On(Geometry.Kagome);
}
