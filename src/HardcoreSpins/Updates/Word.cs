using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>Up to 64 consecutive sites of a row during one move, a bit for each. It fills one cache line.</summary>
[StructLayout(LayoutKind.Sequential, Size = 64)]
internal unsafe struct Word
{
    /// <summary>Sites with no bond to the next site of this word. Zero until the word's bonds are computed.</summary>
    public ulong RunEnds;

    /// <summary>Sites with a bond to the row above, and to the row below.</summary>
    public ulong BondsUp, BondsDown;

    /// <summary>The first and the last site, each if it has a bond to the word beside it.</summary>
    public ulong Exits;

    /// <summary>Sites of the cluster whose bonds have been followed.</summary>
    public ulong Members;

    /// <summary>Sites of the cluster whose bonds have not. A word is in the queue exactly while it has some.</summary>
    public ulong Pending;

    public Word* Above, Below;
}
