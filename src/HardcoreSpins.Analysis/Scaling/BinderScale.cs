using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Stretches the Binder cumulant U, which levels off on both sides of a transition, into a number that runs about as ln ξ/L does.
/// Finite-size scaling then fits that where a lattice has no ξ/L. Any rising function of U would give the same Δc and ν.
/// </summary>
internal readonly struct BinderScale(int components)
{
    private const double Ordered = 2.0 / 3;

    // On the cubic lattice the odds of U, between its two limits, grow about as this power of ξ/L.
    private const double Power = 3.6;

    /// <summary>U of a Gaussian magnetisation, as in a paramagnet.</summary>
    public double Gaussian => 1 - (components + 2) / (3.0 * components);

    /// <summary>Null where U lies outside its two limits.</summary>
    public Measured? Stretched(Measured binder)
    {
        var above = binder.Value - Gaussian;
        var below = Ordered - binder.Value;
        if (!(above > 0 && below > 0))
            return null;
        return binder with { Value = Log(above / below) / Power, Error = binder.Error * (1 / above + 1 / below) / Power };
    }

    public Estimate Binder(Estimate stretched)
    {
        var share = 1 / (1 + Exp(-Power * stretched.Value));
        return new(Lerp(Gaussian, Ordered, share), stretched.Error * Power * share * (1 - share) * (Ordered - Gaussian));
    }
}
