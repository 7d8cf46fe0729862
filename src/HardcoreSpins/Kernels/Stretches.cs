using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>A loop over some rows, compiled once for each length of a <see cref="Stretch{T, TLanes, TCount}"/>.</summary>
internal interface IStretchLoop
{
    /// <param name="x">The first column, counted from that of the word which holds its bit.</param>
    void Run<TCount>(int x, int columns) where TCount : struct, ICount;
}

internal static class Stretches
{
    /// <summary>Runs a loop on the fewest stretches that cover so many columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Cover<TLoop>(ref TLoop loop, int columns, int lanes) where TLoop : IStretchLoop, allows ref struct
    {
        for (var x = 0; x < columns; x += 4 * lanes)
        {
            var left = columns - x;
            if (left > 3 * lanes)
                loop.Run<Four>(x, Math.Min(left, 4 * lanes));
            else if (left > 2 * lanes)
                loop.Run<Three>(x, left);
            else if (left > lanes)
                loop.Run<Two>(x, left);
            else
                loop.Run<One>(x, left);
        }
    }
}
