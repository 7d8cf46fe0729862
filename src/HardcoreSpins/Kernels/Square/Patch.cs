using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>A patch of 8 × 8 sites as the bits of one word: byte c is column c, and its bit r is row r.</summary>
internal static class Patch
{
    public const int Side = 8;

    /// <summary>The row and column of the seed.</summary>
    public const int Centre = 3;

    public const ulong Rim = FirstRow | LastRow | FirstColumn | LastColumn;

    private const ulong FirstRow = LaneBits.EveryByte, LastRow = FirstRow << 7;
    private const ulong FirstColumn = 0xFF, LastColumn = FirstColumn << 56;
    private const ulong Seed = 1UL << (Centre * Side + Centre);

    /// <summary>The sites that the seed reaches without leaving the patch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Flood(ulong right, ulong down)
    {
        right &= ~LastColumn;
        down &= ~LastRow;
        ulong members = Seed, before;
        do
        {
            before = Steps(members, right, down);
            members = Step(before, right, down);
        }
        while (members != before);
        return members;
    }

    /// <summary>The whole cluster, where the patch is the whole torus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong FloodTorus(ulong right, ulong down)
    {
        ulong members = Seed, before;

        // The bonds from the last row round to the first. Those from the last column are closed by the rotations of a step.
        var across = down & LastRow;
        down ^= across;
        do
        {
            before = Steps(members, right, down);
            members = Step(before, right, down) | (before & across) >> 7 | (before << 7 & across);
        }
        while (members != before);
        return members;
    }

    // Several steps between two tests, because a mispredicted test costs more than a needless step.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Steps(ulong members, ulong right, ulong down) =>
        Step(Step(Step(members, right, down), right, down), right, down);

    // Down the columns by a carry, up them by a shift, and then sideways.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Step(ulong members, ulong right, ulong down)
    {
        members |= (members >> 1 & down) | (((members & down) + down) ^ down);
        return members | ulong.RotateLeft(members & right, Side) | (ulong.RotateRight(members, Side) & right);
    }
}
