namespace HardcoreSpins.Benchmarks;

/// <summary>This process's user and system time, in seconds.</summary>
internal static class CpuTime
{
    public static double Own => Environment.CpuUsage.TotalTime.TotalSeconds;

    public static double Of(Action work)
    {
        var start = Own;
        work();
        return Own - start;
    }
}
