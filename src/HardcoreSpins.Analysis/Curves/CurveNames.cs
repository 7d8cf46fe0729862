namespace HardcoreSpins.Analysis;

/// <summary>The keys of <see cref="PointResult.Curves"/>.</summary>
public static class CurveNames
{
    /// <summary>G(r) against r, from 0 to L/2.</summary>
    public const string Correlation = "correlation";

    /// <summary>n*(s), the probability that a move reflects s spins, against the middle s of each class of sizes.</summary>
    public const string ClusterSizes = "cluster_sizes";

    /// <summary>⟨(h(r) − h(0))²⟩ against r, from 0 to L/2, without the tilt of the windings.</summary>
    public const string HeightCorrelation = "height_correlation";

    /// <summary>S(k) = ⟨|h(k)|²⟩/V against k = 2πn/L, for n from 1 to at most 32.</summary>
    public const string StructureFactor = "structure_factor";

    /// <summary>The spectra of the bonds' angles against k, for the waves that fit n = 1 to at most 64 times.</summary>
    public const string Longitudinal = "longitudinal", Transverse = "transverse", Cross = "cross";

    /// <summary>The helicity modulus β(k) that they give, wherever it is finite.</summary>
    public const string Helicity = "helicity_spectrum";
}
