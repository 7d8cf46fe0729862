namespace HardcoreSpins.Actors;

/// <summary>A node's rates over about the last half minute.</summary>
internal sealed class Speedometer
{
    private const double MemorySeconds = 30;

    private double expectedSeconds;
    private double busySeconds;
    private double bins;
    private double wallSeconds;

    /// <summary>
    /// Expected seconds of work done in each second that a worker was busy. Null until there is enough to tell.
    /// </summary>
    public double? Speed { get; private set; }

    public double BinsPerSecond => wallSeconds > 0 ? bins / wallSeconds : 0;

    public void Worked(ChainPlan chain, long steps, int newBins, double seconds)
    {
        expectedSeconds += steps * chain.Cost.SecondsPerStep;
        busySeconds += seconds;
        bins += newBins;
    }

    public void Elapsed(double seconds)
    {
        wallSeconds += seconds;
        // An idle node keeps the speed that it last had.
        if (busySeconds > 0.5 && expectedSeconds > 0)
            Speed = expectedSeconds / busySeconds;
        var kept = Math.Exp(-seconds / MemorySeconds);
        (expectedSeconds, busySeconds, bins, wallSeconds) =
            (kept * expectedSeconds, kept * busySeconds, kept * bins, kept * wallSeconds);
    }
}
