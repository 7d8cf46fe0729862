using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>Carries out a <see cref="StepPlan"/> on a lattice.</summary>
internal static class StepMoves
{
    // Between two calls of a step's callback, the moves reflect at most so many spins, which takes some hundredths of a second.
    private const int MostSpinsInBatch = 1 << 22;

    /// <summary>
    /// Alternates moves and sweeps as evenly as their numbers allow. Returns the spins in the measured clusters.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Make(
        Lattice lattice, ref RandomStream random, StepPlan step, IClusterSizeRecorder? sizes, ClusterEstimator? estimator,
        Action? between)
    {
        long reflected = 0;
        // Any move may reflect the whole lattice.
        var batch = between is null ? int.MaxValue : Math.Max(1, MostSpinsInBatch / lattice.Point.Sites);
        var rounds = Math.Max(1, step.Sweeps);
        for (var round = 0; round < rounds; round++)
        {
            if (round < step.Sweeps)
                lattice.Overrelax();
            for (var left = Share(step.Moves, round, rounds); left > 0; left -= batch)
            {
                between?.Invoke();
                reflected += lattice.Reflect(Math.Min(left, batch), ref random, sizes, estimator);
            }
            for (var left = Share(step.AimedMoves, round, rounds); left > 0; left -= batch)
            {
                between?.Invoke();
                lattice.ReflectAimed(Math.Min(left, batch), ref random);
            }
        }
        lattice.ReflectIslands(ref random);
        return reflected;

        static int Share(long total, int round, int rounds) => (int)((round + 1) * total / rounds - round * total / rounds);
    }
}
