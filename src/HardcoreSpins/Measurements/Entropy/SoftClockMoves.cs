using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HardcoreSpins;

/// <summary>Moves clock spins in a <see cref="SoftWindow"/>, on any graph. Its scratch space serves many lattices.</summary>
internal sealed class SoftClockMoves(SiteGraph graph)
{
    /// <summary>A spin chooses among so many states at once.</summary>
    public const int MostCandidates = 8;

    // The candidates of a spin with more states form a comb, which is at most so many times as long as the window is wide.
    private const double LongestComb = 2;

    // For each tooth on which the spin itself may lie, the distances from it to all teeth, modulo N.
    private readonly Vector256<int>[] _combs = new Vector256<int>[MostCandidates];

    // The sites of the cluster in hand, and a mark on each. There are no marks between two moves.
    private readonly int[] _members = new int[graph.Sites];
    private readonly bool[] _isMember = new bool[graph.Sites];

    /// <summary>
    /// Draws each spin anew from some candidates, by their weights. Returns an estimate of the mean excess of all bonds together.
    /// It takes each spin's mean over its candidates, which has far less noise than a count of the few broken bonds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sweep(Span<int> spins, SoftWindow window, ref RandomStream stream)
    {
        // A local copy stays in the registers.
        var random = stream;
        var states = window.States;
        var usesComb = states > MostCandidates;
        var count = Math.Min(states, MostCandidates);
        if (usesComb)
            DrawCombs(window, ref random);

        // With few states, all are candidates. The spare lanes repeat the last one.
        var candidates = Vector256.Min(Vector256<int>.Indices, Vector256.Create(states - 1));
        Span<int> excesses = stackalloc int[MostCandidates];
        Span<int> choices = stackalloc int[MostCandidates];
        Span<double> cumulative = stackalloc double[MostCandidates];
        var total = 0.0;

        // The even sites come before the odd ones. A site then seldom waits for the one before, so the processor overlaps them.
        var evenSites = (spins.Length + 1) / 2;
        for (var turn = 0; turn < spins.Length; turn++)
        {
            var site = turn < evenSites ? 2 * turn : 2 * (turn - evenSites) + 1;
            if (usesComb)
                candidates = Wrapped(Vector256.Create(spins[site]) + _combs[random.NextBelow(MostCandidates)], states);
            var excess = Vector256<int>.Zero;
            foreach (var neighbour in graph.NeighboursOf(site))
                excess += window.Excess(candidates, spins[neighbour]);
            excess.CopyTo(excesses);
            candidates.CopyTo(choices);

            // Weights relative to the best candidate's cannot all vanish.
            var least = Least(excess);
            var weights = 0.0;
            var weightedExcess = 0.0;
            for (var i = 0; i < count; i++)
            {
                var weight = window.Weight(excesses[i] - least);
                weights += weight;
                weightedExcess += weight * excesses[i];
                cumulative[i] = weights;
            }
            total += weightedExcess / weights;

            var drawn = random.NextDouble() * weights;
            var chosen = 0;
            for (var i = 0; i < count - 1; i++)
                chosen += drawn >= cumulative[i] ? 1 : 0;
            spins[site] = choices[chosen];
        }
        stream = random;

        // Each bond was met from both ends.
        return total / 2;
    }

    /// <summary>
    /// Wolff's move: reflects a random spin so that it jumps by up to the window's width, and with it each neighbour that would
    /// lose weight otherwise. It dissolves the domains and windings that sweeps would keep for a long time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reflect(Span<int> spins, SoftWindow window, ref RandomStream stream)
    {
        var random = stream;
        var states = window.States;
        var seed = (int)random.NextBelow((ulong)spins.Length);
        var longestJump = Math.Min(states / 2, (int)Math.Ceiling(window.OpenStates));
        var jump = 1 + (int)random.NextBelow((ulong)longestJump);
        var axis = (2 * spins[seed] + (random.NextBelow(2) == 0 ? jump : states - jump)) % states;

        var members = _members;
        var isMember = _isMember;
        members[0] = seed;
        isMember[seed] = true;
        var size = 1;
        for (var next = 0; next < size; next++)
        {
            var site = members[next];
            var spin = spins[site];
            var image = axis - spin;
            image += states & (image >> 31);
            spins[site] = image;
            foreach (var neighbour in graph.NeighboursOf(site))
            {
                if (isMember[neighbour])
                    continue;
                var rise = window.Excess(image, spins[neighbour]) - window.Excess(spin, spins[neighbour]);
                if (rise > 0 && random.NextDouble() >= window.Weight(rise))
                {
                    members[size++] = neighbour;
                    isMember[neighbour] = true;
                }
            }
        }
        foreach (var site in members.AsSpan(0, size))
            isMember[site] = false;
        stream = random;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Wrapped(Vector256<int> spins, int states) =>
        spins - (Vector256.GreaterThanOrEqual(spins, Vector256.Create(states)) & Vector256.Create(states));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(Vector256<int> values)
    {
        var four = Vector128.Min(values.GetLower(), values.GetUpper());
        var two = Vector128.Min(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Min(two, Vector128.Shuffle(two, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    // The spin lies on a random tooth, so each candidate would have been offered the same comb as often. That keeps it exact.
    private void DrawCombs(SoftWindow window, ref RandomStream random)
    {
        var states = window.States;
        var widestSpacing = (int)Math.Ceiling(LongestComb * window.OpenStates / MostCandidates);
        var spacing = 1 + (int)random.NextBelow((ulong)widestSpacing);
        Span<int> distances = stackalloc int[MostCandidates];
        for (var own = 0; own < MostCandidates; own++)
        {
            for (var tooth = 0; tooth < MostCandidates; tooth++)
                distances[tooth] = ((tooth - own) * spacing % states + states) % states;
            _combs[own] = Vector256.Create<int>(distances);
        }
    }
}
