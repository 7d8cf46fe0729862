namespace HardcoreSpins.Analysis;

/// <summary>One fitted quantity, or the reason that the data cannot give it.</summary>
/// <param name="Estimate">With its statistical error; null where the fit was left out.</param>
public sealed record Fit(string Name, Estimate? Estimate)
{
    /// <summary>How far the value moves with the choices behind the fit, where that is estimated.</summary>
    public double? SystematicError { get; init; }

    /// <summary>Null where there are no more data than parameters.</summary>
    public double? Chi2PerDof { get; init; }

    /// <summary>How many data went in.</summary>
    public int Count { get; init; }

    /// <summary>The data used, or why the fit was left out.</summary>
    public string Note { get; init; } = "";

    /// <summary>The fitted curve, where it is a power law.</summary>
    public PowerLaw? Law { get; init; }

    /// <summary>The refits behind <see cref="SystematicError"/>, each named by what it changes.</summary>
    public IReadOnlyList<Fit> Variations { get; init; } = [];

    /// <summary>Whose models a fit across models used; null for any other fit.</summary>
    public SpinSystem? System { get; init; }

    /// <summary>What is known to be wrong with the value beyond its errors; empty where nothing is.</summary>
    public string Bias { get; init; } = "";

    /// <summary>Those of the points that went in.</summary>
    public Warnings Flags { get; init; }

    /// <summary>The flags as tables spell them.</summary>
    public IReadOnlyList<string> FlagNames => Flags.Names();

    /// <summary>With the statistical and the systematic error in quadrature.</summary>
    public Estimate? WithTotalError => Estimate?.Widened(SystematicError);

    /// <summary>For a crossing of ξ/L, how far above Δc/π it may lie.</summary>
    internal double MostBias { get; init; }

    /// <summary>The bias and the flags, which must be shown wherever the estimate is.</summary>
    internal string Caveat => Sentences.Caveat(Bias, Flags);

    /// <summary>Whether its χ² is too high. Only the fits that steer a search say so.</summary>
    internal bool IsPoor { get; init; }

    /// <summary>Where the statistical error comes from. Only the fits that steer a search say so.</summary>
    internal IEnumerable<Share> Shares { get; init; } = [];

    internal FlowSolution? Flow { get; init; }

    internal HelicitySolution? Helicity { get; init; }

    internal MarginCurve? Margins { get; init; }

    internal ScalingSolution? Scaling { get; init; }

    internal EntropyLimit? EntropyLimit { get; init; }

    public static Fit LeftOut(string name, string reason) => new(name, null) { Note = reason };

    /// <summary>With these refits, and a systematic error from the largest shift of each kind, in quadrature.</summary>
    internal Fit WithVariations(IEnumerable<IEnumerable<Fit>> kinds)
    {
        Fit[][] refits = [.. kinds.Select(kind => kind.ToArray())];

        // Null for a kind of which no refit has an estimate.
        var largestSquares = Array.ConvertAll(refits, kind => kind.Max(SquaredShift));
        return this with
        {
            SystematicError = largestSquares.Any(square => square is not null) ? Math.Sqrt(largestSquares.Sum() ?? 0) : null,
            Variations = [.. refits.SelectMany(kind => kind)],
        };
    }

    private double? SquaredShift(Fit refit)
    {
        var shift = refit.Estimate?.Value - Estimate?.Value;
        return shift * shift;
    }
}
