namespace HardcoreSpins.Analysis;

/// <summary>
/// The noise of one observable within the samples of disorder, where each sample is measured from its own mean. No error rests
/// on it. It tells whether the chains have settled, and how much more bins could gain.
/// </summary>
internal sealed class ThermalNoise
{
    // Bunches stay well inside a sample, since a whole sample's distances from its own mean add up to 0.
    private const int FewestBunchesOfASample = 4;

    // A chain that only wanders, and never forgets its past, seems to have about four.
    private const int FewestIndependentBunchesOfASample = 5;

    // Each sample's blocks, measured from its own mean.
    private readonly Deviation[][] _samples;
    private readonly Bunching _bunching;

    private ThermalNoise(Deviation[][] samples, Bunching bunching)
    {
        _samples = samples;
        _bunching = bunching;
    }

    /// <summary>The error that the observable would have if all samples were alike.</summary>
    public double Error
    {
        get
        {
            // Each sample's mean has taken one degree of freedom.
            var blocks = _bunching.Levels[0].Bunches;
            return _bunching.Error * Math.Sqrt((blocks - 1.0) / (blocks - _samples.Length));
        }
    }

    /// <summary>The variance between the means of the samples, each weighted by its bins.</summary>
    public required double VarianceOfSamples { get; init; }

    /// <summary>False where the chains are correlated over much of their length.</summary>
    public bool HasConverged => _bunching.HasConverged
        && !(_bunching.HasCorrelatedBins && _bunching.IndependentBunches < FewestIndependentBunchesOfASample * _samples.Length);

    public bool Drifts => Consistency.SamplesDrift(_samples);

    /// <summary>Null where the observable is undefined, or no sample has two bins.</summary>
    public static ThermalNoise? Of(Jackknife jackknife, Func<Sample, double> observable)
    {
        if (jackknife.OverBlocks.Deviations(observable) is not var (_, blocks))
            return null;
        List<Deviation[]> samples = [];
        var squares = 0.0;
        foreach (var sample in blocks.GroupBy(block => block.Replica))
        {
            var bins = sample.Sum(block => block.Bins);
            var mean = sample.Sum(block => block.Sum) / bins;
            squares += bins * mean * mean;
            samples.Add([.. sample.Select(block => block with { Sum = block.Sum - mean * block.Bins })]);
        }
        if (blocks.Length == samples.Count)
            return null;
        var bunching = Bunching.Of([.. samples.SelectMany(sample => sample)], FewestBunchesOfASample * samples.Count)!;
        return new([.. samples], bunching) { VarianceOfSamples = squares / jackknife.Bins };
    }
}
