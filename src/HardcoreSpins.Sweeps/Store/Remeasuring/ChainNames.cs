namespace HardcoreSpins.Sweeps;

/// <summary>
/// Keeps bins of different layouts apart. A point has chains of its own for each value that its <c>measure</c> has had. Those
/// of the first value are named by the point's key, and the others by that and a suffix, as in <c>KEY+clusters+bonds</c>.
/// </summary>
internal static class ChainNames
{
    private const string Separator = "+";
    private const string SearchMark = "+find-";

    /// <param name="first">What the point measured when the run first had it.</param>
    public static string Of(string pointKey, Measure first, Measure measure) =>
        measure == first ? pointKey : pointKey + Separator + MeasureNames.Join(measure, Separator);

    /// <summary>
    /// A run cannot record the schedules of points that are yet to be chosen. So the name of a search's chain holds a hash of
    /// its schedule, and bins that were made in another way never share it.
    /// </summary>
    public static string Sought(SweepPoint point) =>
        FormattableString.Invariant($"{point.Point.Key}{SearchMark}{Packing.Hash(ScheduleRecord.Of(point)):x16}");

    public static bool IsSought(string name) => name.Contains(SearchMark, StringComparison.Ordinal);

    public static string KeyOf(string name)
    {
        var end = name.IndexOf(Separator, StringComparison.Ordinal);
        return end < 0 ? name : name[..end];
    }

    /// <summary>The key of the chain's point, whatever the chain measures.</summary>
    public static string PointKey(this ChainId chain) => KeyOf(chain.Point);

    /// <param name="names">From <see cref="SweepRecord.NamesFor"/>.</param>
    public static ChainId Renamed(this ChainId chain, IReadOnlyDictionary<string, string> names) =>
        names.TryGetValue(chain.Point, out var name) ? chain with { Point = name } : chain;
}
