using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Nonlinear least squares by Gauss and Newton's method, with each step halved until it lowers χ². The caller brings the linear
/// algebra, and the bits are the same on every machine if those of that are.
/// </summary>
internal static class GaussNewton
{
    private const int MostSteps = 60;
    private const int MostHalvings = 20;

    // A step that promises less χ² than this is a thousandth of a standard error long.
    private const double Settled = 1e-6;

    // The finite difference behind every derivative.
    private const double Difference = 1e-7;

    /// <param name="residuals">(model − datum) / error for each datum; NaN where the parameters make no sense.</param>
    /// <param name="start">Parameters of order 1, since they are all differentiated with one step.</param>
    /// <returns>The linear fit at the minimum, or null where there is none that fixes every parameter.</returns>
    public static TFit? Minimize<TFit>(Func<double[], double[]> residuals, double[] start, LinearSolver<TFit> solve)
        where TFit : class, ILinearFit<TFit>
    {
        var parameters = start;
        var current = residuals(start);
        for (var step = 0; step < MostSteps; step++)
        {
            var chi2 = Dot(current, current);
            var linear = solve(Jacobian(residuals, parameters, current), Array.ConvertAll(current, miss => -miss));
            if (linear is null)
                return null;
            if (chi2 - linear.Chi2 < Settled * Math.Max(1, chi2 / current.Length))
                return linear.MovedTo(parameters, chi2);
            if (StepDownhill(residuals, parameters, linear.Parameters, chi2) is not { } lower)
                return null;
            (parameters, current) = lower;
        }
        return null;
    }

    /// <summary>Takes the step, or the longest of its halves that lowers χ². Null if none does.</summary>
    private static (double[] Parameters, double[] Residuals)? StepDownhill(
        Func<double[], double[]> residuals, double[] from, double[] step, double chi2)
    {
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            var trial = new double[from.Length];
            for (var k = 0; k < from.Length; k++)
                trial[k] = from[k] + step[k] / (1 << halvings);
            var misses = residuals(trial);
            if (Dot(misses, misses) < chi2)
                return (trial, misses);
        }
        return null;
    }

    /// <summary>A column for each parameter.</summary>
    private static double[][] Jacobian(Func<double[], double[]> residuals, double[] at, double[] current)
    {
        var columns = new double[at.Length][];
        for (var k = 0; k < at.Length; k++)
        {
            double[] shifted = [.. at];
            shifted[k] += Difference;
            var moved = residuals(shifted);
            columns[k] = new double[current.Length];
            for (var i = 0; i < current.Length; i++)
                columns[k][i] = (moved[i] - current[i]) / Difference;
        }
        return columns;
    }
}

/// <summary>Linear least squares, which may overwrite its arguments. Null where the data do not fix every parameter.</summary>
/// <param name="columns">Of the design matrix.</param>
internal delegate TFit? LinearSolver<TFit>(double[][] columns, double[] observed) where TFit : class;

/// <summary>What <see cref="GaussNewton"/> needs of a linear fit.</summary>
internal interface ILinearFit<TSelf>
{
    double[] Parameters { get; }

    double Chi2 { get; }

    /// <summary>With other parameters and another χ², and the same errors.</summary>
    TSelf MovedTo(double[] parameters, double chi2);
}
