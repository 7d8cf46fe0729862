namespace HardcoreSpins.Analysis;

/// <summary>Everything that a sweep's bins give so far. Immutable.</summary>
/// <param name="Points">In <see cref="Point.Order"/>.</param>
/// <param name="Models">In <see cref="Model.Order"/>.</param>
/// <param name="Fits">The fits across models, by the names in <see cref="SweepFits"/>; those left out have their reason.</param>
public sealed record SweepResults(
    IReadOnlyList<PointResult> Points, IReadOnlyList<ModelResult> Models, IReadOnlyList<Fit> Fits, FitSettings Settings)
{
    public static SweepResults Empty { get; } = From([]);

    public Fit this[string fit] => Fits.First(candidate => candidate.Name == fit);

    /// <summary>Makes every fit that the points support. Their order does not matter.</summary>
    public static SweepResults From(IEnumerable<PointResult> points, FitSettings? settings = null)
    {
        settings ??= new FitSettings();
        PointResult[] sorted = [.. points.OrderBy(result => result.Point, Point.Order)];
        ModelResult[] models =
            [.. sorted.GroupBy(result => result.Point.Model).Select(model => ModelFits.Of(model.Key, [.. model], settings))];
        return new SweepResults(sorted, models, SweepFits.Of(models, settings), settings);
    }
}
