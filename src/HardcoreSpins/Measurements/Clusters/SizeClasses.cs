using System.Numerics;

namespace HardcoreSpins;

/// <summary>
/// The classes of the cluster-size histogram: one for each size below 64, and 32 to each doubling from there on. None is wider
/// than V/128, because the second peak lies above V/2 and is only about V/10 wide.
/// </summary>
internal readonly struct SizeClasses(int sites)
{
    private const int PerOctave = 32;
    private const int FewestPerLattice = 128;

    private readonly int _mostDroppedBits = BitOperations.Log2((uint)sites / FewestPerLattice);

    public int Count => Of(sites) + 1;

    public SizeClass this[int sizeClass] => new(Smallest(sizeClass), Largest(sizeClass));

    /// <summary>
    /// The class of a size, from 0 for size 1. Sizes share a class if they differ only in their dropped low bits.
    /// </summary>
    public int Of(int size)
    {
        var dropped = Math.Min(BitOperations.Log2((uint)size / PerOctave), _mostDroppedBits);
        return dropped * PerOctave + (size >> dropped) - 1;
    }

    public int Smallest(int sizeClass)
    {
        var dropped = Math.Clamp((sizeClass + 1) / PerOctave - 1, 0, _mostDroppedBits);
        return (sizeClass + 1 - dropped * PerOctave) << dropped;
    }

    public int Largest(int sizeClass) => Math.Min(Smallest(sizeClass + 1) - 1, sites);
}
