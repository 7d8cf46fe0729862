namespace HardcoreSpins;

/// <summary>
/// One slot of a bin, or a series of slots that follow each other. The exports show their names, so these are in snake_case, say
/// what is averaged, and differ from those of all other measurements.
/// </summary>
/// <param name="NameAt">The name of each slot, counted from 0. A series can be long, so names are made on demand.</param>
internal readonly record struct SlotGroup(int Count, Func<int, string> NameAt)
{
    public IEnumerable<string> Names => Enumerable.Range(0, Count).Select(NameAt);

    public static SlotGroup Single(string name) => new(1, _ => name);

    /// <summary>Slots that are numbered from 1. The prefix <c>correlation_r</c> gives <c>correlation_r1</c> and so on.</summary>
    public static SlotGroup Series(string prefix, int count) =>
        new(count, index => FormattableString.Invariant($"{prefix}{index + 1}"));
}
