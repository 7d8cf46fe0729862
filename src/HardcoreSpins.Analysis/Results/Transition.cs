namespace HardcoreSpins.Analysis;

public enum TransitionKind
{
    /// <summary>The data cannot tell.</summary>
    Unknown,

    /// <summary>The data exclude a transition between their smallest and largest angle.</summary>
    None,
    KosterlitzThouless,
    Continuous,
}

/// <summary>The best estimate of a system's transition that the data support: a row of transitions.csv.</summary>
public sealed record Transition(SpinSystem System, TransitionKind Kind)
{
    /// <summary>The kind as tables spell it; empty where it is unknown.</summary>
    public string KindName => Kind switch
    {
        TransitionKind.Unknown => "",
        TransitionKind.KosterlitzThouless => "kt",
        _ => Kind.ToString().ToLowerInvariant(),
    };

    /// <summary>Δc/π, with its statistical error.</summary>
    public Estimate? DeltaOverPi { get; init; }

    /// <summary>Of <see cref="DeltaOverPi"/>.</summary>
    public double? SystematicError { get; init; }

    /// <summary>Its error is the statistical and the systematic one together.</summary>
    public Estimate? Nu { get; init; }

    /// <summary>Its error is the statistical and the systematic one together.</summary>
    public Estimate? Eta { get; init; }

    public double? Chi2PerDof { get; init; }

    public string Method { get; init; } = "";

    /// <summary>The data used, or what an estimate would need.</summary>
    public string Basis { get; init; } = "";

    /// <summary>What is known to be wrong with the estimate; empty where nothing is.</summary>
    public string Bias { get; init; } = "";

    /// <summary>Those of the points behind the estimate.</summary>
    public Warnings Flags { get; init; }

    /// <summary>The bias and the flags, which must be shown wherever the estimate is.</summary>
    public string Caveat => Sentences.Caveat(Bias, Flags);

    public string Note => Sentences.Joined(Caveat, Basis);

    /// <summary>Δc for a headline, with both its errors together, as in <c>0.55584(64)π</c>; empty where there is none.</summary>
    public string AngleText => DeltaOverPi is { } angle ? $"{angle.Widened(SystematicError)}π" : "";

    /// <summary>The two parts of that error; empty where it has only one.</summary>
    public string ErrorsText => (DeltaOverPi?.Error, SystematicError) is ({ } statistical, { } systematic)
        ? $"± {Sentences.TwoDigits(statistical)}π statistical, ± {Sentences.TwoDigits(systematic)}π systematic"
        : "";
}
