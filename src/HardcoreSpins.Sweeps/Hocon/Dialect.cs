namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>The rules by which a text is read.</summary>
internal enum Dialect
{
    Current,

    /// <summary>
    /// Those of version 1.0, with its misreadings. A run stores its sweep as text, and must keep the points that it computed.
    /// </summary>
    Version1,
}
