using System.Collections.ObjectModel;

namespace HardcoreSpins.Analysis;

/// <summary>One value of a curve, such as G(r) at one distance.</summary>
public readonly record struct CurvePoint(double X, Estimate Y);

/// <summary>What is known of one model at one size: a row of results.csv.</summary>
/// <param name="Bins">The bins behind the estimates, of all replicas together.</param>
public sealed record PointResult(Point Point, long Bins)
{
    /// <summary>By the names in <see cref="Observables"/>. What is undefined or not measured is absent.</summary>
    public IReadOnlyDictionary<string, Estimate> Estimates { get; init; } = ReadOnlyDictionary<string, Estimate>.Empty;

    /// <summary>The analysis behind each estimate's error.</summary>
    public IReadOnlyDictionary<string, Bunching> Bunchings { get; init; } = ReadOnlyDictionary<string, Bunching>.Empty;

    /// <summary>The curves of the optional measurements, by name.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<CurvePoint>> Curves { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyList<CurvePoint>>.Empty;

    /// <summary>The integrated autocorrelation time of χ in steps: ½ where steps are independent.</summary>
    public double? TauChi { get; init; }

    /// <summary>The samples of disorder behind the estimates; null on a lattice without disorder.</summary>
    public int? Samples { get; init; }

    /// <summary>Whether the point needs no more bins: it has all that were asked for, or has met its target errors.</summary>
    public bool IsComplete { get; init; }

    public Warnings Flags { get; init; }

    /// <summary>The flags as tables spell them, such as <c>few_bins</c>.</summary>
    public IReadOnlyList<string> FlagNames => Flags.Names();

    /// <summary>The observables that raised <see cref="Warnings.RareEvents"/>.</summary>
    public IReadOnlyList<string> RareObservables { get; init; } = [];

    public Estimate? Chi => this[Observables.Chi];

    public Estimate? Binder => this[Observables.Binder];

    public Estimate? XiOverL => this[Observables.XiOverL];

    public Estimate? ClusterSize => this[Observables.ClusterSize];

    public Estimate? NeighbourCorrelation => this[Observables.NeighbourCorrelation];

    /// <summary>
    /// How the noise of χ and of U is correlated with that of ξ/L. Where it is absent they count as independent.
    /// On a lattice that has no ξ/L, it is how that of χ is correlated with that of U.
    /// </summary>
    internal IReadOnlyDictionary<string, double> CorrelationsWithXi { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>How the samples of disorder pull χ, U and ξ/L. It is empty with fewer than two.</summary>
    internal IReadOnlyDictionary<string, SampleNoise> SampleNoises { get; init; } = ReadOnlyDictionary<string, SampleNoise>.Empty;

    /// <summary>What the fit of the helicity modulus needs; null where the bins cannot give it.</summary>
    internal GradientBands? Gradients { get; init; }

    /// <summary>Whether the point may tell of a phase or a transition.</summary>
    internal bool IsSampled => Bins > 0 && !Flags.HasFlag(Warnings.NotErgodic);

    public Estimate? this[string observable] => Estimates.TryGetValue(observable, out var estimate) ? estimate : null;
}
