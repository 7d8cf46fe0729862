namespace HardcoreSpins.Benchmarks;

/// <summary>One plan on one point: its bins so far, and the CPU time that they took.</summary>
internal sealed class Trial
{
    private readonly Chain _chain;
    private readonly List<double[]> _bins = [];
    private double _seconds;

    public Trial(Point point, Update update) : this(point, StepPlan.For(point, update))
    {
    }

    public Trial(Point point, StepPlan plan)
    {
        // Bins long enough that closing them costs nothing, after enough steps to forget the start.
        var binSize = Math.Max(1, 20_000 / point.Sites);
        _chain = new(new(1, point, new(Update.Hybrid, plan) { Thermalization = 1000, BinSize = binSize }));
        _chain.RunBin();
    }

    public StepPlan Plan => _chain.Spec.Schedule.Step;

    public int Bins => _bins.Count;

    public double SecondsPerBin => _seconds / Bins;

    /// <summary>The number of bins × the squared relative error of χ.</summary>
    public double ChiVariance => Variance(BinLayout.Chi, null);

    /// <summary>The same for χ/F, which gives ξ.</summary>
    public double RatioVariance => Variance(BinLayout.Chi, BinLayout.F);

    /// <summary>The trials take turns of a few milliseconds, until each has had the given CPU time.</summary>
    public static void Alternate(Trial[] trials, double seconds)
    {
        for (var until = 0.0; until < seconds; until += 0.004)
        {
            foreach (var trial in trials)
            {
                var start = CpuTime.Own - trial._seconds;
                while (trial._seconds <= until)
                {
                    for (var bin = 0; bin < 8; bin++)
                        trial._bins.Add(trial._chain.RunBin().Means);
                    trial._seconds = CpuTime.Own - start;
                }
            }
        }
    }

    private double Mean(int slot) => _bins.Average(bin => bin[slot]);

    // The autocovariance summed up to six autocorrelation times (Madras and Sokal's window).
    private double Variance(int slot, int? divisor)
    {
        double mean = Mean(slot), divisorMean = Mean(divisor ?? slot);
        double[] series = [.. _bins.Select(bin => bin[slot] / mean - (divisor is { } other ? bin[other] / divisorMean : 1))];
        double variance = Covariance(0), sum = variance;
        for (var lag = 1; lag <= 3 * Math.Max(1, sum / variance) && lag < series.Length / 10; lag++)
            sum += 2 * Covariance(lag);
        return sum;

        double Covariance(int lag) => Enumerable.Range(lag, series.Length - lag).Average(i => series[i] * series[i - lag]);
    }
}
