using System.Diagnostics;

namespace HardcoreSpins.Sweeps;

/// <summary>Repeats a read until it falls between two commits of a writer that locks do not reach.</summary>
internal static class Overlaps
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestTrying = TimeSpan.FromMinutes(10);

    public static void Retry(Action read) => Retry(() =>
    {
        read();
        return true;
    });

    public static T Retry<T>(Func<T> read)
    {
        var began = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return read();
            }
            catch (StoreException failure) when (failure.IsOverlap && Stopwatch.GetElapsedTime(began) < LongestTrying)
            {
                Thread.Sleep(Pause);
            }
        }
    }
}
