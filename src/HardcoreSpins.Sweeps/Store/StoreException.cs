namespace HardcoreSpins.Sweeps;

/// <summary>A run directory that cannot be read or written. The message names the file, the cause and what to do.</summary>
public sealed class StoreException(string message, Exception? cause = null) : IOException(message, cause)
{
    internal const string SavedIsSafe = "All that was saved before is safe";

    /// <summary>What is damaged, without the advice; null if the cause is another.</summary>
    internal string? Damage { get; private init; }

    internal bool IsDamage => Damage is not null;

    /// <summary>The store is sound, but the user stopped the run while it was waiting to save.</summary>
    internal bool WasStopped { get; init; }

    /// <summary>Another process holds the directory.</summary>
    internal bool IsInUse { get; private init; }

    /// <summary>The store is sound, but its writer committed during a read, which may therefore have mixed two moments.</summary>
    internal bool IsOverlap { get; private init; }

    /// <param name="holder">Null if it is unknown.</param>
    internal static StoreException InUse(
        string directory, ProcessIdentity? holder, string advice = "stop it, or choose another --out") =>
        new($"another hcspins process is using {directory}: {advice}" + (holder is null ? "" : $". It is {holder}"))
        { IsInUse = true };

    internal static StoreException Overlap(string path) =>
        new($"{path} changed while it was being read, because this machine's file locks do not reach the process that writes "
            + "it. Nothing was harmed: run the same command again, or run it on that process's machine")
        { IsOverlap = true };

    internal static StoreException DiskFull(string path, Exception cause) =>
        new($"the disk that holds {path} is full. {SavedIsSafe}: free some space and run the same command again", cause);

    internal static StoreException NoLocks(string path, Exception? cause = null) =>
        new($"the file system that holds {path} does not support file locks, which keep two processes from damaging a run. "
            + "Use a directory on another disk, or have this one mounted with locks (Lustre: flock; NFS: lockd)", cause);

    internal static StoreException Damaged(string path, string what, Exception? cause = null) =>
        new($"{path} is damaged: {what}. Use a backup or another node's copy, or rescue what is still readable with "
            + $"'hcspins merge {Path.GetDirectoryName(path)} --out NEW-DIRECTORY'", cause)
        { Damage = what };
}
