namespace HardcoreSpins.Analysis;

/// <summary>
/// The running stiffness x = πβ − 2 as a function of Δ and L. It follows the <see cref="VortexFlow"/> in l = ln L, from starting
/// values at L = 32 that are smooth in Δ.
/// </summary>
internal sealed record FlowModel
{
    public const double StartingSize = 32;

    // Δc, x at Δc, its slope and curvature in Δ, the slope of ln w in Δ, and the strength of the lattice's correction.
    private const int BaseParameters = 6;

    // That correction falls as L^(η−2), with η = 1/4.
    private const double CorrectionPower = -1.75;

    // Angles and stiffnesses are fitted in hundredths, which makes every parameter of order 1.
    private const double Unit = 0.01;

    public VortexFlow Flow { get; init; } = VortexFlow.Universal;

    /// <summary>
    /// w vanishes as this power of Δ − 2π/n, with n bonds round the longest face: n angles below Δ that add up to a full turn
    /// fill a volume ∝ (Δ − 2π/n)^(n − 1), and w counts pairs of vortices. Without faces the power is 0.
    /// </summary>
    public required int OnsetPower { get; init; }

    /// <summary>2/n, the Δ/π at which vortices appear.</summary>
    public required double Onset { get; init; }

    /// <summary>Whether the starting x is cubic in Δ, and not just quadratic.</summary>
    public bool IsCubic { get; init; }

    /// <summary>
    /// Short distances, which the Gaussian lattice misses, add a term in L^(η−2). This is the power of 1/L in a second
    /// term, if there is one.
    /// </summary>
    public double? SecondCorrection { get; init; }

    public bool CorrectionDependsOnDelta { get; init; }

    /// <summary>Whether ln w has a free term in Δ².</summary>
    public bool FugacityBends { get; init; }

    /// <summary>Six, and then one for each term that is switched on, in the order above.</summary>
    public int ParameterCount => BaseParameters
        + new[] { IsCubic, SecondCorrection is not null, CorrectionDependsOnDelta, FugacityBends }.Count(isOn => isOn);

    /// <summary>The fullest form that the angles and sizes can fix. Their values have no say in the choice.</summary>
    public static FlowModel For(SpinSystem system, FlowDatum[] data) => new()
    {
        OnsetPower = 2 * Math.Max(0, system.Geometry.LongestFace - 1),
        Onset = system.VortexThreshold,
        IsCubic = data.DistinctBy(datum => datum.DeltaOverPi).Count() >= 5,
        SecondCorrection = data.DistinctBy(datum => datum.Size).Count() >= 5 ? 2 : null,
    };

    /// <summary>Starting parameters, given where x falls through 0, and a guess in hundredths of x at Δc.</summary>
    public static double[] Guess(double zeroOverPi, double slope, double x) =>
        [(zeroOverPi + x * Unit / slope) / Unit, x, slope, 0, 0, 0];

    /// <summary>Δc/π, at which the starting values lie on the critical line.</summary>
    public static Estimate CriticalAngle(LinearFit fit) => fit[0].Scaled(Unit);

    /// <summary>x at Δc and the starting size. It is 0 where there is no flow.</summary>
    public static Estimate CriticalStiffness(LinearFit fit) => fit[1].Scaled(Unit);

    /// <summary>x at an angle and a size; NaN where the parameters put no transition above the onset.</summary>
    public double At(double[] parameters, double deltaOverPi, double size)
    {
        var critical = parameters[0] * Unit;
        var criticalX = parameters[1] * Unit;
        var slope = parameters[2];
        var curvature = parameters[3];
        var growth = parameters[4];
        var correction = parameters[5];
        if (!(critical > Onset && criticalX > 0))
            return double.NaN;

        var next = BaseParameters;
        var cubic = TakeIf(IsCubic);
        var second = TakeIf(SecondCorrection is not null);
        var tilt = TakeIf(CorrectionDependsOnDelta);
        var bend = TakeIf(FugacityBends);

        var distance = (deltaOverPi - critical) / Unit;
        var x = criticalX + Unit * distance * (slope + distance * (curvature + cubic * distance));
        var fromOnset = Math.Pow(Math.Max(0, deltaOverPi - Onset) / (critical - Onset), OnsetPower);
        var w = Flow.CriticalLine(criticalX, Math.Exp) * fromOnset * Math.Exp(distance * (growth + bend * distance));
        var lattice = (correction + tilt * distance) * Math.Pow(size, CorrectionPower)
            + second * Math.Pow(4 / size, SecondCorrection ?? 0);
        return Flow.Run(x, w, Math.Log(size / StartingSize)).X + lattice;

        double TakeIf(bool isOn) => isOn ? parameters[next++] : 0;
    }
}
