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

    /// <summary>ξ/L on a torus of equal sides with the shape of this lattice's cell.</summary>
    public static double XiOverLOn(Geometry geometry) => geometry.IsSlanted ? SlantedXiOverL : XiOverL;

    /// <summary>U on a torus of equal sides with the shape of this lattice's cell.</summary>
    public static double BinderOn(Geometry geometry) => geometry.IsSlanted ? SlantedBinder : Binder;

    /// <summary>
    /// How far ξ/L may lie above its limit at the transition. It rises by 0.21 for each unit of x = πβ − 2, which decays there as
    /// 1/ln(L/L₀), with L₀ below a lattice spacing.
    /// </summary>
    internal static double MostExcess(int size) => 0.21 / Elementary.Log(size);
}
