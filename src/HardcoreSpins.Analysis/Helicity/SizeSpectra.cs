namespace HardcoreSpins.Analysis;

/// <summary>The bands of one size that a fit uses, and how to weigh their misses.</summary>
/// <param name="Corrections">The mean of each of the form's corrections over each band.</param>
/// <param name="CovarianceRoot">Solving by it turns the misses into independent ones of unit variance.</param>
/// <param name="Inflation">What the noise in these weights does to the variance of a fitted parameter.</param>
internal sealed record SizeSpectra(
    Point Point, Band[] Bands, double[] Errors, double[][] Corrections, LowerTriangular CovarianceRoot, double Inflation)
{
    public int Size => Point.Size.Length;

    public static SizeSpectra? Of(PointResult point, HelicityForm form)
    {
        if (point.Gradients is not var (all, covariance, blocks))
            return null;
        var size = point.Point.Size.Length;
        int[] used =
        [
            .. Enumerable.Range(0, all.Length)
                .Where(i => all[i].First >= form.FirstWave && Math.Tau * all[i].Middle / size <= form.MostPhase),
        ];
        if (used.Length == 0)
            return null;

        // The inverse of a covariance from few blocks is too large by this factor on average.
        var excess = (blocks - 1.0) / (blocks - used.Length - 2);
        if (LowerTriangular.Cholesky(used.Length, (i, j) => excess * covariance[used[i]][used[j]]) is not { } root)
            return null;
        var bands = Array.ConvertAll(used, i => all[i]);
        var errors = Array.ConvertAll(used, i => Math.Sqrt(covariance[i][i]));
        return new(point.Point, bands, errors, Array.ConvertAll(bands, MeanCorrections), root, excess);

        double[] MeanCorrections(Band band)
        {
            var waves = Enumerable.Range(band.First, band.Last - band.First + 1)
                .Select(n => form.Corrections(band.Part, Math.Tau * n / size, size)).ToArray();
            return [.. waves[0].Select((_, k) => waves.Average(wave => wave[k]))];
        }
    }
}
