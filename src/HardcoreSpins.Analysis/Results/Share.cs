namespace HardcoreSpins.Analysis;

/// <summary>What the noise of one point adds to the variance of a fitted quantity. It falls as 1/bins.</summary>
internal readonly record struct Share(Point Point, double Variance)
{
    /// <summary>From the point and the variance of each row of a fit. Nothing is computed until they are asked for.</summary>
    public static IEnumerable<Share> Summed(IEnumerable<Point> rows, Func<double[]> variances)
    {
        foreach (var own in rows.Zip(variances()).GroupBy(row => row.First, row => row.Second))
            yield return new Share(own.Key, own.Sum());
    }
}
