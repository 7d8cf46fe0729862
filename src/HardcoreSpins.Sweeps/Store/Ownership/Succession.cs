using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Makes a process the owner of a directory, without locks. Of several that try at once, on any machines, only one succeeds.
/// </summary>
/// <remarks>
/// A missing owner file goes to whoever creates it. That of a dead owner may be replaced only by whoever creates its claim: a
/// file that is named after the dead owner's token. A claim is itself an owner file, so one whose maker died is taken likewise.
/// </remarks>
internal sealed class Succession(string directory, Owner successor, Patience patience)
{
    /// <summary>
    /// An owner that cannot be seen is watched for so long even if its heartbeat looks old, because its clock may be wrong.
    /// </summary>
    public static readonly TimeSpan ShortestWatch = 3 * Heartbeats.Period;

    private const int MaxAttempts = 100;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan TimeToWriteRecord = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan UnremarkableWait = Heartbeats.Period + TimeSpan.FromSeconds(2);

    // A pool's node leaves a record in each sweep that it had open. One watch is enough for all of them.
    private static readonly ConcurrentDictionary<ProcessIdentity, bool> FoundSilent = [];

    private enum Outcome
    {
        /// <summary>The file is gone, or is another owner's by now.</summary>
        Changed,

        /// <summary>The owner is known to write no more.</summary>
        Ended,

        /// <summary>The owner is dead, or else frozen.</summary>
        Silent,
    }

    /// <exception cref="StoreException">The file has a living owner.</exception>
    public void Take(string path)
    {
        for (var attempt = 0; attempt < MaxAttempts; attempt++)
        {
            var found = OwnerRecord.Read(path);
            if (found is null ? TryCreate(path) : TryReplace(path, found))
                return;
            Thread.Sleep(PollInterval);
        }
        throw new IOException($"{path} can be neither read nor created");
    }

    private bool TryCreate(string path)
    {
        const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, Shared, bufferSize: 0);
        }
        catch (IOException refused) when (FileErrors.IsNameTaken(refused))
        {
            return false;
        }
        try
        {
            // Closing the file is what makes NFS show its text to other machines.
            using (file)
                file.Write(Encoding.UTF8.GetBytes(successor.ToText()));
            return true;
        }
        catch
        {
            FileErrors.Ignore(() => File.Delete(path));
            throw;
        }
    }

    private bool TryReplace(string path, OwnerRecord found)
    {
        var outcome = Watch(path, found);
        if (outcome == Outcome.Changed)
            return false;

        var claim = $"{path}.{found.Owner?.Token ?? "unreadable"}";
        Take(claim);
        // An earlier holder of this claim may have replaced the file already, or its owner may have woken.
        if (OwnerRecord.Read(path) != found)
        {
            File.Delete(claim);
            return false;
        }
        File.Move(claim, path, overwrite: true);
        if (outcome == Outcome.Silent)
            Thread.Sleep(2 * OwnerFile.Lease);
        return true;
    }

    /// <summary>Waits until it is clear what has become of an owner.</summary>
    /// <exception cref="StoreException">It is alive.</exception>
    private Outcome Watch(string path, OwnerRecord found)
    {
        var watched = Stopwatch.StartNew();
        var hasTold = false;
        while (found.Owner?.Token != successor.Token && !found.HasCertainlyEnded(directory))
        {
            if (HasBeenSilentLongEnough(found, watched.Elapsed))
            {
                if (found.Owner is { } silent)
                    FoundSilent[silent.Process] = true;
                return Outcome.Silent;
            }
            if (patience.Stop.IsCancellationRequested)
                throw new StoreException($"stopped while waiting for {directory}. Nothing was changed") { WasStopped = true };
            if (!hasTold && watched.Elapsed > UnremarkableWait && found.Owner is { } awaited)
            {
                patience.Tell($"{directory} is held by {awaited.Process}, which gives no sign of life. "
                    + "Waiting for up to a minute before taking over");
                hasTold = true;
            }

            Thread.Sleep(PollInterval);
            // The wait must not be mistaken for a hung disk.
            DiskCall.AdvanceAllOfThisThread();
            var now = OwnerRecord.Read(path);
            if (now is null || now.Owner != found.Owner)
                return Outcome.Changed;
            if (now.Heartbeat != found.Heartbeat && now.Owner is not null)
                throw StoreException.InUse(directory, now.Owner.Process);
        }
        return Outcome.Ended;
    }

    private bool HasBeenSilentLongEnough(OwnerRecord found, TimeSpan watched)
    {
        if (found.Owner is null)
            return watched > TimeToWriteRecord;
        if (found.LooksExpired && FoundSilent.ContainsKey(found.Owner.Process))
            return true;
        // A few file systems give each machine other inode numbers, so what looks like a copy is watched too.
        var looksAbandoned = found.LooksExpired || found.IsForAnotherLock(directory);
        return watched > (looksAbandoned ? ShortestWatch : OwnerRecord.Expiry);
    }
}
