using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>
/// An option that lists whole numbers and ranges of them: <c>7</c>, <c>4,6,8</c>, <c>4..16</c> or <c>4..8,12</c>.
/// </summary>
internal static class CountList
{
    private const int MaxCount = 1000;

    /// <summary>The numbers in rising order, each once.</summary>
    public static int[] Read(Scalar list, string name, int min, int max)
    {
        SortedSet<int> counts = [];
        foreach (var item in list.Text.Split(','))
        {
            int[] ends = [.. item.Split("..").Select(end => Numbers.Count(new Scalar(list.Place, end), name, min, max))];
            var first = ends[0];
            var last = ends[^1];
            if (ends.Length > 2 || first > last)
                throw list.Place.Error($"{Place.Quote(item)} is not a range: write the smaller end first, as in 4..16");
            if (counts.Count + last - first >= MaxCount)
                throw list.Place.Error($"the list has more than {MaxCount} numbers");
            counts.UnionWith(Enumerable.Range(first, last - first + 1));
        }

        return [.. counts];
    }
}
