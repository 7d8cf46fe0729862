namespace HardcoreSpins.Sweeps;

/// <summary>What a sweep file may hold. Anything beyond is refused before it costs time or memory.</summary>
internal static class SweepLimits
{
    public const int FileBytes = 4 << 20;
    public const int Nesting = 32;

    /// <summary>The values and characters that substitutions may add to the file's own.</summary>
    public const int Expansion = 2_000_000;

    /// <summary>One edge file, after it is unzipped. It has room for the most edges as NumPy writes them.</summary>
    public const int EdgeFileBytes = 256 << 20;

    /// <summary>All edge files of a sweep together, as they are stored and sent: about 4 bytes an edge.</summary>
    public const int StoredEdgeBytes = 64 << 20;

    /// <summary>Those of one <c>lattice</c> key.</summary>
    public const int Lattices = 1000;

    public const int Points = 100_000;
    public const int Chains = 1_000_000;
    public const int NameLength = 200;
    public const int Bins = 100_000_000;
    public const int BinSize = 1_000_000_000;
    public const int Replicas = 10_000;
    public const int MovesPerStep = 1_000_000;
    public const long Thermalization = 1_000_000_000_000;
}
