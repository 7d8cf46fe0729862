using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace HardcoreSpins.Analysis.Tests;

public class SlantedTorusTests
{
    private const double Critical = 2 / Math.PI;

    [Theory]
    [InlineData("triangular", 7, Critical)]
    [InlineData("honeycomb", 5, 0.2)]
    [InlineData("kagome", 4, 1.0)]
    public void The_lattice_curve_matches_a_sum_over_all_pairs_of_sites(string lattice, int size, double stiffness)
    {
        var geometry = Geometry.Named(lattice)!;
        var map = new SiteMap(new Point(Model.XY(0.5).On(geometry), Torus.Square(size)));
        Position[] sites = [.. Enumerable.Range(0, size * map.Rows).Select(i => map.PositionOf(i % size, i / size))];
        var bonds = map.RowBonds().SelectMany(_ => Enumerable.Range(0, size), (bond, x) =>
            (From: bond.Row * size + x, To: bond.OtherRow * size + (x + bond.Shift + size) % size)).ToArray();
        var laplacian = Matrix<double>.Build.Dense(sites.Length, sites.Length, 1);
        foreach (var (i, j) in bonds)
            (laplacian[i, i], laplacian[j, j], laplacian[i, j], laplacian[j, i]) =
                (laplacian[i, i] + 1, laplacian[j, j] + 1, laplacian[i, j] - 1, laplacian[j, i] - 1);
        var green = laplacian.Inverse();

        // The bonds are as strong as makes one turn round a side cost what it does in the continuum.
        var strength = 2 * Math.PI * Math.PI * stiffness / Math.Sqrt(0.75) / Cost(1, 0);
        var windings = (from m in Enumerable.Range(-3, 7) from n in Enumerable.Range(-3, 7) select (m, n))
            .Select(w => (w.m, w.n, Weight: Math.Exp(-strength * Cost(w.m, w.n)))).ToArray();
        var f = (Power(1, 0) + Power(0, 1) + Power(1, 1)) / 3;

        var expected = Math.Sqrt(Power(0, 0) / f - 1) / (2 * size * Math.Sin(2 * Math.PI / (Math.Sqrt(3) * size)));
        Assert.Equal(expected, GaussianTheory.XiOverL(geometry, stiffness, size), 1e-10);

        double Phase(int i, int j, int m, int n) =>
            Math.Tau / size
                * (m * Math.IEEERemainder(sites[i].X - sites[j].X, size) + n * Math.IEEERemainder(sites[i].Y - sites[j].Y, size));

        double Cost(int m, int n) => bonds.Sum(bond => Math.Pow(Phase(bond.From, bond.To, m, n), 2) / 2);

        double Power(int m, int n) => green.EnumerateIndexed().Sum(pair => pair is var (i, j, between)
            ? Math.Exp((between - (green[i, i] + green[j, j]) / 2) / strength) * Math.Cos(Phase(i, j, m, n))
                * windings.Sum(w => w.Weight * Math.Cos(Phase(i, j, w.m, w.n)))
            : 0);
    }

    [Theory]
    [InlineData("triangular")]
    [InlineData("honeycomb")]
    [InlineData("kagome")]
    public void Every_lattice_tends_to_the_continuum_and_its_universal_value(string lattice)
    {
        var geometry = Geometry.Named(lattice)!;
        int[] sizes = [32, 64, 128];

        // The corrections are in L^(η−2) and L^−2, and three sizes remove both.
        var powers = Matrix<double>.Build.Dense(3, 3, (i, k) => Math.Pow(sizes[i], new[] { 0, -1.75, -2 }[k]));
        var limit = powers.Solve(Vector<double>.Build.Dense(3, i => GaussianTheory.XiOverL(geometry, Critical, sizes[i])))[0];

        Assert.Equal(limit, GaussianTheory.XiOverL(geometry, Critical), 1e-6);
        Assert.Equal(Universal.XiOverLOn(geometry), GaussianTheory.XiOverL(geometry, Critical), 5e-8);
    }

    // The square torus has a published value, which checks the method.
    [Theory]
    [InlineData("square")]
    [InlineData("triangular")]
    public void The_binder_cumulant_at_the_transition_is_that_of_the_gaussian_four_point_function(string lattice)
    {
        const int Samples = 200_000, Grid = 200;
        var (geometry, random) = (Geometry.Named(lattice)!, new Random(1));
        var tau = new Complex(geometry.CellVectors[1].X, geometry.CellVectors[1].Y);
        var windings = (from m in Enumerable.Range(-1, 3) from n in Enumerable.Range(-1, 3) select (m, n))
            .Select(w => (w.m, w.n, Weight: Math.Exp(-4 * Math.PI * Math.Pow((w.m * tau - w.n).Magnitude, 2) / tau.Imaginary)))
                .ToArray();
        var total = windings.Sum(w => w.Weight);
        var chi = Enumerable.Range(0, Grid * Grid).Select(i => new Complex(i % Grid + 0.5, i / Grid + 0.5) / Grid)
            .Average(at => G(at) * Wound(at));

        double[] excess =
            [.. Enumerable.Range(0, Samples).Select(_ => Connected([Place(), Place(), Place(), Place()]) / (chi * chi))];

        var (mean, spread) = MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(excess);
        Simulation.AssertAgrees(
            Universal.BinderOn(geometry), new Estimate(1 - (1 + mean) / 3, spread / 3 / Math.Sqrt(Samples)), 3e-5);

        Complex Place() => new(random.NextDouble(), random.NextDouble());

        // The mean over the three ways to give two of the four spins the opposite sign.
        double Connected(Complex[] at)
        {
            (Complex A, Complex B)[] ways =
                [(at[0] - at[1], at[2] - at[3]), (at[0] - at[2], at[3] - at[1]), (at[0] - at[3], at[1] - at[2])];
            var g = Array.ConvertAll(ways, way => G(way.A) * G(way.B));
            return Enumerable.Range(0, 3)
                .Average(k => g[0] * g[1] * g[2] / (g[k] * g[k]) * Wound(ways[(k + 1) % 3].A - ways[(k + 1) % 3].B)
                - g[k] * Wound(ways[k].A) * Wound(ways[k].B));
        }

        double G(Complex at)
        {
            var z = Math.IEEERemainder(at.Real, 1) + Math.IEEERemainder(at.Imaginary, 1) * tau;
            return Math.Exp(-GaussianTheory.Gamma(z.Real, z.Imaginary, tau) / Critical);
        }

        double Wound(Complex at) =>
            windings.Sum(w => w.Weight * Math.Cos(Math.Tau * (w.m * at.Real + w.n * at.Imaginary))) / total;
    }
}
