namespace HardcoreSpins;

/// <summary>
/// XY and clock spins as points on a ring of integers. XY spins are 32-bit fractions of a turn. Exclusion spins are held
/// staggered, turned by π on the odd sublattice; at odd N that is half a clock state, so the ring has 2N points there.
/// Frustrated spins cannot be staggered, and have a <see cref="Twist"/> instead.
/// </summary>
/// <param name="Size">The number of points in a turn.</param>
/// <param name="HalfWindow">Neighbours are allowed when they are at most this far apart.</param>
/// <param name="Unit">The distance between two states of one spin: 2 for odd-N exclusion, otherwise 1.</param>
public readonly record struct Ring(ulong Size, uint HalfWindow, uint Unit)
{
    private const ulong XYSize = 1UL << 32;

    /// <summary>The number of states of one spin, which is also the number of reflection axes.</summary>
    public ulong States => Size / Unit;

    /// <summary>How far the middle of a neighbour's window lies from a spin: half a turn if frustrated, otherwise 0.</summary>
    public uint Twist { get; private init; }

    public static Ring Of(Model model)
    {
        Ring ring = model switch
        {
            { N: int n, PPrime: int pPrime } when pPrime % 2 == 1 => new((ulong)n, (uint)(pPrime - 1) / 2, 1),
            { N: int n, PPrime: int pPrime } => new(2 * (ulong)n, (uint)(pPrime - 1), 2),
            _ => new(XYSize, (uint)Math.Ceiling(model.DeltaOverPi * (XYSize / 2)) - 1, 1),
        };
        return model.IsFrustrated ? ring with { Twist = (uint)(ring.Size / 2) } : ring;
    }

    public uint Add(uint a, uint b) => (ulong)a + b >= Size ? (uint)((ulong)a + b - Size) : a + b;

    public uint Subtract(uint a, uint b) => a >= b ? a - b : (uint)(Size + a - b);

    /// <summary>a − b the short way round, in [−Size/2, Size/2).</summary>
    public int Difference(uint a, uint b)
    {
        var forwards = Subtract(a, b);
        return 2UL * forwards >= Size ? (int)(forwards - (long)Size) : (int)forwards;
    }

    /// <summary>Whether two neighbours keep the constraint.</summary>
    public bool Allows(uint a, uint b) => RingConstraint.Allows(this, a, b);

    /// <summary>Whether the reflection σ → axis − σ of one of two neighbours alone would break the constraint.</summary>
    public bool IsBond(uint axis, uint a, uint b) => !Allows(Subtract(axis, a), b);

    /// <summary>Draws the k of σ → k − σ from all states. Half of them would not be ergodic at even N.</summary>
    public uint NextAxis(ref RandomStream random) => Unit * random.NextBelow(States);

    /// <summary>
    /// For frustrated spins whose colours lie evenly round the ring: how many consecutive states each colour may take, such that
    /// any two of different colours may be neighbours. It is below 1 if there are too many colours.
    /// </summary>
    internal long RoomOfColour(ulong colours) => (long)(States / colours) - (Twist - HalfWindow) / Unit + 1;

    /// <summary>
    /// The jumps of an aimed move, in states: from just over a half window to two, and at most half a turn. A frustrated spin's
    /// are those that fit its <see cref="Model.RoomOverPi"/>.
    /// </summary>
    internal (uint Shortest, uint Count) AimedJumps(Model model)
    {
        if (Twist != 0)
        {
            var room = model.HasThreeSublattices ? HalfWindow - (long)Size / 6 : HalfWindow / 3;
            return (1, (uint)Math.Max(1, room / Unit));
        }
        var longest = (uint)Math.Max(1, Math.Min(2UL * HalfWindow, Size / 2) / Unit);
        var shortest = Math.Min(HalfWindow / Unit + 1, longest);
        return (shortest, longest - shortest + 1);
    }

    /// <summary>The lowest point that a spin can take. With a unit of 2, the odd sublattice has the odd points.</summary>
    internal uint LowestState(int colour) => Twist == 0 ? (uint)colour % Unit : 0;
}
