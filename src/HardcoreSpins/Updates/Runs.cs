using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>Spreads sites over their runs: the stretches of a word that bonds join.</summary>
internal interface IRuns
{
    /// <param name="ends">The last site of each run. Bit 63 is always set.</param>
    static abstract ulong Fill(ulong sites, ulong ends);
}

internal readonly struct RunsByDeposit : IRuns
{
    // Adding a site to its run of bonds carries to the run's end. The nth end belongs to the nth start, so pext and pdep
    // turn the ends that were reached into starts, and 2·end − start is every bit from one to the other.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Fill(ulong sites, ulong ends)
    {
        var bonds = ~ends;
        var reached = ((sites & bonds) + bonds) | sites;
        var starts = Bmi2.X64.ParallelBitDeposit(Bmi2.X64.ParallelBitExtract(reached, ends), 2 * ends + 1);
        return 2 * (reached & ends) - starts;
    }
}

internal readonly struct RunsByShifts : IRuns
{
    // The carry fills upwards. Downwards, each round doubles the distance that the bonds span.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Fill(ulong sites, ulong ends)
    {
        var bonds = ~ends;
        sites |= ((sites & bonds) + bonds) ^ bonds;
        Spread(ref sites, ref bonds, 1);
        Spread(ref sites, ref bonds, 2);
        Spread(ref sites, ref bonds, 4);
        Spread(ref sites, ref bonds, 8);
        Spread(ref sites, ref bonds, 16);
        return sites | (sites >> 32 & bonds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(ref ulong sites, ref ulong bonds, int distance)
    {
        sites |= sites >> distance & bonds;
        bonds &= bonds >> distance;
    }
}
