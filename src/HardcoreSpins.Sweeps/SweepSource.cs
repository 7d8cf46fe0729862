using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps;

/// <summary>What a sweep was read from. Parsing it again gives the same sweep.</summary>
/// <param name="FileName">Names the file in messages, and the sweep if the text does not.</param>
/// <param name="Overrides">The <c>KEY=VALUE</c> settings that replace the text's own, in order.</param>
public sealed record SweepSource(string FileName, string Text, IReadOnlyList<string> Overrides)
{
    internal Dialect Dialect { get; init; }

    /// <summary>The edge files that the text names, as they were when it was first read. They are not read again.</summary>
    internal IReadOnlyList<EdgeFile> EdgeFiles { get; init; } = [];

    /// <summary>Whether no file may be read for it, since it comes from a store or from another process.</summary>
    internal bool IsSelfContained { get; init; }
}
