namespace HardcoreSpins.Analysis;

/// <summary>Which data the fits use: a sweep file's <c>fit</c> block. All bounds are inclusive.</summary>
public sealed record FitSettings
{
    /// <summary><c>min-size</c>: the smallest L in the fits for η, η′ and the bond exponent, and in the crossings.</summary>
    public int MinSize { get; init; } = 24;

    /// <summary><c>max-size</c>: the largest L in any fit.</summary>
    public int MaxSize { get; init; } = Torus.MaxSide;

    /// <summary><c>min-delta</c>: the smallest angle in the fits of η(Δ).</summary>
    public double MinDeltaOverPi { get; init; } = 0.05;

    /// <summary><c>max-delta</c>: the largest angle in the fits of η(Δ).</summary>
    public double MaxDeltaOverPi { get; init; } = 0.56;

    /// <summary><c>min-p-prime</c>: the first family in the fit of ηN² against p′.</summary>
    public int MinPPrime { get; init; } = 6;

    /// <summary><c>max-p-prime</c>: the last family in that fit.</summary>
    public int MaxPPrime { get; init; } = Model.MaxN;

    /// <summary><c>cluster-min-size</c>: the smallest L in the fits of the cluster-size distribution's peak.</summary>
    public int ClusterMinSize { get; init; } = 16;

    /// <summary><c>flow-min-size</c>: the smallest L in the fit of the Kosterlitz-Thouless flow.</summary>
    public int FlowMinSize { get; init; } = 16;

    /// <summary><c>flow-min-delta</c>: the smallest angle in that fit.</summary>
    public double FlowMinDeltaOverPi { get; init; } = 0.55;

    /// <summary><c>flow-max-delta</c>: the largest angle in that fit.</summary>
    public double FlowMaxDeltaOverPi { get; init; } = 0.58;
}
