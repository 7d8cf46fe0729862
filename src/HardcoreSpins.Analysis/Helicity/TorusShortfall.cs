using System.Collections.Concurrent;
using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// A torus has fewer large vortex pairs than the plane, so x at its n-th wave is too high by w·h(n). This is h, for dilute
/// pairs. In the plane a pair of extent r weighs r^−p, with p = 4 + 2x, and adds (1 − cos k·r)/k² to the transverse spectrum.
/// Folding the plane onto the torus changes no such term, and then the difference of the two weights is smooth enough to sum.
/// </summary>
internal static class TorusShortfall
{
    /// <summary>The least x that is tabulated.</summary>
    public const double Softest = -0.5;

    /// <summary>The largest. At x = 1 the smallest pairs take over from those of size 1/k.</summary>
    public const double Stiffest = 0.8;

    // The sum runs over this many cells along each side, and this many images of the torus in each direction.
    private const int Grid = 64;
    private const int Images = 4;

    // Only the longest waves are summed, at multiples of this spacing in x.
    private const int SummedWaves = 4;
    private const double Spacing = 0.1;

    private static readonly ConcurrentDictionary<(Place Side, int Node), double[]> Tables = new();

    public static double Of(Geometry geometry, int n, double x)
    {
        // A rhombus of 120° is the mirror image of one of 60°.
        var frame = TorusFrame.Of(geometry);
        var side = new Place(Math.Abs(frame.Slant), frame.Area);
        x = Math.Clamp(x, Softest, Stiffest);
        var node = (int)Math.Floor(x / Spacing);
        var summed = Math.Min(n, SummedWaves);
        var h = Lerp(Table(node)[summed - 1], Table(node + 1)[summed - 1], x / Spacing - node);
        if (n == summed)
            return h;

        // Shorter waves see only the first term of the difference, which is pπ/2A · r^(2 − p) on a torus of area A.
        var logRatio = Log((double)n / summed);
        var factor = (2 + x) * (1 + x) * (1 + x) * side.Y / Math.PI;
        var decay = Exp(-2 * x * logRatio);

        // The quotient is 0/0 at x = 0, and this is its limit.
        var integral = Math.Abs(x) < 1e-6 ? logRatio : (1 - decay) / (2 * x);
        return (h * summed * summed * decay + factor * integral) / (n * n);

        double[] Table(int at) => Tables.GetOrAdd((side, at), key => Summed(key.Side, key.Node * Spacing));
    }

    /// <param name="side">The torus has this side and the side 1.</param>
    private static double[] Summed(Place side, double x)
    {
        var power = 4 + 2 * x;
        var area = side.Y;
        var sums = new double[SummedWaves];
        var steps = Enumerable.Range(-Images, 2 * Images + 1).ToArray();
        Place[] images = [.. steps.SelectMany(u => steps.Select(v => new Place(u + v * side.X, v * side.Y)))];
        var farImages = Math.Tau / area * Pow(images.Length * area / Math.PI, 1 - power / 2) / (power - 2);
        var unwound = Windings(default);

        // Half of the torus, since r and −r weigh alike.
        for (var cell = 0; cell < Grid * Grid / 2; cell++)
        {
            var u = (cell % Grid + 0.5) / Grid - 0.5;
            var v = (cell / Grid + 0.5) / Grid;
            var r = new Place(u + v * side.X, v * side.Y);
            var folded = images.Sum(image => Pow(r.SquaredLengthWith(image), -power / 2)) + farImages;
            var onTorus = Exp(-power * Potential(r, side)) * Windings(r) / unwound;
            for (var n = 1; n <= SummedWaves; n++)
                sums[n - 1] += 2 * area / (Grid * Grid) * (folded - onTorus) * (1 - CosOfTurns(n * v));
        }

        // What the plane's spectrum gains for each unit of ln(1/k), which is w, is this times k^2x.
        var gain = Math.PI / 2 * Pow(4, -x) * Gamma(1 - x) / ((1 + x) * Gamma(2 + x));
        return [.. sums.Select((sum, i) => sum / (gain * Pow(Math.Tau * (i + 1) / area, 2 + 2 * x)))];

        // The spins are periodic, so a pair also leaves a uniform gradient, which any whole turns may add to.
        double Windings(Place r) => images.Sum(image => Exp(-power * Math.PI * r.SquaredLengthWith(image) / area));
    }

    /// <summary>The periodic Coulomb potential, ln r at short range, as the product for Jacobi's theta function.</summary>
    private static double Potential(Place r, Place side)
    {
        var squared = Factor(r.X, r.Y) * Exp(Math.Tau * r.Y) / Square(Math.Tau);
        for (var m = 1; m <= Images; m++)
        {
            var x = m * side.X;
            var y = m * side.Y;
            squared *= Factor(x + r.X, y + r.Y) * Factor(x - r.X, y - r.Y) / Square(Factor(x, y));
        }
        return Log(squared) / 2 - Math.PI * r.Y * r.Y / side.Y;

        // |1 − exp(2πi(x + iy))|²
        static double Factor(double x, double y) => 1 + Exp(-Math.Tau * y) * (Exp(-Math.Tau * y) - 2 * CosOfTurns(x));
    }

    private readonly record struct Place(double X, double Y)
    {
        public double SquaredLengthWith(Place added) => Square(X + added.X) + Square(Y + added.Y);
    }
}
