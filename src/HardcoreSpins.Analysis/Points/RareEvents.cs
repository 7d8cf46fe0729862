namespace HardcoreSpins.Analysis;

/// <summary>
/// Finds the observables that a few events decide. Until a run has seen many of them, its scatter says little of the error.
/// </summary>
internal static class RareEvents
{
    private const double FewestEvents = 100;

    // Mirrors that matter are rare if their share of all mirrors is below this.
    private const double RareShare = 0.1;

    // A mean of counts with this relative error rests on about 25 events.
    private const double NoisiestCount = 0.2;

    /// <summary>Whether rare events decide this estimate of an observable.</summary>
    public static bool Decide(string name, Estimate estimate, Point point, Schedule schedule, long bins)
    {
        var model = point.Model;
        var steps = (double)bins * schedule.BinSize;
        if (name == Observables.ClusterSize)
            return FewMirrorsMatter(model, steps * schedule.Step.Moves);
        return MeasurementList.ColumnNamed(name)?.Rarity switch
        {
            Rarity.Mirrors => FewMirrorsMatter(model, steps),
            Rarity.Defects => !model.ForbidsDefects && IsSparse(estimate),
            Rarity.Events => estimate.Value > 0 && IsSparse(estimate),
            Rarity.Outcomes => IsSparse(estimate) || IsSparse(estimate.Scaled(-1, offset: 1)),
            Rarity.Overlaps => !model.IsVector && FewOverlaps(model, steps * point.Sites),
            _ => false,
        };
    }

    // At a small Δ only the share Δ/π of the mirrors cuts the lattice, and all others turn it as a whole; likewise just above
    // π/3 if frustrated. Close to π, a bond is occupied only when a mirror image falls in the small cap that is forbidden.
    private static bool FewMirrorsMatter(Model model, double mirrors)
    {
        var shareInCap = model.Geometry.MeanNeighbours;
        for (var dimension = 1; dimension < model.Components; dimension++)
            shareInCap *= 1 - model.DeltaOverPi;
        var share = Math.Min(model.RoomOverPi, shareInCap);
        return share is > 0 and < RareShare && share * mirrors < FewestEvents;
    }

    // Each neighbour forbids an arc whose length falls as 1 − Δ/π, and so does its chance to meet another. The estimate for
    // vector spins has a noise of its own, which outweighs such events.
    private static bool FewOverlaps(Model model, double measuredSites)
    {
        var share = model.Geometry.MeanNeighbours * (1 - model.DeltaOverPi);
        return share is > 0 and < RareShare && share * measuredSites < FewestEvents;
    }

    private static bool IsSparse(Estimate count) => count.Error >= NoisiestCount * count.Value;
}
