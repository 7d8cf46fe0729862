using System.Numerics;

namespace HardcoreSpins.Transfer;

/// <summary>
/// Advances every spin along a chain by one row, a site at a time and in place. Each site replaces the weights of the
/// paths that differ only there by their sum. The recursion finishes a block while it is still in the cache.
/// </summary>
/// <remarks>
/// The weights must hold <c>chain.Count * lanes</c> numbers. All work stays inside them, because a chain's corners and tails
/// are runs of its own paths. <see cref="RowOperator"/> checks the first of these, and <see cref="StepChain"/> the second.
/// </remarks>
internal static unsafe class CornerSweep<T>
    where T : unmanaged, INumber<T>
{
    private const int ParallelBlock = 1 << 15;
    private const int ParallelThreshold = 4 * ParallelBlock;

    /// <param name="lanes">The numbers that each path carries, side by side.</param>
    public static void Forward(StepChain chain, T* weights, int lanes)
    {
        if ((long)chain.Count * lanes > ParallelThreshold)
        {
            ForwardOnAllCores(chain, weights, lanes);
            return;
        }

        foreach (var corner in chain.Corners)
            Sum(corner.Starts, weights, lanes, corner.Length * lanes);
        foreach (var step in chain.Branches)
            Forward(chain.Tails[step]!, weights + (long)chain.Starts[step] * lanes, lanes);
    }

    /// <summary>The transpose of <see cref="Forward"/>: each site's move is symmetric, so only their order changes.</summary>
    public static void Backward(StepChain chain, T* weights, int lanes)
    {
        foreach (var step in chain.Branches)
            Backward(chain.Tails[step]!, weights + (long)chain.Starts[step] * lanes, lanes);
        foreach (var corner in chain.Corners)
            Sum(corner.Starts, weights, lanes, corner.Length * lanes);
    }

    private static void ForwardOnAllCores(StepChain chain, T* weights, int lanes)
    {
        var longest = chain.Corners.Select(corner => corner.Length * lanes).DefaultIfEmpty().Max();
        var blocks = (longest + ParallelBlock - 1) / ParallelBlock;
        Parallel.For(0, blocks, block =>
        {
            var from = block * ParallelBlock;
            foreach (var corner in chain.Corners)
                Sum(corner.Starts, weights + from, lanes, Math.Min(ParallelBlock, corner.Length * lanes - from));
        });
        Parallel.ForEach(chain.Branches, step => Forward(chain.Tails[step]!, weights + (long)chain.Starts[step] * lanes, lanes));
    }

    /// <summary>Replaces the runs of numbers that begin at these paths by their sum.</summary>
    /// <param name="length">The numbers in a run. It is 0 or less for a block beyond the end of a short corner.</param>
    private static void Sum(int[] starts, T* weights, nint lanes, int length)
    {
        var i = 0;
        for (; i <= length - Vector<T>.Count; i += Vector<T>.Count)
        {
            var sum = Vector<T>.Zero;
            foreach (var start in starts)
                sum += Vector.Load(weights + start * lanes + i);
            foreach (var start in starts)
                sum.Store(weights + start * lanes + i);
        }

        for (; i < length; i++)
        {
            var sum = T.Zero;
            foreach (var start in starts)
                sum += weights[start * lanes + i];
            foreach (var start in starts)
                weights[start * lanes + i] = sum;
        }
    }
}
