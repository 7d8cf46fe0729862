using MathNet.Numerics.LinearAlgebra;

namespace HardcoreSpins.Analysis;

/// <summary>The bands of one size that a fit uses, and how to weigh their misses.</summary>
/// <param name="Corrections">The mean of each of the form's corrections over each band.</param>
/// <param name="Whitening">Turns the misses into independent ones of unit variance.</param>
/// <param name="Inflation">What the noise in these weights does to the variance of a fitted parameter.</param>
internal sealed record SizeSpectra(
    int Size, Band[] Bands, double[] Errors, double[][] Corrections, Matrix<double> Whitening, double Inflation)
{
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

        var bands = Array.ConvertAll(used, i => all[i]);
        var errors = Array.ConvertAll(used, i => Math.Sqrt(covariance[i, i]));
        var correlation = Matrix<double>.Build.Dense(
            used.Length, used.Length, (i, j) => covariance[used[i], used[j]] / (errors[i] * errors[j]));
        var modes = correlation.Evd(Symmetricity.Symmetric);
        if (!(modes.D.Diagonal().Minimum() > 1e-9))
            return null;

        // The inverse of a covariance from few blocks is too large by this factor on average.
        var excess = (blocks - 1.0) / (blocks - used.Length - 2);
        var whitening = Matrix<double>.Build.Dense(used.Length, used.Length, (mode, i) =>
            modes.EigenVectors[i, mode] / errors[i] / Math.Sqrt(excess * modes.D[mode, mode]));
        return new(size, bands, errors, Array.ConvertAll(bands, MeanCorrections), whitening, excess);

        double[] MeanCorrections(Band band) => Enumerable.Range(band.First, band.Last - band.First + 1)
            .Select(n => Vector<double>.Build.Dense(form.Corrections(band.Part, Math.Tau * n / size, size)))
            .Aggregate((a, b) => a + b).Divide(band.Last - band.First + 1).ToArray();
    }
}
