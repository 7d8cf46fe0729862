namespace HardcoreSpins;

/// <summary>
/// Draws a graph in which each site has the same number of neighbours, no bond is double and none joins a site to itself.
/// The order of the draws decides the samples of stored runs.
/// </summary>
/// <remarks>
/// Each site has as many loose ends as neighbours. Pairing the ends at random gives every such graph the same chance, but also
/// makes a few faulty bonds, which switches then mend. A switch turns bonds a–b and c–d into a–d and c–b. It is its own inverse,
/// so further random switches keep the chances equal, and wipe out the bias of the mending, which matters only in small graphs.
/// </remarks>
internal sealed class RandomRegularGraph
{
    private const int SwitchesPerBond = 100, MostSwitches = 2_000_000;

    // With fewer sites for each neighbour, a faulty bond may find no partner to switch with.
    private const int LeastSitesPerNeighbour = 8;

    private readonly int _degree;

    // The end that each end is paired with. End e belongs to site e / degree.
    private readonly int[] _partners;

    private RandomRegularGraph(int sites, int degree)
    {
        _degree = degree;
        _partners = new int[sites * degree];
    }

    /// <returns>The edges, as in <see cref="EdgeList"/>.</returns>
    public static long[] Draw(int sites, int degree, ref RandomStream random)
    {
        Assumption.Check(sites > degree && sites * degree % 2 == 0);
        var graph = new RandomRegularGraph(sites, degree);
        if (sites >= LeastSitesPerNeighbour * degree)
            graph.PairAtRandom(ref random);
        else
            graph.PairRoundCircle(sites);

        var ends = graph._partners.Length;
        for (var left = Math.Min(MostSwitches, (long)SwitchesPerBond * ends / 2); left > 0; left--)
            graph.TrySwitch((int)random.NextBelow((ulong)ends), ref random);
        return [.. Enumerable.Range(0, ends).Where(end => end < graph._partners[end]).Select(graph.EdgeOf)];
    }

    private long EdgeOf(int end) => EdgeList.Pack(end / _degree, _partners[end] / _degree);

    private void PairAtRandom(ref RandomStream random)
    {
        int[] ends = [.. Enumerable.Range(0, _partners.Length)];
        for (var last = ends.Length - 1; last > 0; last--)
        {
            var drawn = random.NextBelow((ulong)last + 1);
            (ends[last], ends[drawn]) = (ends[drawn], ends[last]);
        }
        for (var i = 0; i < ends.Length; i += 2)
            Pair(ends[i], ends[i + 1]);

        // A site with a bond to itself has two ends that lead to it, just as with a double bond. No switch makes a new fault.
        for (var end = 0; end < ends.Length; end++)
        {
            while (BondsBetween(end / _degree, _partners[end] / _degree) > 1)
                TrySwitch(end, ref random);
        }
    }

    /// <summary>Bonds each site to the nearest on either side, and at an odd degree also to the one opposite.</summary>
    private void PairRoundCircle(int sites)
    {
        for (var site = 0; site < sites; site++)
        {
            for (var step = 1; step <= _degree / 2; step++)
                Pair(site * _degree + 2 * step - 2, (site + step) % sites * _degree + 2 * step - 1);
            if (_degree % 2 == 1)
                Pair(site * _degree + _degree - 1, (site + sites / 2) % sites * _degree + _degree - 1);
        }
    }

    /// <summary>Switches an end's bond with a random one, unless that would make a faulty bond.</summary>
    private void TrySwitch(int endA, ref RandomStream random)
    {
        var endB = _partners[endA];
        var endC = (int)random.NextBelow((ulong)_partners.Length);
        var endD = _partners[endC];
        int a = endA / _degree, b = endB / _degree, c = endC / _degree, d = endD / _degree;

        // Two bonds that each join a site to itself would become a double one.
        var areBothLoops = a == b && c == d;
        if (a == d || c == b || areBothLoops || BondsBetween(a, d) > 0 || BondsBetween(c, b) > 0)
            return;
        Pair(endA, endD);
        Pair(endC, endB);
    }

    private void Pair(int end, int other)
    {
        _partners[end] = other;
        _partners[other] = end;
    }

    private int BondsBetween(int site, int other)
    {
        var bonds = 0;
        foreach (var partner in _partners.AsSpan(site * _degree, _degree))
            bonds += (uint)(partner - other * _degree) < (uint)_degree ? 1 : 0;
        return bonds;
    }
}
