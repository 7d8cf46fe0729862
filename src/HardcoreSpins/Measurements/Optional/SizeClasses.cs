using System.Numerics;

namespace HardcoreSpins;

/// <summary>
/// The classes of the cluster-size histogram: one for each size below 64, and 32 to each doubling from there on.
/// </summary>
internal static class SizeClasses
{
    private const int PerOctave = 32;

    public static int Count(Torus size) => Of(size.Sites) + 1;

    /// <summary>
    /// The class of a size, from 0 for size 1. It is the size as a floating-point number with six binary digits.
    /// </summary>
    public static int Of(int size)
    {
        var dropped = BitOperations.Log2((uint)size / PerOctave);
        return dropped * PerOctave + (size >> dropped) - 1;
    }

    public static int Smallest(int sizeClass)
    {
        var dropped = Math.Max(0, (sizeClass + 1) / PerOctave - 1);
        return (sizeClass + 1 - dropped * PerOctave) << dropped;
    }
}
