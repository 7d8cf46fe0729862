namespace HardcoreSpins.Sweeps;

/// <summary>
/// Keeps bins of different layouts apart. A point has chains of its own for each value that its <c>measure</c> has had. Those
/// of the first value are named by the point's key, and the others by that and a suffix, as in <c>KEY+clusters+bonds</c>.
/// </summary>
internal static class ChainNames
{
    private const char Separator = '+';

    public static string Of(string pointKey, Measure first, Measure measure) => measure == first
        ? pointKey
        : pointKey + Separator + string.Join(Separator, measure.ToString().ToLowerInvariant().Split(", "));

    public static string KeyOf(string name) => name.IndexOf(Separator) is >= 0 and var end ? name[..end] : name;

    /// <summary>The key of the chain's point, whatever the chain measures.</summary>
    public static string PointKey(this ChainId chain) => KeyOf(chain.Point);

    /// <param name="names">From <see cref="SweepRecord.NamesFor"/>.</param>
    public static ChainId Renamed(this ChainId chain, IReadOnlyDictionary<string, string> names) =>
        names.TryGetValue(chain.Point, out var name) ? chain with { Point = name } : chain;
}
