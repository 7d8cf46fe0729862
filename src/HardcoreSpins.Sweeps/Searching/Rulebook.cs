using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>Turns a run's <see cref="RuleVersions"/> into the rules themselves.</summary>
/// <param name="Searches">Version 1 first.</param>
/// <param name="Steps">Version 1 first.</param>
internal sealed record Rulebook(IReadOnlyList<SearchRules> Searches, IReadOnlyList<Func<Point, Update, int?, StepPlan>> Steps)
{
    private static readonly Rulebook Own = new(SearchRules.Versions, DefaultStep.Versions);
    private static readonly AsyncLocal<Rulebook?> Substitute = new();

    /// <summary>All versions that this program has.</summary>
    public static Rulebook Known => Substitute.Value ?? Own;

    /// <summary>What a new run takes.</summary>
    public RuleVersions Newest => new(Searches.Count, Steps.Count);

    /// <summary>The search under these versions. If it had others, it is back at its first round.</summary>
    public SweepSearch Apply(RuleVersions versions, SweepSearch search)
    {
        var rules = Searches[versions.Search - 1];
        var stepRule = Steps[versions.Step - 1];
        if (search.Goal.Rules == rules && search.StepRule == stepRule)
            return search;
        return new SweepSearch(search.Goal with { Rules = rules }, search.Settings) { StepRule = stepRule };
    }

    /// <summary>Lets a test play a program that has this rulebook. Other threads do not notice.</summary>
    public T Pretend<T>(Func<T> work)
    {
        var before = Substitute.Value;
        Substitute.Value = this;
        try
        {
            return work();
        }
        finally
        {
            Substitute.Value = before;
        }
    }
}
