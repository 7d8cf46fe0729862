namespace HardcoreSpins.Analysis;

/// <summary>
/// How each sample of disorder pulls one datum, in units of the datum's error. The same samples serve every angle, so a fit
/// across angles must know how the data of one size move together.
/// </summary>
/// <param name="Size">Data of different sizes have different samples, and are independent.</param>
/// <param name="Pulls">By replica. Their squares add up to the datum's variance, which is 1.</param>
internal sealed record SampleNoise(Torus Size, double[] Pulls)
{
    /// <param name="samples">In the order of their replicas.</param>
    public static SampleNoise Of(Torus size, Deviation[] samples)
    {
        var mean = samples.Average(sample => sample.Sum);
        var length = Math.Sqrt(samples.Sum(sample => Elementary.Square(sample.Sum - mean)));
        var pulls = new double[samples[^1].Replica + 1];
        foreach (var sample in samples)
            pulls[sample.Replica] = length > 0 ? (sample.Sum - mean) / length : 0;
        return new(size, pulls);
    }

    /// <summary>The covariance of some data. Null if they are independent, because any has no samples.</summary>
    public static double[][]? Covariance(SampleNoise?[] data)
    {
        if (data.Contains(null))
            return null;
        return Array.ConvertAll(data, one => Array.ConvertAll(data, other => one!.CovarianceWith(other!)));
    }

    /// <summary>The noise of a·x + b·y, where x and y belong to one point. Null if either is.</summary>
    public static SampleNoise? Sum(double a, SampleNoise? x, double b, SampleNoise? y) =>
        x is null || y is null ? null : new(x.Size, [.. x.Pulls.Zip(y.Pulls, (ofX, ofY) => a * ofX + b * ofY)]);

    public SampleNoise Times(double factor) => new(Size, Array.ConvertAll(Pulls, pull => factor * pull));

    private double CovarianceWith(SampleNoise other) =>
        Size == other.Size ? Elementary.Dot(Pulls.AsSpan(0, Math.Min(Pulls.Length, other.Pulls.Length)), other.Pulls) : 0;
}
