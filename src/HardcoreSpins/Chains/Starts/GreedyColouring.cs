using System.Numerics;

namespace HardcoreSpins;

/// <summary>
/// Gives neighbours different colours, and tries to use few. It is Brélaz's rule: always colour a site whose neighbours have the
/// most colours, with the lowest that they lack. The result decides the starts of stored runs.
/// </summary>
internal static class GreedyColouring
{
    // One for each bit of a mask.
    private const int MostColours = 64;
    private const int Uncoloured = -1;

    /// <summary>Each site's colour, counted from 0. Null if it takes too many.</summary>
    public static int[]? Of(SiteGraph graph)
    {
        var colours = new int[graph.Sites];
        Array.Fill(colours, Uncoloured);
        var taken = new ulong[graph.Sites];

        // Sites by the number of colours round them. One that gains a colour is added again, and its old entry is passed over.
        Queue<int>[] waiting = [.. Enumerable.Range(0, MostColours + 1).Select(_ => new Queue<int>())];
        waiting[0] = new(Enumerable.Range(0, graph.Sites));
        var fullest = 0;
        while (fullest >= 0)
        {
            if (!waiting[fullest].TryDequeue(out var site))
            {
                fullest--;
                continue;
            }
            if (colours[site] != Uncoloured)
                continue;
            if (taken[site] == ulong.MaxValue)
                return null;
            colours[site] = BitOperations.TrailingZeroCount(~taken[site]);
            var bit = 1UL << colours[site];
            foreach (var other in graph.NeighboursOf(site))
            {
                if (colours[other] != Uncoloured || (taken[other] & bit) != 0)
                    continue;
                taken[other] |= bit;
                var count = BitOperations.PopCount(taken[other]);
                waiting[count].Enqueue(other);
                fullest = Math.Max(fullest, count);
            }
        }
        return colours;
    }
}
