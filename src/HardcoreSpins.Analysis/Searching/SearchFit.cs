namespace HardcoreSpins.Analysis;

/// <summary>A search's fit to its points.</summary>
/// <param name="Fits">Rows of fits.csv. The first is Δc/π.</param>
internal sealed record SearchFit(PointResult[] Points, Fit[] Fits)
{
    public Fit Angle => Fits[0];

    /// <summary>The critical margin of each model, where the fit goes through those.</summary>
    public IReadOnlyDictionary<Model, Fit> Margins { get; init; } = new Dictionary<Model, Fit>();

    /// <summary>
    /// The fit whose error further bins should cut; null if there is none yet. One angle alone gives no Δc, so there it is that
    /// angle's margin.
    /// </summary>
    public Fit? Guide
    {
        get
        {
            var fit = Margins.Count == 1 ? Margins.Values.Single() : Angle;
            return fit.Estimate is null ? null : fit;
        }
    }
}
