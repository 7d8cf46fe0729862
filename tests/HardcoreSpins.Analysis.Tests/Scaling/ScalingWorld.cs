namespace HardcoreSpins.Analysis.Tests;

/// <summary>
/// Made-up cubic results with a known transition. The curves have about the real shapes, are no polynomials, and have more
/// corrections than the fit has terms for.
/// </summary>
internal sealed record ScalingWorld(double Critical, double Nu, double Eta, int Components = 2)
{
    private const double Omega = 0.8;

    // Of the noise in χ and in U with that in ξ/L.
    private const double ChiCorrelation = 0.9;
    private const double BinderCorrelation = 0.8;

    /// <summary>The amplitude of the leading correction.</summary>
    public double Correction { get; init; } = 1;

    /// <summary>Angles of each size's own, spread over its scaling window.</summary>
    public PointResult[] Window(Random random, double error, int[] sizes, int angles = 6) =>
    [
        .. from size in sizes
           from i in Enumerable.Range(0, angles)
           select At(Critical + (0.03 + 0.7 * (i / (angles - 1.0) - 0.5)) / Slope(size), size, random, error),
    ];

    public PointResult[] Scan(Random random, double error, int[] sizes, IEnumerable<double> angles) =>
        [.. from size in sizes from delta in angles select At(delta, size, random, error)];

    /// <param name="error">Of ξ/L, relative.</param>
    public PointResult At(double delta, int size, Random random, double error)
    {
        var (t, leading, second) = (delta - Critical, Correction * Math.Pow(size, -Omega), 1.0 / (size * size));
        var x = -Slope(size) * t * Math.Exp(4 * t) * (1 + 0.2 * leading - 0.8 * second);
        var shape = 0.7 * Math.Asinh(x) + 0.3 * Math.Tanh(x) - 0.15 * x * x / (1 + x * x);
        var xi = 0.59 * Math.Exp(shape - 0.06 * leading / Math.Cosh(shape) + 0.05 * leading * leading - 0.4 * second);
        var gaussian = 1 - (Components + 2) / (3.0 * Components);
        var binder = 2.0 / 3 - (2.0 / 3 - gaussian) / (1 + Math.Pow(xi / 0.43, 3.6)) * (1 - 0.5 * leading + second);
        var chi = Math.Pow(size, 2 - Eta) * 3.5 * xi * xi / Math.Pow(1 + xi * xi, 0.7) * (1 + 0.1 * leading - 2 * t) - 0.3;

        var noise = Gaussian();
        return new PointResult(new Point(Model.Vector(Components, delta).On(Geometry.Cubic), Torus.Cube(size)), 1000)
        {
            Estimates = new Dictionary<string, Estimate>
            {
                [Observables.XiOverL] = Scattered(xi, error * xi, 1),
                [Observables.Binder] = Scattered(binder, 0.3 * error, BinderCorrelation),
                [Observables.Chi] = Scattered(chi, 1.4 * error * chi, ChiCorrelation),
            },
            CorrelationsWithXi = new Dictionary<string, double>
            {
                [Observables.Binder] = BinderCorrelation,
                [Observables.Chi] = ChiCorrelation,
            },
        };

        Estimate Scattered(double value, double by, double rho) =>
            new(value + by * (rho * noise + Math.Sqrt(1 - rho * rho) * Gaussian()), by);

        double Gaussian() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
    }

    private double Slope(int size) => 27 * Math.Pow(size / 6.0, 1 / Nu);
}
