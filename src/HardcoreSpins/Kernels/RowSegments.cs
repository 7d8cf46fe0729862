using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>A loop over some rows, compiled once for each length of a <see cref="RowSegment{T, TLanes, TCount}"/>.</summary>
internal interface ISegmentLoop
{
    /// <param name="x">The first column, counted from that of the word which holds its bit.</param>
    void Run<TCount>(int x, int columns) where TCount : struct, ICount;
}

internal static class RowSegments
{
    /// <summary>Runs a loop on the fewest segments that cover so many columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Cover<TLoop>(ref TLoop loop, int columns, int lanes) where TLoop : ISegmentLoop, allows ref struct
    {
        for (var x = 0; x < columns; x += 4 * lanes)
        {
            var rest = columns - x;
            if (rest > 3 * lanes)
                loop.Run<Four>(x, Math.Min(rest, 4 * lanes));
            else if (rest > 2 * lanes)
                loop.Run<Three>(x, rest);
            else if (rest > lanes)
                loop.Run<Two>(x, rest);
            else
                loop.Run<One>(x, rest);
        }
    }
}
