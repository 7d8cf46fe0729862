namespace HardcoreSpins;

/// <summary>
/// The shape of a lattice's torus of equal sides, as long waves feel it. Universal values of ξ/L and of the Binder cumulant each
/// hold for one shape.
/// </summary>
public enum TorusShape
{
    /// <summary>None of the others, or not known to be: also any graph, and any lattice with an open boundary.</summary>
    Other,

    Square,

    /// <summary>A rhombus with angles of 60° and 120°.</summary>
    Slanted,

    Cubic,
}
