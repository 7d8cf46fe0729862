namespace HardcoreSpins.Analysis;

/// <summary>The values at a Kosterlitz-Thouless transition on a large torus. The constants are those of a square one.</summary>
public static class Universal
{
    public const double Eta = 0.25;
    public const double XiOverL = 0.7506912;
    public const double Binder = 0.660603;

    /// <summary>The stiffness β = 1/(2πη) at the transition.</summary>
    internal const double Stiffness = 2 / Math.PI;

    // The Gaussian field's two- and four-point functions, integrated over the torus whose sides meet at 60°.
    private const double SlantedXiOverL = 0.6955332;
    private const double SlantedBinder = 0.66083;

    /// <summary>ξ/L on this lattice's torus of equal sides. It is NaN where that has a shape whose value is not known.</summary>
    public static double XiOverLOn(Geometry geometry) => ByShape(geometry, XiOverL, SlantedXiOverL);

    /// <summary>U on this lattice's torus of equal sides. It is NaN where that has a shape whose value is not known.</summary>
    public static double BinderOn(Geometry geometry) => ByShape(geometry, Binder, SlantedBinder);

    /// <summary>
    /// How far ξ/L may lie above its limit at the transition. It rises by 0.21 for each unit of x = πβ − 2, which decays there as
    /// 1/ln(L/L₀), with L₀ below a lattice spacing.
    /// </summary>
    internal static double MostExcess(int size) => 0.21 / Elementary.Log(size);

    private static double ByShape(Geometry geometry, double square, double slanted) => geometry.Shape switch
    {
        TorusShape.Other => double.NaN,
        TorusShape.Slanted => slanted,
        _ => square,
    };
}
