namespace HardcoreSpins.Analysis;

/// <summary>The name under which the preview of a dry run asks for <see cref="SearchStrategy.For"/>.</summary>
internal static class Hunt
{
    public static SearchStrategy? For(SearchGoal goal) => SearchStrategy.For(goal);
}
