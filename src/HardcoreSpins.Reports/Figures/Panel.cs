namespace HardcoreSpins.Reports;

/// <summary>One frame of a figure, with a y axis of its own.</summary>
internal sealed record Panel(Axis Y, IReadOnlyList<Series> Series)
{
    /// <summary>Residuals are drawn in thousandths, unless their panel has a label of its own.</summary>
    public const double ResidualScale = 1e3;

    // A fit whose residuals are all smaller has as many parameters as data.
    private const double NegligibleResidual = 1e-6;
    private const double LargestResidualMarker = 0.8;

    /// <summary>Relative to the figure's other panels.</summary>
    public double Height { get; init; } = 1;

    public IReadOnlyList<ReferenceLine> ReferenceLines { get; init; } = [];

    public bool HasData => Series.Any(series => series.IsData);

    /// <summary>Those of all its series.</summary>
    public IEnumerable<Mark> Marks => Series.SelectMany(series => series.Marks);

    /// <summary>A low panel of distances from a fit, with a line at 0. It is empty where the fit meets every datum.</summary>
    public static Panel Residuals(IReadOnlyList<Series> residuals, string label = "Residual (10⁻³)")
    {
        var isExact = residuals.SelectMany(series => series.Marks).All(mark => Math.Abs(mark.Y) < NegligibleResidual);
        Series[] shown = isExact ? [] : [.. residuals.Select(WithSmallMarkers)];
        return new Panel(new Axis(label), shown) { Height = 0.45, ReferenceLines = [new ReferenceLine(0)] };

        static Series WithSmallMarkers(Series series) =>
            series with { MarkerScale = Math.Min(series.MarkerScale, LargestResidualMarker) };
    }

    /// <summary>Without the marks that the axes cannot show, and without the series that this leaves empty.</summary>
    public Panel Drawable(Axis x)
    {
        return this with { Series = [.. Series.Select(WithDrawableMarks).Where(series => series.Marks.Count > 0)] };

        Series WithDrawableMarks(Series series) =>
            series with { Marks = [.. series.Marks.Where(mark => x.CanShow(mark.X) && Y.CanShow(mark.Y))] };
    }
}

/// <param name="IsWhole">Whether only integers have a meaning on it.</param>
internal sealed record Axis(string Label, bool IsLog = false, bool IsWhole = false)
{
    public static Axis Size { get; } = new("L", IsLog: true, IsWhole: true);

    public static Axis Angle { get; } = new("Δ/π");

    public static Axis SizeOf(Geometry geometry) => Size with { Label = Labels.SizeSymbol(geometry) };

    public bool CanShow(double value) => double.IsFinite(value) && (!IsLog || value > 0);
}

/// <summary>A horizontal line across a panel. One with a label stands in the legend.</summary>
internal sealed record ReferenceLine(double Y, string Label = "")
{
    public Series Across(double from, double to) => new(Label, [new(from, Y), new(to, Y)]) { Stroke = Stroke.Dashed };
}
