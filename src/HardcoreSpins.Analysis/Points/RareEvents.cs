namespace HardcoreSpins.Analysis;

/// <summary>
/// Finds the observables that a few events decide. Until a run has seen many of them, its scatter says little of the error.
/// </summary>
internal static class RareEvents
{
    private const double FewestEvents = 100;
    private const double Rare = 0.1;

    // A mean of counts with this relative error rests on about 25 events.
    private const double NoisiestCount = 0.2;

    public static bool Decide(string name, Estimate estimate, Model model, Schedule schedule, long bins) => name switch
    {
        Observables.ClusterSize => AreFew(model, (double)bins * schedule.BinSize * schedule.Step.Moves),
        Observables.ChiBond or Observables.BondOccupation or Observables.LargestCluster or Observables.ClusterMoment
            or Observables.LargestHull => AreFew(model, (double)bins * schedule.BinSize),
        Observables.VortexDensity => !model.ForbidsDefects && IsSparse(estimate),
        // Where no loop round the torus can hold a turn, 0 is exact; and elsewhere it is right to many digits.
        Observables.WindingXSquared or Observables.WindingYSquared => estimate.Value > 0 && IsSparse(estimate),
        Observables.WrapEither or Observables.WrapBoth => IsSparse(estimate) || IsSparse(estimate.Scaled(-1, offset: 1)),
        _ => false,
    };

    // At a small Δ only the share Δ/π of the axes cuts the lattice, and all others turn it as a whole; likewise just above
    // π/3 if frustrated. Close to π, a bond is occupied only when a mirror image falls in the small cap that is forbidden.
    private static bool AreFew(Model model, double axes)
    {
        var cap = Enumerable.Repeat(1 - model.DeltaOverPi, model.Components - 1)
            .Aggregate((double)model.Geometry.Neighbours, (product, factor) => product * factor);
        return Math.Min(model.RoomOverPi, cap) is > 0 and < Rare and var share && share * axes < FewestEvents;
    }

    private static bool IsSparse(Estimate count) => count.Error >= NoisiestCount * count.Value;
}
