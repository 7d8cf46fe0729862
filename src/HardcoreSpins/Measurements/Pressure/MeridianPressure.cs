using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The pressure of spins with three or four components. For each bond, one spin is the pole, and the other may move along its
/// meridian, so that only their angle θ changes. Its other neighbours leave it a stretch of that meridian, on which θ has the
/// density sin θ for three components and sin²θ for four. If the stretch ends at θ = Δ, the bond adds the density there.
/// </summary>
internal sealed class MeridianPressure(Lattice sample) : PressureEstimator
{
    private readonly SiteGraph _graph = sample.Graph;
    private readonly Spin[] _spins = new Spin[sample.Point.Sites];

    public static new MeasurementCost CostOf(Point point)
    {
        var neighbours = point.Model.Geometry.MeanNeighbours;
        return new(
            NanosecondsPerSite: 5 + neighbours * (8 + neighbours),
            BytesPerSite: Unsafe.SizeOf<Spin>() + GraphBytesPerSite(point));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Estimate(Lattice lattice)
    {
        CopySpins(lattice);
        var window = new Window(lattice.Point.Model);
        var total = 0.0;
        for (var site = 0; site < _spins.Length; site++)
        {
            var neighbours = _graph.NeighboursOf(site);
            for (var i = 0; i < neighbours.Length; i++)
            {
                // On a very short side two sites can share several bonds, which are one constraint.
                var pole = neighbours[i];
                if (IsMover(site, pole) && !neighbours[..i].Contains(pole))
                    total += DensityAtEdge(site, pole, neighbours, window);
            }
        }
        return total / _spins.Length;
    }

    /// <summary>The end of a bond with fewer neighbours moves, since it has more room and takes less time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMover(int site, int other)
    {
        var moreNeighbours = _graph.NeighboursOf(other).Length - _graph.NeighboursOf(site).Length;
        return moreNeighbours > 0 || (moreNeighbours == 0 && site < other);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DensityAtEdge(int site, int poleSite, ReadOnlySpan<int> neighbours, in Window window)
    {
        // The meridian is pole × cos θ + tangent × sin θ.
        var spin = _spins[site];
        var pole = _spins[poleSite] * window.Sign;
        var cos = spin.Dot(pole);
        var across = spin - pole * cos;
        var sin = Math.Sqrt(across.Dot(across));

        // Only an aligned start has spins on the pole, and those have no meridian.
        if (sin == 0)
            return 0;
        var tangent = across * (1 / sin);

        // Go back from θ = Δ to where the first of the other neighbours stops the spin, or else to the pole.
        var cosAtStart = 1.0;
        foreach (var other in neighbours)
        {
            if (other == poleSite)
                continue;

            // This neighbour allows the angles with a cos θ + b sin θ > cos Δ.
            var a = window.Sign * _spins[other].Dot(pole);
            var b = window.Sign * _spins[other].Dot(tangent);
            if (a * window.Cos + b * window.Sin <= window.Cos)
                return 0;
            cosAtStart = Math.Min(cosAtStart, CosAtEntry(a, b, window.Cos));
        }
        var isOnStretch = cos <= cosAtStart;
        return isOnStretch ? window.DensityAtEdge(cosAtStart, cos) : 0;
    }

    /// <summary>Of the angle between 0 and Δ at which a cos θ + b sin θ rises above cos Δ; 1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double CosAtEntry(double a, double b, double cosDelta)
    {
        var square = a * a + b * b;
        var discriminant = square - cosDelta * cosDelta;
        if (discriminant <= 0)
            return 1;
        var root = Math.Sqrt(discriminant);
        var cos = (a * cosDelta + b * root) / square;
        var hasPositiveSine = b * cosDelta > a * root;
        return hasPositiveSine && cos > cosDelta ? cos : 1;
    }

    private void CopySpins(Lattice lattice)
    {
        var map = lattice.Sites;
        Span<double> spin = [0, 0, 0, 0];
        var components = spin[..lattice.Point.Model.Components];
        for (var row = 0; row < map.Rows; row++)
        {
            for (var x = 0; x < map.Width; x++)
            {
                lattice.ReadStaggered(x, row, components);
                _spins[row * map.Width + x] = new(spin[0], spin[1], spin[2], spin[3]);
            }
        }
    }

    /// <summary>The angles that a bond allows.</summary>
    private readonly struct Window
    {
        private readonly bool _hasFourComponents;

        public Window(Model model)
        {
            _hasFourComponents = model.Components == 4;
            Sign = new VectorConstraint(model).Sign;
            (Sin, Cos) = Trig.SinCosOfTurns(model.DeltaOverPi / 2);
        }

        /// <inheritdoc cref="VectorConstraint.Sign"/>
        public double Sign { get; }

        public double Sin { get; }

        public double Cos { get; }

        /// <summary>An estimate of the density at Δ, on the stretch from an angle up to Δ, by a spin that lies on it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double DensityAtEdge(double cosAtStart, double cosOfSpin)
        {
            if (!_hasFourComponents)
                return Sin / (cosAtStart - Cos);

            // The integral of sin²θ would need an arc cosine. But for any f, the mean of f(θ)/∫f sin²θ on the stretch is the
            // inverse of that integral. With y = sin(θ/2), f = (1 + y²)√(1 − y²) is nearly flat, and has a polynomial integral.
            var squareOfY = (1 - cosOfSpin) / 2;
            var f = (1 + squareOfY) * Math.Sqrt(Math.Max(0, 1 - squareOfY));
            var integral = IntegralUpTo(Cos) - IntegralUpTo(cosAtStart);
            return integral > 0 ? Sin * Sin * f / integral : 0;
        }

        // ∫f sin²θ dθ = ∫8y²(1 − y⁴) dy, from the pole.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double IntegralUpTo(double cos)
        {
            var squareOfY = (1 - cos) / 2;
            return squareOfY * Math.Sqrt(squareOfY) * (8.0 / 3 - 8.0 / 7 * squareOfY * squareOfY);
        }
    }

    /// <summary>The fourth component of a spin with three is 0.</summary>
    private readonly record struct Spin(double X, double Y, double Z, double W)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Spin operator *(Spin a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor, a.W * factor);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Spin operator -(Spin a, Spin b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z, a.W - b.W);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Dot(in Spin other) => X * other.X + Y * other.Y + (Z * other.Z + W * other.W);
    }
}
