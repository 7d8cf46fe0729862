using System.Collections.Concurrent;
using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

namespace HardcoreSpins.Analysis;

/// <summary>The Gaussian field on a torus whose equal sides meet at 60°. A place is (u, v), in units of the sides.</summary>
internal static class SlantedField
{
    // sin 60°.
    private static readonly double Height = Math.Sqrt(0.75);

    // A twelfth of the hexagon of places that are nearer to the origin than to its images.
    private static readonly Lazy<Pair[]> Continuum = new(() =>
    [
        .. GaussianTheory.Wedge(steepest: 1 / Math.Sqrt(3)).Select(node =>
            Pair.At(node.X - node.Y / (2 * Height), node.Y / Height, node.Weight,
                GaussianTheory.Gamma(node.X, node.Y, new(0.5, Height)))),
    ]);

    private static readonly ConcurrentDictionary<(Geometry, int), Pair[]> Lattices = [];

    public static double XiOverL(double stiffness) => Xi(Continuum.Value, stiffness) * Height / Math.Tau;

    public static double XiOverL(Geometry geometry, double stiffness, int size) =>
        Xi(Lattices.GetOrAdd((geometry, size), _ => LatticePairs(geometry, size)), stiffness)
        / (2 * size * Math.Sin(Math.PI / (Height * size)));

    /// <summary>√(χ/F − 1). The winding numbers (m, n) have the weight exp(−2π²β(m² − mn + n²)/sin 60°).</summary>
    private static double Xi(Pair[] pairs, double stiffness)
    {
        var first = Math.Exp(-2 * Math.PI * Math.PI * stiffness / Height);
        var second = Math.Pow(first, 3);
        var third = Math.Pow(first, 4);
        var chi = 0.0;
        var f = 0.0;
        foreach (var pair in pairs)
        {
            // The three shortest shells of windings, whose sums of cosines follow from those of the longest waves.
            var windings = 1 + 2 * (first * pair.Waves + second * (pair.Waves * (pair.Waves - 1) - pair.Squares)
                + third * (2 * pair.Squares - 3));
            var g = pair.Weight * Math.Exp(-pair.Gamma / stiffness) * windings;
            chi += g;
            f += g * pair.Waves / 3;
        }
        return Math.Sqrt(chi / f - 1);
    }

    /// <summary>From each site of a cell to every site, with the propagator from the lattice's Laplacian wave by wave.</summary>
    private static Pair[] LatticePairs(Geometry geometry, int size)
    {
        var basis = geometry.Basis;
        Matrix<Complex>[] waves =
            [.. Enumerable.Range(0, size * size).Select(k => Propagator(geometry, k % size, k / size, size))];

        // Bonds of strength 1 give the continuum this stiffness.
        var stiffness = geometry.Bonds.Sum(bond => SquaredLength(geometry, bond)) / (2 * geometry.CellArea);
        double[] onSite = [.. basis.Select((_, a) => waves.Average(wave => wave[a, a].Real))];
        List<Pair> pairs = [];
        for (var a = 0; a < basis.Count; a++)
        {
            for (var b = a; b < basis.Count; b++)
            {
                foreach (var (cell, between) in InSpace([.. waves.Select(wave => wave[b, a])], size).Index())
                {
                    var u = cell % size + basis[b].X - basis[a].X;
                    var v = cell / size + basis[b].Y - basis[a].Y;
                    var gamma = stiffness * ((onSite[a] + onSite[b]) / 2 - between.Real);
                    pairs.Add(Pair.At(u / size, v / size, weight: a == b ? 1 : 2, gamma));
                }
            }
        }
        return [.. pairs];
    }

    private static Matrix<Complex> Propagator(Geometry geometry, int m, int n, int size)
    {
        // The uniform wave costs nothing, and drops out of every difference. Giving it a cost makes the matrix regular.
        var laplacian = Matrix<Complex>.Build.Dense(geometry.Basis.Count, geometry.Basis.Count, m == 0 && n == 0 ? 1 : 0);
        foreach (var (from, to) in geometry.Bonds)
        {
            var phase = Complex.FromPolarCoordinates(1, Math.Tau * (m * to.X + n * to.Y) / size);
            laplacian[from, from] += 1;
            laplacian[to.Basis, to.Basis] += 1;
            laplacian[from, to.Basis] -= phase;
            laplacian[to.Basis, from] -= Complex.Conjugate(phase);
        }
        return laplacian.Inverse();
    }

    /// <summary>
    /// The inverse Fourier transform of a square array, as two passes along its rows with a transposition each.
    /// </summary>
    private static Complex[] InSpace(Complex[] values, int size)
    {
        for (var pass = 0; pass < 2; pass++)
        {
            Complex[][] rows = [.. values.Chunk(size)];
            Array.ForEach(rows, row => Fourier.Inverse(row, FourierOptions.Matlab));
            values = [.. Enumerable.Range(0, size * size).Select(i => rows[i % size][i / size])];
        }
        return values;
    }

    private static double SquaredLength(Geometry geometry, Bond bond)
    {
        var from = geometry.Basis[bond.From];
        var to = geometry.Basis[bond.To.Basis];
        var (x, y, _) = geometry.InSpace(new(bond.To.X + to.X - from.X, bond.To.Y + to.Y - from.Y));
        return x * x + y * y;
    }

    /// <param name="Waves">The sum of the cosines of the three longest waves between two sites.</param>
    /// <param name="Squares">The sum of their squares.</param>
    /// <param name="Gamma">Half the mean squared angle between the sites, at β = 1.</param>
    private readonly record struct Pair(double Waves, double Squares, double Weight, double Gamma)
    {
        public static Pair At(double u, double v, double weight, double gamma)
        {
            var a = Math.Cos(Math.Tau * u);
            var b = Math.Cos(Math.Tau * v);
            var c = Math.Cos(Math.Tau * (u + v));
            return new(a + b + c, a * a + b * b + c * c, weight, gamma);
        }
    }
}
