using System.Collections.ObjectModel;

namespace HardcoreSpins.Analysis;

public enum Phase
{
    /// <summary>The data do not tell.</summary>
    Unknown,
    Critical,
    Paramagnetic,

    /// <summary>Long-range order: in three dimensions, and at p′ = 1, where one spin fixes all others.</summary>
    Ordered,
}

/// <summary>The names of a model's exponents: the columns of exponents.csv.</summary>
public static class Exponents
{
    public const string Eta = "eta";
    public const string EtaPrime = "eta_prime";
    public const string BondExponent = "bond_exponent";
    public const string FractalDimension = "fractal_dimension";
    public const string ClusterExponent = "cluster_exponent";

    /// <summary>The exponent of the potential that locks a clock model's heights. They are rough where it exceeds 4.</summary>
    public const string EtaLock = "eta_lock";

    /// <summary>How far πβ − 2 exceeds the least that keeps vortices bound. It is negative in a paramagnet.</summary>
    public const string CriticalMargin = "critical_margin";

    /// <summary>η = 1/(2πβ), with β the helicity modulus at the end of its flow.</summary>
    public const string EtaHelicity = "eta_helicity";

    public const string LargestClusterDimension = "largest_cluster_dimension";
    public const string HullDimension = "hull_dimension";

    /// <summary>No exponent, but also a fit across sizes: the entropy of the infinite lattice.</summary>
    public const string Entropy = Observables.Entropy;

    /// <summary>Those that stand before the <c>phase</c> column, in order.</summary>
    public static IReadOnlyList<string> Standard { get; } = [Eta, EtaPrime, BondExponent, FractalDimension, ClusterExponent];

    /// <summary>Those that stand after it.</summary>
    public static IReadOnlyList<string> Further { get; } = [Observables.Stiffness, Observables.EtaHeight, EtaLock];

    /// <summary>Those that end a row, whose errors there include the systematic one. A new exponent goes last.</summary>
    internal static IReadOnlyList<string> Trailing { get; } =
        [LargestClusterDimension, HullDimension, CriticalMargin, EtaHelicity, Entropy];
}

/// <summary>What one model's sizes give together: a row of exponents.csv.</summary>
/// <param name="Points">Its points, by size.</param>
public sealed record ModelResult(Model Model, IReadOnlyList<PointResult> Points)
{
    /// <summary>By the names in <see cref="Exponents"/>. One that was measured but could not be fitted has its reason.</summary>
    public IReadOnlyDictionary<string, Fit> Fits { get; init; } = ReadOnlyDictionary<string, Fit>.Empty;

    public Phase Phase { get; init; }

    /// <summary>The phase as tables spell it; empty where it is unknown.</summary>
    public string PhaseName => Phase == Phase.Unknown ? "" : Phase.ToString().ToLowerInvariant();

    /// <summary><c>rough</c> or <c>smooth</c>; empty where the heights were not measured, or cannot tell.</summary>
    public string Surface => HeightFits.Surface(this);

    /// <summary>From χ ~ L^(2−η).</summary>
    public Estimate? Eta => this[Exponents.Eta];

    /// <summary>From the mean cluster size ~ L^(2−η′).</summary>
    public Estimate? EtaPrime => this[Exponents.EtaPrime];

    /// <summary>Of the fit for η.</summary>
    public double? Chi2PerDof => Fits.GetValueOrDefault(Exponents.Eta)?.Chi2PerDof;

    /// <summary>Why exponents were left out; empty where none was.</summary>
    public string Note => string.Join("; ", Fits.Values.Where(fit => fit.Estimate is null).GroupBy(fit => fit.Note)
        .Select(reason => $"{Listed([.. reason.Select(fit => fit.Name)])}: {reason.Key}"));

    /// <summary>Those of the points behind the exponents and the phase.</summary>
    public Warnings Flags { get; init; }

    /// <summary>The flags as tables spell them.</summary>
    public IReadOnlyList<string> FlagNames => Flags.Names();

    /// <summary>Why the phase or the exponents may not be what they seem; empty where there is no such reason.</summary>
    public string Bias => Sentences.Joined(
    [
        PhaseBias,
        .. Fits.Values.Where(fit => fit.Bias != "").GroupBy(fit => fit.Bias)
            .Select(bias => $"{Listed([.. bias.Select(fit => fit.Name)])}: {bias.Key}"),
    ]);

    private string PhaseBias => this switch
    {
        { Phase: Phase.Critical, IsPhaseSure: false } => "critical at these sizes, as a model just beyond the transition also is",
        { Phase: Phase.Critical } or { Eta: null, EtaPrime: null } => "",
        { Phase: not Phase.Unknown } => "the exponents are only effective slopes",
        _ => "the exponents are effective slopes, unless the model is critical",
    };

    /// <summary>Whether a critical phase is more than what a huge correlation length would also give.</summary>
    internal bool IsPhaseSure { get; init; }

    public Estimate? this[string exponent] => Fits.GetValueOrDefault(exponent)?.Estimate;

    private static string Listed(string[] names) =>
        names.Length == 1 ? names[0] : $"{string.Join(", ", names[..^1])} and {names[^1]}";
}
