namespace HardcoreSpins.Actors;

/// <summary>A node's rates over about the last half minute.</summary>
internal sealed class Speedometer
{
    private const double MemorySeconds = 30;

    // Sums in which the past counts less and less: the work that was done, in the seconds that ChainCost expects for it; the
    // seconds that the workers took; the bins that they made; and the time that passed.
    private double _expectedSeconds;
    private double _busySeconds;
    private double _bins;
    private double _wallSeconds;

    /// <summary>Since any worker last made a step.</summary>
    private double _idleSeconds;

    /// <summary>
    /// Expected seconds of work done in each second that a worker was busy. Null until there is enough to tell.
    /// </summary>
    public double? Speed { get; private set; }

    public double BinsPerSecond => _wallSeconds > 0 && _idleSeconds < MemorySeconds ? _bins / _wallSeconds : 0;

    public void Note(ChainPlan chain, Worked worked)
    {
        _expectedSeconds += worked.Steps * chain.Cost.SecondsPerStep;
        _busySeconds += worked.Seconds;
        _bins += chain.BinsAfter(worked.StepsDone) - chain.BinsAfter(worked.StepsDone - worked.Steps);
        _idleSeconds = 0;
    }

    public void Elapsed(double seconds)
    {
        _wallSeconds += seconds;
        _idleSeconds += seconds;
        // An idle node keeps the speed that it last had.
        if (_busySeconds > 0.5 && _expectedSeconds > 0 && _idleSeconds < MemorySeconds)
            Speed = _expectedSeconds / _busySeconds;
        var kept = Math.Exp(-seconds / MemorySeconds);
        _expectedSeconds *= kept;
        _busySeconds *= kept;
        _bins *= kept;
        _wallSeconds *= kept;
    }
}
