using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The step from one spin to another, counted from the lowest that can occur: 0 to twice the longest.</summary>
internal readonly struct StepLanes(Ring ring, uint longest)
{
    private readonly Vector<uint> _size = new((uint)ring.Size);
    private readonly Vector<uint> _lowest = new(ring.Subtract(0, longest));

    /// <summary>a − b on a ring. The XY ring's size is 0 as a 32-bit number, which leaves the modulo to the overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<uint> Subtract(Vector<uint> a, Vector<uint> b, Vector<uint> size) => Vector.Min(a - b, a - b + size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<uint> Between(Vector<uint> from, Vector<uint> to) => Subtract(Subtract(to, from, _size), _lowest, _size);
}
