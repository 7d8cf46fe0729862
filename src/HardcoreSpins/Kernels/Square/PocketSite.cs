using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>A site's place in memory and its coordinates, packed so that one addition steps to a neighbour.</summary>
internal readonly record struct PocketSite(long Packed)
{
    /// <summary>The low 32 bits hold the offset, the next 16 x, and the top 16 y with a sign.</summary>
    public const int MaxSide = 1 << 15;

    public nuint Offset => (uint)Packed;

    public nint X => (nint)(Packed >> 32 & 0xFFFF);

    public nint Y => (nint)(Packed >> 48);

    /// <summary>The site (x, y), or with negative arguments the step by that much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PocketSite At(int x, int y, int stride) => new((long)y * stride + x + ((long)x << 32) + ((long)y << 48));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PocketSite operator +(PocketSite site, PocketSite step) => new(site.Packed + step.Packed);
}
