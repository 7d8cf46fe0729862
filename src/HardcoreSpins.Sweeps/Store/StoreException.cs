namespace HardcoreSpins.Sweeps;

/// <summary>A run directory that cannot be read or written. The message names the file, the cause and what to do.</summary>
public sealed class StoreException(string message, Exception? cause = null) : IOException(message, cause)
{
    /// <summary>What is damaged, without the advice; null if the cause is another.</summary>
    internal string? Damage { get; private init; }

    internal bool IsDamage => Damage is not null;

    internal static StoreException Damaged(string path, string what, Exception? cause = null) =>
        new($"{path} is damaged: {what}. Use a backup or another node's copy, or rescue what is still readable with "
            + $"'hcspins merge {Path.GetDirectoryName(path)} --out NEW-DIRECTORY'", cause)
        { Damage = what };
}
