using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Weighted least squares with the same bits on every machine, which also tells how much each datum adds to an error.
/// <see cref="LinearFit"/> serves the fits whose released digits must stay as they are.
/// </summary>
internal sealed record Regression : ILinearFit<Regression>
{
    // A column of which less than this share lies outside the earlier ones fixes no parameter of its own.
    private const double LeastIndependence = 1e-11;

    // The design matrix is Q·Tᵀ. The axes are the orthonormal columns of Q, and the factor is T.
    private readonly double[][] _axes;
    private readonly LowerTriangular _factor;

    private Regression(double[][] axes, LowerTriangular factor, double[] parameters, double chi2)
    {
        _axes = axes;
        _factor = factor;
        Parameters = parameters;
        Chi2 = chi2;
    }

    public double[] Parameters { get; private init; }

    public double Chi2 { get; private init; }

    public int Freedom => _axes[0].Length - _axes.Length;

    /// <summary>A factor on every variance. Otherwise they come from the data's errors alone, and are not scaled by χ².</summary>
    public double Inflation { get; init; } = 1;

    /// <summary>
    /// The covariance of the first rows' noise, where they are not independent. It changes the errors, but not the weights:
    /// those would need its inverse, which few samples give badly.
    /// </summary>
    public double[][]? RowCovariance { get; init; }

    public Estimate this[int parameter] => new(Parameters[parameter], ErrorOf(Along(parameter)));

    /// <summary>Takes rows that are divided by their errors. Null where the data do not fix every parameter.</summary>
    public static Regression? Linear(int rows, int parameters, Func<int, int, double> design, Func<int, double> observed) =>
        Linear(ArrayOf(parameters, k => ArrayOf(rows, i => design(i, k))), ArrayOf(rows, observed));

    /// <inheritdoc cref="GaussNewton.Minimize"/>
    public static Regression? Nonlinear(Func<double[], double[]> residuals, double[] start) =>
        GaussNewton.Minimize<Regression>(residuals, start, Linear);

    public Regression MovedTo(double[] parameters, double chi2) => this with { Parameters = parameters, Chi2 = chi2 };

    /// <summary>The gradient of one parameter.</summary>
    public double[] Along(int parameter) => ArrayOf(Parameters.Length, k => k == parameter ? 1.0 : 0);

    /// <summary>The error of a function of the parameters, from its gradient.</summary>
    public double ErrorOf(double[] gradient) => RowCovariance is null
        ? Math.Sqrt(Inflation * _factor.Solve(gradient).Sum(Square))
        : Math.Sqrt(Math.Max(0, VarianceByRow(gradient).Sum()));

    /// <summary>What the noise of each row adds to the square of that error. A correlated row may add less than 0.</summary>
    public double[] VarianceByRow(double[] gradient)
    {
        var weights = _factor.Solve(gradient);
        var influence = ArrayOf(_axes[0].Length, row => Dot(weights, Array.ConvertAll(_axes, axis => axis[row])));
        var spread = TimesCovariance(influence);
        return ArrayOf(influence.Length, row => Inflation * (influence[row] * spread[row]));
    }

    /// <summary>The covariance that the misses of the first so many rows have if the model is right.</summary>
    public double[][] CovarianceOfMisses(int rows)
    {
        // Each miss is the noise of its row, less the part of all the noise that the fit absorbs.
        var misses = ArrayOf(rows, row => ArrayOf(_axes[0].Length, other => other == row ? 1.0 : 0));
        foreach (var miss in misses)
            RemoveProjections(_axes, miss);
        var spread = Array.ConvertAll(misses, TimesCovariance);
        return Array.ConvertAll(misses, miss => Array.ConvertAll(spread, other => Dot(miss, other)));
    }

    private double[] TimesCovariance(double[] byRow) =>
        ArrayOf(byRow.Length, row => row < RowCovariance?.Length ? Dot(RowCovariance[row], byRow) : byRow[row]);

    // Gram and Schmidt's method, which overwrites its arguments. The normal equations would square the condition number.
    private static Regression? Linear(double[][] columns, double[] observed)
    {
        if (observed.Length < columns.Length)
            return null;
        var rows = new double[columns.Length][];
        foreach (var (k, column) in columns.Index())
        {
            var length = Math.Sqrt(Dot(column, column));
            var along = RemoveProjections(columns.AsSpan(0, k), column);
            var rest = Math.Sqrt(Dot(column, column));
            if (!(rest > LeastIndependence * length))
                return null;
            rows[k] = [.. along, rest];
            for (var i = 0; i < column.Length; i++)
                column[i] /= rest;
        }
        var factor = new LowerTriangular(rows);
        var parameters = factor.SolveTransposed(RemoveProjections(columns, observed));

        // What is left of the observed values is their misses.
        var chi2 = Dot(observed, observed);
        return double.IsFinite(chi2) ? new(columns, factor, parameters, chi2) : null;
    }

    /// <summary>Removes a vector's parts along the axes, and returns them. The second pass removes what rounding left.</summary>
    private static double[] RemoveProjections(ReadOnlySpan<double[]> axes, double[] vector)
    {
        var parts = new double[axes.Length];
        for (var pass = 0; pass < 2; pass++)
        {
            for (var k = 0; k < axes.Length; k++)
            {
                var axis = axes[k];
                var part = Dot(axis, vector);
                for (var i = 0; i < vector.Length; i++)
                    vector[i] -= part * axis[i];
                parts[k] += part;
            }
        }
        return parts;
    }

    private static T[] ArrayOf<T>(int count, Func<int, T> item)
    {
        var items = new T[count];
        for (var i = 0; i < count; i++)
            items[i] = item(i);
        return items;
    }
}
