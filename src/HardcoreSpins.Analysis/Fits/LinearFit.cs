using MathNet.Numerics.LinearAlgebra;

namespace HardcoreSpins.Analysis;

/// <summary>One datum of a fit.</summary>
public readonly record struct Datum(double X, double Y, double Error)
{
    /// <summary>Null where the estimate is missing or has no error to weigh it by.</summary>
    public static Datum? Of(double x, Estimate? y) => y is (var value, > 0 and var error) ? new Datum(x, value, error) : null;
}

/// <summary>
/// Weighted least squares for a model that is linear in its parameters. Its last bits may depend on the machine, so whatever
/// steers a search uses <see cref="Regression"/>.
/// </summary>
/// <param name="Covariance">From the data's errors alone, not scaled by χ².</param>
internal sealed record LinearFit(double[] Parameters, Matrix<double> Covariance, double Chi2, int Freedom)
    : ILinearFit<LinearFit>
{
    // A column of which less than this share lies outside the earlier ones fixes no parameter of its own.
    private const double LeastIndependence = 1e-11;

    public double? Chi2PerDof => Freedom > 0 ? Chi2 / Freedom : null;

    public Estimate this[int parameter] => new(Parameters[parameter], Math.Sqrt(Covariance[parameter, parameter]));

    /// <summary>y = p₀ + p₁x + … up to the given degree.</summary>
    public static LinearFit? Polynomial(IReadOnlyList<Datum> data, int degree) =>
        Of(data.Count, degree + 1, (i, k) => Math.Pow(data[i].X, k) / data[i].Error, i => data[i].Y / data[i].Error);

    /// <summary>Takes rows that are divided by their errors. Null where the data do not fix every parameter.</summary>
    public static LinearFit? Of(int rows, int parameters, Func<int, int, double> design, Func<int, double> observed) =>
        rows < parameters
            ? null
            : Of(Matrix<double>.Build.Dense(rows, parameters, design), Vector<double>.Build.Dense(rows, observed));

    public static LinearFit? Of(Matrix<double> design, Vector<double> observed)
    {
        // QR, because the normal equations would square the condition number.
        var qr = design.QR();
        var r = qr.R;
        var norms = design.ColumnNorms(2);
        if (!Enumerable.Range(0, design.ColumnCount).All(k => Math.Abs(r[k, k]) > LeastIndependence * norms[k]))
            return null;

        var parameters = qr.Solve(observed);
        var residuals = design * parameters - observed;
        var inverse = r.Inverse();
        var chi2 = residuals.DotProduct(residuals);
        var freedom = design.RowCount - design.ColumnCount;
        var covariance = inverse.TransposeAndMultiply(inverse);
        return double.IsFinite(chi2) ? new LinearFit([.. parameters], covariance, chi2, freedom) : null;
    }

    /// <inheritdoc cref="GaussNewton.Minimize"/>
    public static LinearFit? Nonlinear(Func<double[], double[]> residuals, double[] start) => GaussNewton.Minimize(
        residuals, start, (columns, observed) => Of(observed.Length, columns.Length, (i, k) => columns[k][i], i => observed[i]));

    public LinearFit MovedTo(double[] parameters, double chi2) => this with { Parameters = parameters, Chi2 = chi2 };

    /// <summary>The same <see cref="Polynomial"/>, with the errors that it has if the noise of its data is correlated.</summary>
    /// <param name="correlations">Between each two of the data.</param>
    public LinearFit WithCorrelatedData(IReadOnlyList<Datum> data, double[][] correlations)
    {
        var design = Matrix<double>.Build.Dense(data.Count, Parameters.Length, (i, k) => Math.Pow(data[i].X, k) / data[i].Error);
        var influence = design * Covariance;
        return this with { Covariance = influence.Transpose() * Matrix<double>.Build.DenseOfRowArrays(correlations) * influence };
    }

    /// <summary>The error of a function of the parameters, from its gradient.</summary>
    public double ErrorOf(params double[] gradient)
    {
        var vector = Vector<double>.Build.Dense(gradient);
        return Math.Sqrt(Math.Max(0, vector * Covariance * vector));
    }
}
