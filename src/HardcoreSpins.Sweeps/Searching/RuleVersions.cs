namespace HardcoreSpins.Sweeps;

/// <summary>The versions of the rules by which a run's searches derive their points. No edit changes them.</summary>
/// <param name="Search">Of the rules that steer a search, and of the fits that they read.</param>
/// <param name="Step">Of the default step. Only searches need it, since a run stores the steps of its listed points.</param>
internal readonly record struct RuleVersions(int Search, int Step)
{
    /// <summary>Those of every run that has stored none.</summary>
    public static RuleVersions First => new(1, 1);
}
