using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace HardcoreSpins.Transfer;

/// <summary>An approximate eigenvalue, and the length of T·v − value·v for its unit vector v.</summary>
internal readonly record struct RitzValue(Complex Value, double Residual)
{
    public double Modulus => Value.Magnitude;
}

/// <summary>
/// Finds the eigenvalues of largest modulus, whether positive, negative or complex, by Arnoldi's method with thick restarts.
/// It works on real vectors: a complex matrix acts on them as a real one of twice the size, with the same moduli.
/// </summary>
/// <param name="capacity">The largest dimension that it will be asked to solve.</param>
internal sealed class Arnoldi(int capacity)
{
    /// <summary>The vectors that it holds: a full basis, and the product of the last one.</summary>
    public const int Vectors = FullSize + 1;

    private const int FullSize = 16;
    private const int KeptAtRestart = 6;
    private const int MaxProducts = 5000;

    /// <summary>A product that leaves the basis by less than this share of the matrix's norm adds only rounding.</summary>
    private const double BreakdownTolerance = 1e-14;

    private readonly KrylovBasis _basis = new(Vectors, capacity);

    /// <param name="apply">Multiplies its first argument by the matrix, into its second.</param>
    /// <param name="isDone">Judges the Ritz values, largest modulus first. It is first asked when the basis is full.</param>
    public RitzValue[] Solve(int dimension, Action<double[], double[]> apply, Func<RitzValue[], bool> isDone)
    {
        Start(dimension);
        // After each product, T·V = V′·projection. V is the first `size` vectors of the basis, and V′ has one more.
        var projection = Matrix<double>.Build.Dense(FullSize + 1, FullSize);
        var size = 0;
        for (var products = 1; products <= MaxProducts; products++)
        {
            apply(_basis[size], _basis[size + 1]);
            size++;
            var overlaps = _basis.Orthonormalize(size);
            var leftOver = overlaps[size];
            projection.SetColumn(size - 1, 0, size + 1, MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(overlaps));
            // Once T maps the basis into itself, the Ritz values are exact.
            var exhausted = size == dimension || leftOver <= BreakdownTolerance * projection.FrobeniusNorm();
            if (products < FullSize && !exhausted)
                continue;

            var eigen = projection.SubMatrix(0, size, 0, size).Evd(Symmetricity.Asymmetric);
            int[] order = [.. Enumerable.Range(0, size).OrderByDescending(i => eigen.EigenValues[i].Magnitude)];
            RitzValue[] values = [.. order.Select(i => RitzValueOf(eigen, i, leftOver))];
            if (exhausted || isDone(values))
                return values;
            if (size == FullSize)
                size = Restart(projection, eigen, order);
        }

        throw new InvalidOperationException($"The eigenvalues did not converge in {MaxProducts} products.");
    }

    // Random entries overlap with eigenvectors of every symmetry. Their mean is above 0, since the leading one is positive.
    private void Start(int dimension)
    {
        var random = new Random(1);
        _basis.Dimension = dimension;
        foreach (ref var entry in _basis[0].AsSpan(0, dimension))
            entry = random.NextDouble() - 0.4;
        _basis.Orthonormalize(0);
    }

    /// <summary>Shrinks the basis to the span of the leading Ritz vectors, and returns its new size.</summary>
    private int Restart(Matrix<double> projection, Evd<double> eigen, int[] order)
    {
        var wanted =
            order.Take(KeptAtRestart).SelectMany(i => ColumnsOf(eigen, i)).Distinct().Select(eigen.EigenVectors.Column);
        var mix = Matrix<double>.Build.DenseOfColumnVectors(wanted).QR(QRMethod.Thin).Q;
        var mixed = projection * mix;
        projection.Clear();
        projection.SetSubMatrix(0, 0, mix.TransposeThisAndMultiply(mixed.SubMatrix(0, FullSize, 0, mix.ColumnCount)));
        projection.SetSubMatrix(mix.ColumnCount, 0, mixed.SubMatrix(FullSize, 1, 0, mix.ColumnCount));
        _basis.Rotate(mix.ToArray());
        return mix.ColumnCount;
    }

    /// <param name="leftOver">The length of the last product's part outside the basis.</param>
    private static RitzValue RitzValueOf(Evd<double> eigen, int index, double leftOver)
    {
        var parts = ColumnsOf(eigen, index).Select(eigen.EigenVectors.Column).ToArray();
        var shareOfLast = parts.Sum(part => part[^1] * part[^1]) / parts.Sum(part => part.DotProduct(part));
        return new RitzValue(eigen.EigenValues[index], leftOver * Math.Sqrt(shareOfLast));
    }

    // A conjugate pair shares two columns: its vector's real and imaginary parts.
    private static int[] ColumnsOf(Evd<double> eigen, int index) => Math.Sign(eigen.EigenValues[index].Imaginary) switch
    {
        0 => [index],
        > 0 => [index, index + 1],
        < 0 => [index - 1, index],
    };
}
