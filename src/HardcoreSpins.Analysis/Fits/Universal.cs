namespace HardcoreSpins.Analysis;

/// <summary>The values at a Kosterlitz-Thouless transition on a large square torus.</summary>
public static class Universal
{
    public const double Eta = 0.25;
    public const double XiOverL = 0.7506912;
    public const double Binder = 0.660603;
}
