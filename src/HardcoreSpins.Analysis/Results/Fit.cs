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

    internal FlowSolution? Flow { get; init; }

    public static Fit LeftOut(string name, string reason) => new(name, null) { Note = reason };
}
