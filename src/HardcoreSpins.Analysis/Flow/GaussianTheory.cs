using System.Collections.Concurrent;
using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Spin waves without vortices on a square torus: a Gaussian angle of stiffness β = 1/(2πη), whose winding number w round
/// each axis has the weight exp(−2π²βw²). Its ξ/L depends on β alone, so a measured ξ/L gives a running stiffness.
/// The overloads with a lattice do the same on a torus with the shape of its cell. Only the square, triangular, honeycomb and
/// kagome lattices have their own corrections at finite size: any other takes those of the square or the triangular one.
/// </summary>
public static class GaussianTheory
{
    // The stiffnesses that Stiffness can return: η from 0.13 to 0.40.
    private const double Softest = 0.4;
    private const double Stiffest = 1.2;

    // Above this size the lattice's correction is scaled from here as L^(η−2), which is right within 10⁻⁵.
    private const int LargestLattice = 128;

    // Larger winding numbers weigh less than the rounding at any of those stiffnesses.
    private const int MostWindings = 4;

    private static readonly Lazy<Site[]> Continuum = new(ContinuumSites);
    private static readonly ConcurrentDictionary<int, Site[]> Lattices = [];
    private static readonly ConcurrentDictionary<(Geometry, int), (double Low, double High, IInterpolation)> Inverses = [];

    /// <summary>ξ/L in the limit of large L.</summary>
    public static double XiOverL(double stiffness) => Xi(Continuum.Value, stiffness) / Math.Tau;

    /// <inheritdoc cref="XiOverL(double)"/>
    /// <exception cref="ArgumentOutOfRangeException">The lattice's torus is neither square nor slanted.</exception>
    public static double XiOverL(Geometry geometry, double stiffness)
    {
        geometry = StandInFor(geometry);
        return geometry.IsSlanted ? SlantedField.XiOverL(stiffness) : XiOverL(stiffness);
    }

    /// <summary>ξ/L of the same field on an L×L lattice.</summary>
    public static double XiOverL(double stiffness, int size) => XiOverL(Geometry.Square, stiffness, size);

    /// <inheritdoc cref="XiOverL(double, int)"/>
    /// <exception cref="ArgumentOutOfRangeException">The lattice's torus is neither square nor slanted.</exception>
    public static double XiOverL(Geometry geometry, double stiffness, int size)
    {
        geometry = StandInFor(geometry);
        ArgumentOutOfRangeException.ThrowIfLessThan(size, Torus.MinSide);
        if (size <= LargestLattice)
        {
            return geometry.IsSlanted
                ? SlantedField.XiOverL(geometry, stiffness, size)
                : Xi(Lattices.GetOrAdd(size, LatticeSites), stiffness) / (2 * size * Math.Sin(Math.PI / size));
        }
        var limit = XiOverL(geometry, stiffness);
        var eta = 1 / (Math.Tau * stiffness);
        return limit + (XiOverL(geometry, stiffness, LargestLattice) - limit) * Math.Pow((double)LargestLattice / size, 2 - eta);
    }

    /// <summary>The β that gives this ξ/L on an L×L lattice; null where it would lie outside 0.4 to 1.2.</summary>
    public static Estimate? Stiffness(Estimate xiOverL, int size) => Stiffness(Geometry.Square, xiOverL, size);

    /// <inheritdoc cref="Stiffness(Estimate, int)"/>
    public static Estimate? Stiffness(Geometry geometry, Estimate xiOverL, int size)
    {
        var (low, high, inverse) = Inverses.GetOrAdd((StandInFor(geometry), size), _ => Invert(geometry, size));
        return xiOverL.Value >= low && xiOverL.Value <= high
            ? new Estimate(inverse.Interpolate(xiOverL.Value), inverse.Differentiate(xiOverL.Value) * xiOverL.Error)
            : null;
    }

    private static Geometry StandInFor(Geometry geometry) => geometry.Shape switch
    {
        TorusShape.Square => Geometry.Square,
        TorusShape.Slanted => geometry.IsTuned ? geometry : Geometry.Triangular,
        _ => throw new ArgumentOutOfRangeException(nameof(geometry), $"The torus of {geometry} is neither square nor slanted."),
    };

    // A polynomial through Chebyshev's points, so that a refit costs no lattice sums.
    private static (double Low, double High, IInterpolation Inverse) Invert(Geometry geometry, int size)
    {
        const int Degree = 13;
        double[] stiffness =
            [.. Enumerable.Range(0, Degree + 1)
                .Select(i => (Softest + Stiffest - (Stiffest - Softest) * Math.Cos(Math.PI * i / Degree)) / 2)];
        double[] xi = [.. stiffness.Select(beta => XiOverL(geometry, beta, size))];
        return (xi[0], xi[^1], Interpolate.Polynomial(xi, stiffness));
    }

