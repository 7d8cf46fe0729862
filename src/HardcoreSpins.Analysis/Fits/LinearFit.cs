using MathNet.Numerics.LinearAlgebra;

namespace HardcoreSpins.Analysis;

/// <summary>One datum of a fit.</summary>
public readonly record struct Datum(double X, double Y, double Error)
{
    /// <summary>Null where the estimate is missing or has no error to weigh it by.</summary>
    public static Datum? Of(double x, Estimate? y) => y is (var value, > 0 and var error) ? new Datum(x, value, error) : null;
}

/// <summary>Weighted least squares for a model that is linear in its parameters.</summary>
/// <param name="Covariance">From the data's errors alone, not scaled by χ².</param>
internal sealed record LinearFit(Vector<double> Parameters, Matrix<double> Covariance, double Chi2, int Freedom)
{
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
        var (r, norms) = (qr.R, design.ColumnNorms(2));
        if (!Enumerable.Range(0, design.ColumnCount).All(k => Math.Abs(r[k, k]) > 1e-11 * norms[k]))
            return null;

        var parameters = qr.Solve(observed);
        var residuals = design * parameters - observed;
        var inverse = r.Inverse();
        var chi2 = residuals.DotProduct(residuals);
        return double.IsFinite(chi2)
            ? new LinearFit(parameters, inverse.TransposeAndMultiply(inverse), chi2, design.RowCount - design.ColumnCount)
            : null;
    }

    /// <summary>The error of a function of the parameters, from its gradient.</summary>
    public double ErrorOf(params double[] gradient)
    {
        var vector = Vector<double>.Build.Dense(gradient);
        return Math.Sqrt(Math.Max(0, vector * Covariance * vector));
    }
}
