using System.Collections.Concurrent;
using System.Numerics;
using MathNet.Numerics;

namespace HardcoreSpins.Analysis;

/// <summary>
/// A torus has fewer large vortex pairs than the plane, so x at its n-th wave is too high by w·h(n). This is h, for dilute
/// pairs. In the plane a pair of extent r weighs r^−p, with p = 4 + 2x, and adds (1 − cos k·r)/k² to the transverse spectrum.
/// Folding the plane onto the torus changes no such term, and then the difference of the two weights is smooth enough to sum.
/// </summary>
internal static class TorusShortfall
{
    /// <summary>The range of x that is tabulated. At x = 1 the smallest pairs take over from those of size 1/k.</summary>
    public const double Softest = -0.5, Stiffest = 0.8;

    private const int Grid = 64, Images = 4, SummedWaves = 4;
    private const double Spacing = 0.1;

    private static readonly ConcurrentDictionary<(Complex Side, int Node), double[]> Tables = new();

    public static double Of(Geometry geometry, int n, double x)
    {
        var side = new Complex(geometry.CellVectors[1].X, geometry.CellArea);
        x = Math.Clamp(x, Softest, Stiffest);
        var (node, summed) = ((int)Math.Floor(x / Spacing), Math.Min(n, SummedWaves));
        var h = double.Lerp(Table(node)[summed - 1], Table(node + 1)[summed - 1], x / Spacing - node);
        if (n == summed)
            return h;

        // Shorter waves see only the first term of the difference, which is pπ/2A · r^(2 − p) on a torus of area A.
        var (octaves, factor) = (Math.Log((double)n / summed), (2 + x) * (1 + x) * (1 + x) * side.Imaginary / Math.PI);
        var decay = Math.Exp(-2 * x * octaves);
        return (h * summed * summed * decay + factor * (Math.Abs(x) < 1e-6 ? octaves : (1 - decay) / (2 * x))) / (n * n);

        double[] Table(int at) => Tables.GetOrAdd((side, at), key => Summed(key.Side, key.Node * Spacing));
    }

    /// <param name="side">The torus has this side and the side 1.</param>
    private static double[] Summed(Complex side, double x)
    {
        var (power, area, sums) = (4 + 2 * x, side.Imaginary, new double[SummedWaves]);
        var steps = Enumerable.Range(-Images, 2 * Images + 1).ToArray();
        Complex[] images = [.. steps.SelectMany(u => steps.Select(v => u + v * side))];
        var farImages = Math.Tau / area * Math.Pow(images.Length * area / Math.PI, 1 - power / 2) / (power - 2);
        var unwound = Windings(0);

        // Half of the torus, since r and −r weigh alike.
        for (var cell = 0; cell < Grid * Grid / 2; cell++)
        {
            double u = (cell % Grid + 0.5) / Grid - 0.5, v = (cell / Grid + 0.5) / Grid;
            var r = u + v * side;
            var folded = images.Sum(image => Math.Pow((r + image).Magnitude, -power)) + farImages;
            var onTorus = Math.Exp(-power * Potential(r, side)) * Windings(r) / unwound;
            for (var n = 1; n <= SummedWaves; n++)
                sums[n - 1] += 2 * area / (Grid * Grid) * (folded - onTorus) * (1 - Math.Cos(Math.Tau * n * v));
        }

        // What the plane's spectrum gains for each unit of ln(1/k), which is w, is this times k^2x.
        var gain = Math.PI / 2 * Math.Pow(4, -x) * SpecialFunctions.Gamma(1 - x) / ((1 + x) * SpecialFunctions.Gamma(2 + x));
        return [.. sums.Select((sum, i) => sum / (gain * Math.Pow(Math.Tau * (i + 1) / area, 2 + 2 * x)))];

        // The spins are periodic, so a pair also leaves a uniform gradient, which any whole turns may add to.
        double Windings(Complex r) => images.Sum(image => Math.Exp(-power * Math.PI * Math.Pow((r + image).Magnitude, 2) / area));
    }

    /// <summary>The periodic Coulomb potential, ln r at short range, as the product for Jacobi's theta function.</summary>
    private static double Potential(Complex r, Complex side)
    {
        var (product, phase) = (Complex.Sin(Math.PI * r) / Math.PI, Complex.Exp(new Complex(0, Math.Tau) * r));
        for (var m = 1; m <= Images; m++)
        {
            var nome = Complex.Exp(new Complex(0, Math.Tau * m) * side);
            product *= (1 - nome * phase) * (1 - nome / phase) / ((1 - nome) * (1 - nome));
        }
        return Math.Log(product.Magnitude) - Math.PI * r.Imaginary * r.Imaginary / side.Imaginary;
    }
}
