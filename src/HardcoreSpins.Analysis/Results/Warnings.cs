namespace HardcoreSpins.Analysis;

/// <summary>Reasons to look twice at a point: the <c>flags</c> column.</summary>
[Flags]
public enum Warnings
{
    None = 0,

    /// <summary>Under 32 bins, so that the errors are themselves uncertain.</summary>
    FewBins = 1,

    /// <summary>The bins are correlated over much of the run, so that the errors may be too small.</summary>
    Unconverged = 2,

    /// <summary>Early bins differ from late ones: the thermalization was too short.</summary>
    Drift = 4,

    ReplicasDisagree = 8,

    /// <summary>χ/F is below 1 or within noise of it, or F is 0.</summary>
    XiUndefined = 16,

    /// <summary>The point reached its ceiling of bins before its target errors.</summary>
    TargetMissed = 32,

    /// <summary>No disordered start was found for some replica, so it began in an ideal state.</summary>
    IdealStart = 64,

    /// <summary>The moves may not reach all configurations, so that the values may be wrong by any amount.</summary>
    NotErgodic = 128,

    /// <summary>
    /// Some observables rest on too few events for their errors: see <see cref="PointResult.RareObservables"/>.
    /// </summary>
    RareEvents = 256,

    /// <summary>Under 16 samples of disorder, so that the errors are themselves uncertain. One sample has none.</summary>
    FewSamples = 512,

    /// <summary>The entropy depends on whether its helper lattices come from order or from disorder.</summary>
    Hysteresis = 1024,
}
