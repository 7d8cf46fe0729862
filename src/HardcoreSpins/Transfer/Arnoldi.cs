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
internal sealed class Arnoldi(int capacity)
{
    public const int Vectors = Size + 1;

    private const int Size = 16;
    private const int Kept = 6;
    private const int MaxProducts = 5000;

    private readonly KrylovBasis _basis = new(Vectors, capacity);

    /// <param name="apply">Multiplies its first argument by the matrix, into its second.</param>
    /// <param name="isDone">Judges the Ritz values, largest modulus first. It is first asked when the basis is full.</param>
    public RitzValue[] Solve(int dimension, Action<double[], double[]> apply, Func<RitzValue[], bool> isDone)
    {
        Start(dimension);
        // T·V = V·projection, where the V on the right has one more vector.
        var projection = Matrix<double>.Build.Dense(Size + 1, Size);
        var size = 0;
        for (var products = 1; products <= MaxProducts; products++)
        {
            apply(_basis[size], _basis[size + 1]);
            var overlaps = _basis.Orthonormalize(++size);
            projection.SetColumn(size - 1, 0, size + 1, MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(overlaps));
            var exhausted = size == dimension || overlaps[size] <= 1e-14 * projection.FrobeniusNorm();
            if (products < Size && !exhausted)
                continue;

            var eigen = projection.SubMatrix(0, size, 0, size).Evd(Symmetricity.Asymmetric);
            int[] order = [.. Enumerable.Range(0, size).OrderByDescending(i => eigen.EigenValues[i].Magnitude)];
            RitzValue[] values = [.. order.Select(i => RitzValueOf(eigen, i, overlaps[size]))];
            if (exhausted || isDone(values))
                return values;
            if (size == Size)
                size = Restart(projection, eigen, order);
        }

        throw new InvalidOperationException($"The eigenvalues did not converge in {MaxProducts} products.");
    }

    // Random entries reach every momentum; positive ones start close to the leading vector.
    private void Start(int dimension)
    {
        var random = new Random(1);
        _basis.Dimension = dimension;
        foreach (ref var entry in _basis[0].AsSpan(0, dimension))
            entry = random.NextDouble() - 0.4;
        _basis.Orthonormalize(0);
    }

    private int Restart(Matrix<double> projection, Evd<double> eigen, int[] order)
    {
        var wanted = order.Take(Kept).SelectMany(i => ColumnsOf(eigen, i)).Distinct().Select(eigen.EigenVectors.Column);
        var mix = Matrix<double>.Build.DenseOfColumnVectors(wanted).QR(QRMethod.Thin).Q;
        var mixed = projection * mix;
        projection.Clear();
        projection.SetSubMatrix(0, 0, mix.TransposeThisAndMultiply(mixed.SubMatrix(0, Size, 0, mix.ColumnCount)));
        projection.SetSubMatrix(mix.ColumnCount, 0, mixed.SubMatrix(Size, 1, 0, mix.ColumnCount));
        _basis.Rotate(mix.ToArray());
        return mix.ColumnCount;
    }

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
