using MathNet.Numerics.LinearAlgebra;

namespace HardcoreSpins.Analysis;

/// <summary>Least squares by Gauss and Newton's method, with each step halved until it lowers χ².</summary>
internal static class NonlinearFit
{
    private const int MostSteps = 60;
    private const int MostHalvings = 20;

    // A step that promises less χ² than this is a thousandth of a standard error long.
    private const double Settled = 1e-6;

    /// <param name="residuals">(model − datum) / error for each datum; NaN where the parameters make no sense.</param>
    /// <param name="start">Parameters of order 1, since they are all differentiated with one step.</param>
    /// <returns>The linear fit at the minimum, or null where there is none that fixes every parameter.</returns>
    public static LinearFit? Of(Func<Vector<double>, Vector<double>> residuals, Vector<double> start)
    {
        var (parameters, current) = (start, residuals(start));
        if (current.Count < start.Count)
            return null;
        for (var step = 0; step < MostSteps; step++)
        {
            var chi2 = current * current;
            if (LinearFit.Of(Jacobian(residuals, parameters, current), -current) is not { } linear)
                return null;
            if (chi2 - linear.Chi2 < Settled * Math.Max(1, chi2 / current.Count))
                return linear with { Parameters = parameters, Chi2 = chi2 };

            var downhill = Enumerable.Range(0, MostHalvings).Select(halvings => parameters + linear.Parameters / (1 << halvings))
                .Select(trial => (Parameters: trial, Residuals: residuals(trial)))
                .FirstOrDefault(trial => trial.Residuals * trial.Residuals < chi2);
            if (downhill.Parameters is null)
                return null;
            (parameters, current) = downhill;
        }
        return null;
    }

    private static Matrix<double> Jacobian(
        Func<Vector<double>, Vector<double>> residuals, Vector<double> at, Vector<double> current)
    {
        const double Step = 1e-7;
        return Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(0, at.Count)
            .Select(k => (residuals(at.MapIndexed((i, value) => i == k ? value + Step : value)) - current) / Step));
    }
}
