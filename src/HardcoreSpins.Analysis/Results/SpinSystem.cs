namespace HardcoreSpins.Analysis;

/// <summary>
/// The models that share one phase diagram: a lattice and a number of components, at any Δ. Clock models belong with XY spins.
/// </summary>
/// <param name="IsFrustrated">Frustrated exclusion stands apart. Everywhere else the two senses are one model.</param>
public sealed record SpinSystem(Geometry Geometry, int Components, bool IsFrustrated = false)
{
    /// <summary>The paper's system, and the only one to which its laws apply.</summary>
    public static SpinSystem SquareXY { get; } = new(Geometry.Square, 2);

    /// <summary>The sense as tables spell it; empty where the two senses are one model.</summary>
    public string SenseName
    {
        get
        {
            if (Geometry.IsBipartite)
                return "";
            return IsFrustrated ? "exclusion" : "inclusion";
        }
    }

    /// <summary>Whether a Kosterlitz-Thouless transition, with its η = 1/4, is the one to look for.</summary>
    public bool HasVortexTransition => Geometry.Dimensions == 2 && Components == 2 && !IsFrustrated;

    /// <summary>Whether the transition to look for is one to long-range order.</summary>
    public bool HasOrderingTransition => Geometry.Dimensions == 3 && !IsFrustrated;

    /// <summary>Up to this Δ/π no face can hold a vortex of XY spins.</summary>
    public double VortexThreshold => 2.0 / Geometry.LongestFace;

    /// <summary>As in <c>XY</c> or <c>O(3)</c>.</summary>
    public string SpinsName => Components == 2 ? "XY" : FormattableString.Invariant($"O({Components})");

    public static SpinSystem Of(Model model) => new(model.Geometry, model.Components, model.IsFrustrated);

    public override string ToString() => $"{Geometry} {SpinsName}{(IsFrustrated ? " exclusion" : "")}";
}