    /// <summary>√(χ/F − 1), from G = exp(−Γ/β) times the mean over the windings round both axes.</summary>
    private static double Xi(Site[] sites, double stiffness)
    {
        double[] weights =
            [.. Enumerable.Range(1, MostWindings).Select(w => 2 * Math.Exp(-2 * Math.PI * Math.PI * stiffness * w * w))];
        var chi = 0.0;
        var f = 0.0;
        foreach (var site in sites)
        {
            var g = site.Weight * Math.Exp(-site.Gamma / stiffness) * Windings(site.CosX) * Windings(site.CosY);
            chi += g;
            f += g * (site.CosX + site.CosY) / 2;
        }
        return Math.Sqrt(chi / f - 1);

        // Σ weight(w) · cos(w·x), with cos(w·x) from Chebyshev's recurrence.
        double Windings(double cos)
        {
            var sum = 1.0;
            var previous = 1.0;
            var current = cos;
            foreach (var weight in weights)
            {
                sum += weight * current;
                var next = 2 * cos * current - previous;
                previous = current;
                current = next;
            }
            return sum;
        }
    }

    /// <summary>An eighth of the lattice, with Γ = (1/V) Σ (1 − cos k·r) / k̂² summed in closed form along x.</summary>
    private static Site[] LatticeSites(int size)
    {
        List<Site> sites = [];
        for (var x = 0; x <= size / 2; x++)
        {
            var gamma = Enumerable.Repeat(x * (size - x) / (2.0 * size), x + 1).ToArray();
            for (var mode = 1; mode < size; mode++)
            {
                var k = Math.Tau * mode / size;
                var mass = Math.Acosh(2 - Math.Cos(k));
                var norm = 2 * Math.Sinh(mass) * Math.Sinh(mass * size / 2);
                var here = Math.Cosh(mass * size / 2) / norm;
                var there = Math.Cosh(mass * (size / 2.0 - x)) / norm;
                for (var y = 0; y <= x; y++)
                    gamma[y] += here - there * Math.Cos(k * y);
            }
            for (var y = 0; y <= x; y++)
            {
                var equivalentSites = Images(x) * Images(y) * (x == y ? 1 : 2);
                sites.Add(Site.At((double)x / size, (double)y / size, equivalentSites, gamma[y] / size));
            }
        }
        return [.. sites];

        int Images(int x) => x == 0 || 2 * x == size ? 1 : 2;
    }

    private static Site[] ContinuumSites() =>
        [.. Wedge(steepest: 1).Select(node => Site.At(node.X, node.Y, node.Weight, Gamma(node.X, node.Y, Complex.ImaginaryOne)))];

    /// <summary>
    /// Gauss's points on 0 ≤ y ≤ steepest·x, x ≤ ½. Putting x = t⁴/2 and y ∝ ux smooths the singularity r^−η at the origin.
    /// </summary>
    internal static IEnumerable<(double X, double Y, double Weight)> Wedge(double steepest)
    {
        var rule = new GaussLegendreRule(0, 1, 32);
        var nodes = rule.Abscissas.Zip(rule.Weights, (at, weight) => (At: at, Weight: weight)).ToArray();
        return
            from t in nodes
            from u in nodes
            let x = Math.Pow(t.At, 4) / 2
            select (x, steepest * u.At * x, t.Weight * u.Weight * Math.Pow(t.At, 7));
    }

    /// <summary>
    /// Γ = (ln |θ₁(π(x + iy))| − πy²/Im τ) / 2π on the torus with sides 1 and τ, up to a constant that drops out of χ/F.
    /// </summary>
    internal static double Gamma(double x, double y, Complex tau)
    {
        var theta = Complex.Zero;
        for (var n = 0; n < 5; n++)
        {
            // Re τ is 0 or ½, and n(n + 1) is even, so its phase is a sign.
            var sign = Math.Pow(-1, n + tau.Real * n * (n + 1));
            theta += sign * Math.Exp(-Math.PI * tau.Imaginary * n * (n + 1))
                * Complex.Sin((2 * n + 1) * Math.PI * new Complex(x, y));
        }
        return (Math.Log(theta.Magnitude) - Math.PI * y * y / tau.Imaginary) / Math.Tau;
    }

    /// <param name="Gamma">Half the mean squared angle between here and the origin, at β = 1.</param>
    private readonly record struct Site(double CosX, double CosY, double Weight, double Gamma)
    {
        public static Site At(double x, double y, double weight, double gamma) =>
            new(Math.Cos(Math.Tau * x), Math.Cos(Math.Tau * y), weight, gamma);
    }
}
