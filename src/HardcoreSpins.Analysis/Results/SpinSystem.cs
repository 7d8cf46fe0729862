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
    public bool HasVortexTransition => Geometry.Dimensions == 2 && Components == 2 && WhyNoFit is null;

    /// <summary>Whether the transition to look for is one to long-range order.</summary>
    public bool HasOrderingTransition => (Geometry.Dimensions == 3 || Geometry.IsGraph) && WhyNoFit is null;

    /// <summary>Whether <see cref="Universal"/> knows ξ/L and U at the transition, which depend on the torus's shape.</summary>
    public bool HasUniversalValues => HasVortexTransition && Geometry.Shape != TorusShape.Other;

    /// <summary>Up to this Δ/π no face can hold a vortex of XY spins. It is 0 for a lattice without faces.</summary>
    public double VortexThreshold => Geometry.LongestFace > 0 ? 2.0 / Geometry.LongestFace : 0;

    /// <summary>As in <c>XY</c> or <c>O(3)</c>.</summary>
    public string SpinsName => Components == 2 ? "XY" : FormattableString.Invariant($"O({Components})");

    /// <summary>A random graph with two neighbours a site is a set of rings, and so counts too.</summary>
    internal bool IsOneDimensional => Geometry.Dimensions == 1 || Geometry.RandomDegree == 2;

    /// <summary>Whether its points have a ξ/L.</summary>
    internal bool HasWaves => Geometry.LongestWaves.Count > 0;

    /// <summary>Why no data could give this system a transition; null where some could, or could exclude one.</summary>
    internal string? WhyNoFit => this switch
    {
        { IsFrustrated: true } => "no method is established for frustrated models",
        { IsOneDimensional: true } => "spins in one dimension have no transition",
        { Geometry.IsConnected: false } => "the lattice falls into pieces, whose spins do not order together",
        { Geometry.FixedSize: not null } => "a phase shows in how the results change with size, and this graph has only one",
        _ => null,
    };

    public static SpinSystem Of(Model model) => new(model.Geometry, model.Components, model.IsFrustrated);

    public override string ToString() => $"{Geometry} {SpinsName}{(IsFrustrated ? " exclusion" : "")}";
}
