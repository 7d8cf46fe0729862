namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>The rules by which a text is read, from the newest to the oldest.</summary>
internal enum Dialect
{
    Current,

    /// <summary>
    /// Those of release d5940e0, which knew five lattices and no blocks. It took any other value of <c>lattice</c> that was
    /// substituted somewhere for a key of the user's own.
    /// </summary>
    FiveLattices,

    /// <summary>
    /// Those of version 1.0, with its misreadings. A run stores its sweep as text, and must keep the points that it computed.
    /// </summary>
    Version1,
}
