using MessagePack;

namespace HardcoreSpins.Actors;

public enum Severity
{
    Notice,
    Warning,
    Error,
}

/// <summary>Something that happened to a run: a node came or went, a chain crashed, two copies of a bin differed.</summary>
/// <param name="Text">It may quote another machine: escape it wherever it is shown.</param>
[MessagePackObject]
public sealed record RunEvent(
    [property: Key(0)] DateTimeOffset Time,
    [property: Key(1)] Severity Severity,
    [property: Key(2)] string Text);
