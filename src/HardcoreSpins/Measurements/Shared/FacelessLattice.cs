namespace HardcoreSpins;

/// <summary>Explains why a lattice has no <see cref="Geometry.Faces"/>, for the measurements that need them.</summary>
internal static class FacelessLattice
{
    /// <summary>The end of a sentence that has just spoken of faces.</summary>
    public static string Reason(Geometry geometry) => geometry switch
    {
        { IsGraph: true } => "a graph has none",
        { Dimensions: 1 } => "a lattice in one dimension has none",
        { IsDiluted: true } => "dilution leaves holes in their place",
        { Dimensions: 3 } => "in three dimensions only those of the named lattice cubic are known",
        { IsConnected: false } => "a lattice that falls into pieces has none",
        _ => "a lattice whose bonds cross has none",
    };
}
