using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The work of <see cref="Arcs"/> for a site in each lane. A vector holds the depths of one neighbour.</summary>
internal static unsafe class ArcLanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SortFour<TLanes>(ref TLanes a, ref TLanes b, ref TLanes c, ref TLanes d)
        where TLanes : struct, ILanes<TLanes, uint>
    {
        Order(ref a, ref b);
        Order(ref c, ref d);
        Order(ref a, ref c);
        Order(ref b, ref d);
        Order(ref b, ref c);
    }

    /// <summary>Puts all six in order, if the first four are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MergeTwo<TLanes>(ref TLanes a, ref TLanes b, ref TLanes c, ref TLanes d, ref TLanes e, ref TLanes f)
        where TLanes : struct, ILanes<TLanes, uint>
    {
        Order(ref e, ref f);
        Order(ref a, ref e);
        Order(ref b, ref f);
        Order(ref c, ref e);
        Order(ref d, ref f);
        Order(ref b, ref c);
        Order(ref d, ref e);
    }

    /// <summary>Takes away what the next neighbour in the order forbids, and counts the arc before it if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CrossGap<TLanes>(TLanes gap, TLanes forbidden, ref TLanes count, ref TLanes length)
        where TLanes : struct, ILanes<TLanes, uint>
    {
        var covered = TLanes.Min(gap, forbidden);
        count += TLanes.Min(gap - covered, TLanes.Broadcast(1));
        length -= covered;
    }

    /// <summary>The greatest less the least of the vectors in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Spread<TLanes>(uint* depths, uint* end) where TLanes : struct, ILanes<TLanes, uint>
    {
        var least = TLanes.Load(depths);
        var greatest = least;
        for (var next = depths + TLanes.Count; next < end; next += TLanes.Count)
        {
            least = TLanes.Min(least, TLanes.Load(next));
            greatest = TLanes.Max(greatest, TLanes.Load(next));
        }
        return greatest - least;
    }

    /// <summary>Sorts the vectors in memory by insertion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sort<TLanes>(uint* depths, uint* end) where TLanes : struct, ILanes<TLanes, uint>
    {
        for (var next = depths + TLanes.Count; next < end; next += TLanes.Count)
        {
            var carried = TLanes.Load(next);
            for (var place = depths; place < next; place += TLanes.Count)
            {
                var sorted = TLanes.Load(place);
                TLanes.Min(sorted, carried).Store(place);
                carried = TLanes.Max(sorted, carried);
            }
            carried.Store(next);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Order<TLanes>(ref TLanes lower, ref TLanes upper) where TLanes : struct, ILanes<TLanes, uint>
    {
        var least = TLanes.Min(lower, upper);
        upper = TLanes.Max(lower, upper);
        lower = least;
    }
}
