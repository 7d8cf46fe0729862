namespace HardcoreSpins.Analysis;

/// <summary>
/// How an observable depends on a scaling variable x and on L: a polynomial in x, plus corrections in L^−ω and L^−2 that are
/// polynomials too. x is scaled so that it is about the change in ln ξ/L, which makes every natural coefficient of order 1.
/// </summary>
/// <param name="Omega">ω, the exponent of the leading correction.</param>
internal sealed record ScalingForm(double Omega)
{
    private const int Degree = 5;

    // The few short loops of a random graph weigh much. With three neighbours a site, the leading coefficient is about 3.
    private const double GraphCorrections = 10;

    /// <summary>The power of 1/L in the second correction, which stands for all that decay about as fast.</summary>
    public double SecondPower { get; init; } = 2;

    /// <summary>A factor on every term's <see cref="Term.Width"/>.</summary>
    public double WidthFactor { get; init; } = 1;

    /// <summary>A further factor on the widths of the corrections.</summary>
    public double CorrectionFactor { get; init; } = 1;

    public bool UsesBinder { get; init; } = true;

    private double CorrectionWidth => WidthFactor * CorrectionFactor;

    /// <summary>The constant comes first, and the slope next.</summary>
    public Term[] Terms() =>
    [
        .. Enumerable.Range(0, Degree + 1)
            .Select(power => new Term(power, 0, power < 2 ? double.PositiveInfinity : 3 * WidthFactor)),
        .. Enumerable.Range(0, 4).Select(power => new Term(power, Omega, CorrectionWidth)),
        new(0, SecondPower, 3 * CorrectionWidth), new(1, SecondPower, CorrectionWidth), new(2, SecondPower, CorrectionWidth),
    ];

    /// <summary>
    /// With the ω of soft spins of as many components. The result hardly depends on it, and a variation shows how much.
    /// </summary>
    public static ScalingForm For(int components) => new(components switch { 2 => 0.79, 3 => 0.76, _ => 0.77 });

    /// <summary>A graph's L counts sites, and its mean-field corrections decay as 1/√L. A boundary adds one in 1/L.</summary>
    public static ScalingForm For(SpinSystem system)
    {
        if (system.Geometry.IsGraph)
            return new(Omega: 0.5) { SecondPower = 1, CorrectionFactor = GraphCorrections };
        return system.Geometry.Open == Axes.None ? For(system.Components) : For(system.Components) with { SecondPower = 1 };
    }
}

/// <summary>x^Power · L^−Decay.</summary>
/// <param name="Width">
/// How large its coefficient may be. Each enters the fit as a datum 0 ± Width, so that a term which the data cannot fix
/// widens the errors, where leaving it out would hide it.
/// </param>
internal readonly record struct Term(int Power, double Decay, double Width)
{
    public double At(double x, double size) => Elementary.Pow(x, Power) * Elementary.Pow(size, -Decay);

    public double SlopeAt(double x, double size) => Power == 0 ? 0 : Power * (this with { Power = Power - 1 }).At(x, size);
}
