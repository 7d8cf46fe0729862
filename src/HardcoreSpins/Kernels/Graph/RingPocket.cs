using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The reflect move of XY and clock spins on a graph whose sites have few neighbours, with no branch on a spin.
/// </summary>
/// <remarks>
/// A spin is reflected as it enters the pocket. Two reflected spins keep their angle, so none enters twice, and no site needs a
/// mark. The pocket holds <i>arrivals</i>: a site, and the bond by which it was reached. That bond need not be tested again.
/// Every site has a list of the same length, filled up with repeats, so that no loop's end is hard to predict. The list is
/// stored nearly twice in a row, which puts all bonds but any one side by side.
/// </remarks>
internal sealed unsafe class RingPocket
{
    private const int MostNeighbours = 8;

    private readonly int _neighbours;

    // An arrival is a place in _lists: that of the bond after the one by which its site was reached. Shifted right by so many
    // bits, it is the site. Each entry of the lists is the arrival at the bond's other end.
    private readonly int _siteShift;
    private readonly AlignedBuffer<uint> _lists, _arrivals;

    public RingPocket(SiteGraph graph)
    {
        _neighbours = Math.Max(2, graph.MostNeighbours);
        _siteShift = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)(2 * _neighbours - 2)));
        _lists = new(graph.Sites << _siteShift);

        // Each test writes behind the pocket's end before it knows whether the site joins.
        _arrivals = new(graph.Sites + 1);
        for (var site = 0; site < graph.Sites; site++)
        {
            var others = graph.NeighboursOf(site);
            for (var place = 0; place < 2 * _neighbours - 2 && others.Length > 0; place++)
            {
                var other = others[Math.Min(place % _neighbours, others.Length - 1)];
                var afterWayBack = (graph.NeighboursOf(other).IndexOf(site) + 1) % _neighbours;
                _lists.Span[(site << _siteShift) + place] = (uint)((other << _siteShift) + afterWayBack);
            }
        }
    }

    /// <summary>Whether the repeats would cost less than they save.</summary>
    public static bool Suits(SiteGraph graph) =>
        graph.MostNeighbours <= MostNeighbours && graph.Sites <= Geometry.MaxGraphSites
        && (graph.MostNeighbours - 1L) * graph.PresentSites <= 3L * graph.BondCount;

    /// <summary>Reflects the cluster of a site that has a neighbour, and returns its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public int Reflect<TRing>(uint* spins, Ring ring, uint axis, int seed) where TRing : struct, IRingArithmetic<uint>
    {
        var size = (uint)ring.Size;
        var minusReach = ring.Subtract(0, RingConstraint.Reach(ring));
        long width = RingConstraint.Width(ring.HalfWindow);
        var lists = _lists.Start;
        var siteShift = _siteShift;
        nint onwards = _neighbours - 1;
        uint* taken = _arrivals.Start, added = taken;

        // The seed was reached by no bond, so its last one is tested here, and the loop tests the others.
        spins[seed] = TRing.Subtract(axis, spins[seed], size);
        *added++ = (uint)seed << siteShift;
        var edge = RingConstraint<uint, TRing>.Edge(spins[seed], minusReach, size);
        added = Test<TRing>(spins, added, lists[*taken + onwards], siteShift, edge, axis, width, size);
        do
        {
            var arrival = *taken++;
            edge = RingConstraint<uint, TRing>.Edge(spins[arrival >> siteShift], minusReach, size);
            for (uint* bond = lists + arrival, end = bond + onwards; bond < end; bond++)
            {
                Assumption.Assert(_lists.Holds(bond, 1) && _arrivals.Holds(added, 1));
                added = Test<TRing>(spins, added, *bond, siteShift, edge, axis, width, size);
            }
        }
        while (taken < added);
        return (int)(added - _arrivals.Start);
    }

    /// <summary>Reflects a neighbour and adds it if it lies outside a window. Returns the pocket's new end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint* Test<TRing>(
        uint* spins, uint* added, uint arrival, int siteShift, uint edge, uint axis, long width, uint size)
        where TRing : struct, IRingArithmetic<uint>
    {
        var spin = spins + (arrival >> siteShift);
        var old = *spin;

        // All ones if it joins.
        var joins = RingConstraint<uint, TRing>.Room(edge, old, width, size) >> 63;
        *spin = old ^ ((uint)joins & (old ^ TRing.Subtract(axis, old, size)));
        *added = arrival;
        return added - joins;
    }
}
