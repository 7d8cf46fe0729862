using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The pressure of spins with three or four components. For each bond, one spin is the pole, and the other may move along its
/// meridian, so that only their angle θ changes. Its other neighbours leave it some stretches of that meridian, on which θ has
/// the density sin θ for three components and sin²θ for four. If one of them reaches θ = Δ, the bond adds the density there.
/// </summary>
internal sealed class MeridianPressure(Lattice sample) : PressureEstimator
{
    private readonly SiteGraph _graph = sample.Graph;
    private readonly Spin[] _spins = new Spin[sample.Point.Sites];

    // What the neighbours forbid of the meridian in hand, in order from Δ back to the pole. They may overlap.
    private readonly Stretch[] _forbidden = new Stretch[sample.Graph.MostNeighbours];

    public static new MeasurementCost CostOf(Point point)
    {
        var neighbours = point.Model.Geometry.MeanNeighbours;
        return new(
            NanosecondsPerSite: 5 + neighbours * (15 + 3.5 * neighbours),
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

        var count = 0;
        foreach (var other in neighbours)
        {
            if (other == poleSite)
                continue;

            // This neighbour allows the angles with a cos θ + b sin θ > cos Δ.
            var a = window.Sign * _spins[other].Dot(pole);
            var b = window.Sign * _spins[other].Dot(tangent);
            if (a * window.Cos + b * window.Sin <= window.Cos)
                return 0;
            if (ForbiddenStretch(a, b, window.Cos) is { } stretch)
            {
                count++;
                InsertInOrder(_forbidden.AsSpan(0, count), stretch);
            }
        }
        return window.DensityAtEdge(_forbidden.AsSpan(0, count), cos);
    }

    /// <summary>Where between 0 and Δ a cos θ + b sin θ lies below cos Δ, given that it does not at Δ; null if nowhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Stretch? ForbiddenStretch(double a, double b, double cosDelta)
    {
        var square = a * a + b * b;
        var discriminant = square - cosDelta * cosDelta;
        if (discriminant <= 0)
            return null;

        // The great circle of the meridian enters the neighbour's cap of forbidden directions once, and leaves it once.
        var root = Math.Sqrt(discriminant);
        var cosOnLeaving = (a * cosDelta + b * root) / square;
        var leavesOnMeridian = b * cosDelta > a * root && cosOnLeaving > cosDelta;
        if (!leavesOnMeridian)
            return null;
        var entersOnMeridian = b < 0 && b * cosDelta + a * root > 0;
        return new(cosOnLeaving, entersOnMeridian ? (a * cosDelta - b * root) / square : 1);
    }

    /// <param name="stretches">In order, but for the last place, which is free.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InsertInOrder(Span<Stretch> stretches, Stretch stretch)
    {
        var place = stretches.Length - 1;
        for (; place > 0 && stretches[place - 1].LeastCos > stretch.LeastCos; place--)
            stretches[place] = stretches[place - 1];
        stretches[place] = stretch;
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

        /// <summary>
        /// An estimate of the density at Δ, which is μ(Δ)/∫μ, with μ = sin θ or sin²θ, and the integral over what is allowed. For
        /// any function f of the spin's own angle, f/∫fμ has the mean 1/∫μ. Here f is nearly flat, and serves two ends. It makes
        /// the integral a polynomial in y = sin(θ/2), where four components would need an arc cosine. And its slight noise
        /// outweighs that of the rare events close to Δ = π, which a run may never see, so that the errors stay honest there.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double DensityAtEdge(ReadOnlySpan<Stretch> forbidden, double cosOfSpin)
        {
            var integral = 0.0;
            var passed = Cos;
            foreach (var stretch in forbidden)
            {
                if (stretch.LeastCos > passed)
                    integral += IntegralFromPole(passed) - IntegralFromPole(stretch.LeastCos);
                passed = Math.Max(passed, stretch.GreatestCos);
            }
            integral += IntegralFromPole(passed);

            // Only rounding can leave a spin no room.
            if (integral <= 0)
                return 0;
            var squareOfY = SquareOfY(cosOfSpin);
            return _hasFourComponents
                ? Sin * Sin * (1 + squareOfY) * Math.Sqrt(1 - squareOfY) / integral
                : Sin * (1 - squareOfY * squareOfY / 4) / integral;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double SquareOfY(double cos) => Math.Clamp((1 - cos) / 2, 0, 1);

        // With three components f = 1 − y⁴/4, and fμ dθ = (4y − y⁵) dy.
        // With four, f = (1 + y²)√(1 − y²), and fμ dθ = 8(y² − y⁶) dy.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private double IntegralFromPole(double cos)
        {
            var squareOfY = SquareOfY(cos);
            return _hasFourComponents
                ? squareOfY * Math.Sqrt(squareOfY) * (8.0 / 3 - 8.0 / 7 * squareOfY * squareOfY)
                : squareOfY * (2 - 1.0 / 6 * squareOfY * squareOfY);
        }
    }

    /// <summary>A range of θ, by its cosines.</summary>
    private readonly record struct Stretch(double LeastCos, double GreatestCos);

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
