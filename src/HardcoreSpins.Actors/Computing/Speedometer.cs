namespace HardcoreSpins.Actors;

/// <summary>A node's rates over about the last half minute.</summary>
internal sealed class Speedometer
{
    private const double MemorySeconds = 30;

    private double _expectedSeconds;
    private double _busySeconds;
    private double _bins;
    private double _wallSeconds;

    /// <summary>
    /// Expected seconds of work done in each second that a worker was busy. Null until there is enough to tell.
    /// </summary>
    public double? Speed { get; private set; }

    public double BinsPerSecond => _wallSeconds > 0 ? _bins / _wallSeconds : 0;

    public void Worked(ChainPlan chain, long steps, int newBins, double seconds)
    {
        _expectedSeconds += steps * chain.Cost.SecondsPerStep;
        _busySeconds += seconds;
        _bins += newBins;
    }

    public void Elapsed(double seconds)
    {
        _wallSeconds += seconds;
        // An idle node keeps the speed that it last had.
        if (_busySeconds > 0.5 && _expectedSeconds > 0)
            Speed = _expectedSeconds / _busySeconds;
        var kept = Math.Exp(-seconds / MemorySeconds);
        (_expectedSeconds, _busySeconds, _bins, _wallSeconds) =
            (kept * _expectedSeconds, kept * _busySeconds, kept * _bins, kept * _wallSeconds);
    }
}
