using System.Numerics;

namespace HardcoreSpins;

/// <summary>The narrowest integer type that a ring's arithmetic fits in.</summary>
/// <param name="Bytes">1, 2 or 4.</param>
/// <param name="IsFull">Whether the ring is a <see cref="FullRing{T}"/>.</param>
/// <param name="Shift">A stored spin is its point on the ring, shifted left by this.</param>
internal readonly record struct SpinFormat(int Bytes, bool IsFull, int Shift)
{
    public static SpinFormat Of(Ring ring)
    {
        var isFull = BitOperations.IsPow2(ring.Size);

        // A partial ring needs one bit to round its size up, and one to keep half of the type free.
        var bits = BitOperations.Log2(ring.Size) + (isFull ? 0 : 2);
        var bytes = bits switch { <= 8 => 1, <= 16 => 2, _ => 4 };
        return new(bytes, isFull, isFull ? 8 * bytes - bits : 0);
    }
}
