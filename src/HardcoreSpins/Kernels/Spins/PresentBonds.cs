using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Tells a vector loop which bonds exist. The JIT compiles the loop once for each struct, so whole lattices pay nothing.
/// </summary>
internal interface IPresentBonds
{
    static abstract bool MayLackAny { get; }

    /// <summary>A bit for each column from x on, for one neighbour of a row.</summary>
    /// <param name="place">From <see cref="BondMask.PlaceOf"/>.</param>
    ulong From(int place, int x);
}

internal readonly struct AllBonds : IPresentBonds
{
    public static bool MayLackAny => false;

    public ulong From(int place, int x) => ulong.MaxValue;
}

internal readonly struct MaskedBonds(BondMask mask) : IPresentBonds
{
    public static bool MayLackAny => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong From(int place, int x) => mask.BondsFrom(place, x);
}
