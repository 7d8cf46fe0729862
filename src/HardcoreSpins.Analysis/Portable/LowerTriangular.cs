using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>A lower triangular matrix T. Row i has i + 1 entries.</summary>
internal sealed class LowerTriangular(double[][] rows)
{
    // The least share of a diagonal entry that the earlier rows must leave unexplained.
    private const double LeastIndependence = 1e-9;

    /// <summary>Cholesky's T, for which T·Tᵀ is the matrix. Null if a row is all but a combination of the others.</summary>
    public static LowerTriangular? Cholesky(int size, Func<int, int, double> matrix)
    {
        var rows = new double[size][];
        for (var i = 0; i < size; i++)
        {
            var row = new double[i + 1];
            rows[i] = row;
            for (var j = 0; j < i; j++)
                row[j] = (matrix(i, j) - Dot(row.AsSpan(0, j), rows[j])) / rows[j][j];
            var rest = matrix(i, i) - Dot(row, row);
            if (!(rest > LeastIndependence * matrix(i, i)))
                return null;
            row[i] = Math.Sqrt(rest);
        }
        return new LowerTriangular(rows);
    }

    /// <summary>T⁻¹ times the vector.</summary>
    public double[] Solve(double[] vector)
    {
        var solved = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
            solved[i] = (vector[i] - Dot(solved.AsSpan(0, i), rows[i])) / rows[i][i];
        return solved;
    }

    /// <summary>T⁻ᵀ times the vector.</summary>
    public double[] SolveTransposed(double[] vector)
    {
        double[] solved = [.. vector];
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            solved[i] /= rows[i][i];
            for (var j = 0; j < i; j++)
                solved[j] -= rows[i][j] * solved[i];
        }
        return solved;
    }
}
