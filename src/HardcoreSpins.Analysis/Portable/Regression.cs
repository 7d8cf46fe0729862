using static HardcoreSpins.Analysis.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Weighted least squares with the same bits on every machine, which also tells how much each datum adds to an error.
/// <see cref="LinearFit"/> serves the fits whose released digits must stay as they are.
/// </summary>
internal sealed record Regression
{
    private const int MostSteps = 60;
    private const int MostHalvings = 20;

    // A step that promises less χ² than this is a thousandth of a standard error long.
    private const double Settled = 1e-6;

    // The design matrix is Q·Tᵀ, with these orthonormal columns of Q.
    private readonly double[][] _axes;
    private readonly Triangle _triangle;

    private Regression(double[][] axes, Triangle triangle, double[] parameters, double chi2) =>
        (_axes, _triangle, Parameters, Chi2) = (axes, triangle, parameters, chi2);

    public double[] Parameters { get; private init; }

    public double Chi2 { get; private init; }

    public int Freedom => _axes[0].Length - _axes.Length;

    /// <summary>A factor on every variance. Otherwise they come from the data's errors alone, and are not scaled by χ².</summary>
    public double Inflation { get; init; } = 1;

    public Estimate this[int parameter] => new(Parameters[parameter], ErrorOf(Along(parameter)));

    /// <summary>Takes rows that are divided by their errors. Null where the data do not fix every parameter.</summary>
    public static Regression? Linear(int rows, int parameters, Func<int, int, double> design, Func<int, double> observed) =>
        Linear(Listed(parameters, k => Listed(rows, i => design(i, k))), Listed(rows, observed));

    /// <summary>By Gauss and Newton's method, with each step halved until it lowers χ².</summary>
    /// <param name="residuals">(model − datum) / error for each datum; NaN where the parameters make no sense.</param>
    /// <param name="start">Parameters of order 1, since they are all differentiated with one step.</param>
    /// <returns>The linear fit at the minimum, or null where there is none that fixes every parameter.</returns>
    public static Regression? Nonlinear(Func<double[], double[]> residuals, double[] start)
    {
        var (parameters, current) = (start, residuals(start));
        for (var step = 0; step < MostSteps; step++)
        {
            var chi2 = Dot(current, current);
            if (Linear(Jacobian(residuals, parameters, current), Array.ConvertAll(current, miss => -miss)) is not { } linear)
                return null;
            if (chi2 - linear.Chi2 < Settled * Math.Max(1, chi2 / current.Length))
                return linear with { Parameters = parameters, Chi2 = chi2 };

            var downhill = Enumerable.Range(0, MostHalvings)
                .Select(halvings => Listed(start.Length, k => parameters[k] + linear.Parameters[k] / (1 << halvings)))
                .Select(trial => (Parameters: trial, Residuals: residuals(trial)))
                .FirstOrDefault(trial => Dot(trial.Residuals, trial.Residuals) < chi2);
            if (downhill.Parameters is null)
                return null;
            (parameters, current) = downhill;
        }
        return null;
    }

    /// <summary>The gradient of one parameter.</summary>
    public double[] Along(int parameter) => Listed(Parameters.Length, k => k == parameter ? 1.0 : 0);

    /// <summary>The error of a function of the parameters, from its gradient.</summary>
    public double ErrorOf(double[] gradient) => Math.Sqrt(Inflation * _triangle.Solve(gradient).Sum(Square));

    /// <summary>What the noise of each row adds to the square of that error.</summary>
    public double[] VarianceByRow(double[] gradient)
    {
        var weights = _triangle.Solve(gradient);
        return Listed(_axes[0].Length, row => Inflation * Square(Dot(weights, Array.ConvertAll(_axes, axis => axis[row]))));
    }

    // Gram and Schmidt's method, which overwrites its arguments. The normal equations would square the condition number.
    private static Regression? Linear(double[][] columns, double[] observed)
    {
        if (observed.Length < columns.Length)
            return null;
        var rows = new double[columns.Length][];
        foreach (var (k, column) in columns.Index())
        {
            var length = Math.Sqrt(Dot(column, column));
            var along = TakeOut(columns.AsSpan(0, k), column);
            var rest = Math.Sqrt(Dot(column, column));
            if (!(rest > 1e-11 * length))
                return null;
            rows[k] = [.. along, rest];
            for (var i = 0; i < column.Length; i++)
                column[i] /= rest;
        }
        var triangle = new Triangle(rows);
        var parameters = triangle.SolveTransposed(TakeOut(columns, observed));
        return Dot(observed, observed) is var chi2 && double.IsFinite(chi2) ? new(columns, triangle, parameters, chi2) : null;
    }

    /// <summary>Removes a vector's parts along the axes, and returns them. The second pass removes what rounding left.</summary>
    private static double[] TakeOut(ReadOnlySpan<double[]> axes, double[] vector)
    {
        var parts = new double[axes.Length];
        for (var pass = 0; pass < 2; pass++)
        {
            for (var k = 0; k < axes.Length; k++)
            {
                var (axis, part) = (axes[k], Dot(axes[k], vector));
                for (var i = 0; i < vector.Length; i++)
                    vector[i] -= part * axis[i];
                parts[k] += part;
            }
        }
        return parts;
    }

    private static double[][] Jacobian(Func<double[], double[]> residuals, double[] at, double[] current)
    {
        const double Step = 1e-7;
        return Listed(at.Length, k =>
        {
            var moved = residuals(Listed(at.Length, i => i == k ? at[i] + Step : at[i]));
            return Listed(current.Length, i => (moved[i] - current[i]) / Step);
        });
    }

    private static T[] Listed<T>(int count, Func<int, T> item)
    {
        var items = new T[count];
        for (var i = 0; i < count; i++)
            items[i] = item(i);
        return items;
    }
}
