namespace HardcoreSpins.Analysis;

/// <summary>Which data the fits use: a sweep file's <c>fit</c> block. All bounds are inclusive.</summary>
/// <remarks>
/// A bound that is set holds on every lattice. One that is not reads as the square lattice's default, and other lattices choose
/// their own.
/// </remarks>
public sealed record FitSettings
{
    /// <summary>An angle that misses a bound by no more than this, in units of π, lies on it.</summary>
    internal const double AngleRounding = 1e-12;

    /// <summary><c>min-size</c>: the smallest L in a model's exponents, the crossings and finite-size scaling.</summary>
    public int MinSize { get => GivenMinSize ?? 24; init => GivenMinSize = value; }

    /// <summary><c>max-size</c>: the largest L in any fit. The default bounds nothing, not even a graph.</summary>
    public int MaxSize { get; init; } = Torus.MaxSide;

    /// <summary><c>min-delta</c>: the smallest angle in the fits of η(Δ) and in finite-size scaling.</summary>
    public double MinDeltaOverPi { get => GivenMinDelta ?? 0.05; init => GivenMinDelta = value; }

    /// <summary><c>max-delta</c>: the largest angle in those fits.</summary>
    public double MaxDeltaOverPi { get => GivenMaxDelta ?? 0.56; init => GivenMaxDelta = value; }

    /// <summary><c>min-p-prime</c>: the first family in the fit of ηN² against p′.</summary>
    public int MinPPrime { get; init; } = 6;

    /// <summary><c>max-p-prime</c>: the last family in that fit.</summary>
    public int MaxPPrime { get; init; } = Model.MaxN;

    /// <summary><c>cluster-min-size</c>: the smallest L in the fits of the cluster-size distribution's peak.</summary>
    public int ClusterMinSize { get; init; } = 16;

    /// <summary><c>flow-min-size</c>: the smallest L in the fit of the Kosterlitz-Thouless flow.</summary>
    public int FlowMinSize { get; init; } = 16;

    /// <summary><c>flow-min-delta</c>: the smallest angle in that fit.</summary>
    public double FlowMinDeltaOverPi { get => GivenFlowMinDelta ?? 0.55; init => GivenFlowMinDelta = value; }

    /// <summary><c>flow-max-delta</c>: the largest angle in that fit.</summary>
    public double FlowMaxDeltaOverPi { get => GivenFlowMaxDelta ?? 0.58; init => GivenFlowMaxDelta = value; }

    // These are null where the sweep file leaves the bound open.
    internal int? GivenMinSize { get; private init; }

    internal double? GivenMinDelta { get; private init; }

    internal double? GivenMaxDelta { get; private init; }

    internal double? GivenFlowMinDelta { get; private init; }

    internal double? GivenFlowMaxDelta { get; private init; }

    internal static bool IsWithin(double angle, double min, double max) =>
        angle >= min - AngleRounding && angle <= max + AngleRounding;

    // The size of a chain or a graph can exceed any side of a torus.
    internal bool IsTooLarge(int size) => size > MaxSize && MaxSize != Torus.MaxSide;

    /// <summary>Sides are shorter in three dimensions, and the fit there has terms for what small sizes add.</summary>
    internal int MinSizeOn(Geometry geometry) => geometry.Dimensions == 2 ? MinSize : GivenMinSize ?? 6;
}
