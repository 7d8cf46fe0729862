namespace HardcoreSpins.Sweeps;

/// <summary>A run directory that cannot be read or written. The message names the file, the cause and what to do.</summary>
public sealed class StoreException(string message, Exception? cause = null) : IOException(message, cause)
{
    /// <summary>What is damaged, without the advice; null if the cause is another.</summary>
    internal string? Damage { get; private init; }

    internal bool IsDamage => Damage is not null;

    /// <summary>The store is sound, but the user stopped the run while it was waiting to save.</summary>
    internal bool WasStopped { get; init; }

    internal static StoreException NoLocks(string path, Exception? cause = null) =>
        new($"the file system that holds {path} does not support file locks, which keep two processes from damaging a run. "
            + "Use a directory on another disk, or have this one mounted with locks (Lustre: flock; NFS: lockd)", cause);

    internal static StoreException Damaged(string path, string what, Exception? cause = null) =>
        new($"{path} is damaged: {what}. Use a backup or another node's copy, or rescue what is still readable with "
            + $"'hcspins merge {Path.GetDirectoryName(path)} --out NEW-DIRECTORY'", cause)
        { Damage = what };
}
