using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>What a store's bins give: the same results as the run itself writes.</summary>
/// <param name="BinsNeeded">
/// For each replica of a point: the sweep's number, or the bin at which the target errors stopped it.
/// </param>
public sealed record StoredResults(SweepResults Results, IReadOnlyDictionary<Point, int> BinsNeeded)
{
    /// <param name="fit">Replaces the sweep's own fit settings.</param>
    /// <exception cref="StoreException">A bin is damaged.</exception>
    public static StoredResults Of(RunStore store, FitSettings? fit = null)
    {
        var results = new List<PointResult>();
        var binsNeeded = new Dictionary<Point, int>();
        var sweep = store.Sweep;
        foreach (var point in sweep.Points)
        {
            var reader = new PointReader(store.Chains, point);
            reader.CatchUp();
            results.Add(reader.Result);
            binsNeeded[point.Point] = reader.BinsNeeded;
        }
        return new StoredResults(SweepResults.From(results, fit ?? sweep.Fit, sweep.Trails), binsNeeded);
    }
}
