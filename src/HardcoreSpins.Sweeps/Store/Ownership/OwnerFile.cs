namespace HardcoreSpins.Sweeps;

/// <summary>
/// This process's <c>run.owner</c>, which says who holds a directory to machines that its locks do not reach. Any thread may
/// call it.
/// </summary>
/// <remarks>
/// A process that is frozen for long may be replaced, and must then write nothing more. So it writes only within one
/// <see cref="Lease"/> of having read its own token in the file, and its successor waits for longer than that before it begins.
/// </remarks>
internal sealed class OwnerFile : IDisposable
{
    public const string FileName = "run.owner";

    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(1);

    private readonly string _directory;
    private readonly string _path;
    private readonly Action<string> _tell;

    // The time just before the file last showed this process's token.
    private volatile Instant _confirmed = Instant.Now;

    // Until then the file is still the predecessor's.
    private volatile bool _hasBeenWritten;

    // The file has since shown another's token. It is never reset.
    private volatile bool _isLost;

    // Only the heartbeat's thread uses it.
    private bool _hasToldOfMissedBeat;

    private OwnerFile(string directory, Action<string> tell)
    {
        _directory = directory;
        _tell = tell;
        _path = Path.GetFullPath(Path.Combine(directory, FileName));
    }

    public string Token { get; } = Guid.NewGuid().ToString("N");

    /// <summary>Whether the file has named another process. It is read anew.</summary>
    public bool IsTakenOver => !Confirm() && _isLost;

    /// <summary>The caller has locked <c>run.lock</c>.</summary>
    /// <exception cref="StoreException">The directory has a living owner.</exception>
    public static OwnerFile Take(string directory, Patience patience)
    {
        var file = new OwnerFile(directory, patience.Tell);
        Heartbeats.Add(file);
        try
        {
            file.Write(patience);
            return file;
        }
        catch
        {
            Heartbeats.Remove(file);
            throw;
        }
    }

    /// <summary>Whether the file is there and names this process.</summary>
    public bool Confirm()
    {
        if (_isLost || !_hasBeenWritten)
            return false;
        var before = Instant.Now;
        if (FileErrors.OrElse(() => OwnerRecord.Read(_path), null)?.Owner is not { } owner)
            return false;
        if (owner.Token != Token)
        {
            _isLost = true;
            return false;
        }
        _confirmed = before;
        return true;
    }

    /// <summary>Whether no other process can have taken over. It is quick enough to ask before each write to the disk.</summary>
    public bool MayWrite()
    {
        if (_isLost)
            return false;
        if (_confirmed.Age < Lease || Confirm())
            return true;
        // The file is missing. After a long silence, a successor may have come and gone.
        return !_isLost && _confirmed.Age < Succession.ShortestWatch;
    }

    /// <summary>Writes the file again, after it or <c>run.lock</c> was deleted. False if another process has taken it.</summary>
    public bool Restore()
    {
        Confirm();
        if (_isLost)
            return false;
        try
        {
            Write(Patience.Default);
        }
        catch (StoreException refused) when (refused.IsInUse)
        {
            _isLost = true;
        }
        return !_isLost;
    }

    /// <summary>Only the file's time changes, and nothing is synced, so an idle process leaves its disk at rest.</summary>
    public void Beat()
    {
        try
        {
            if (Confirm())
                Touch();
        }
        catch (Exception refused) when (FileErrors.IsRefusal(refused))
        {
            // A file that is gone has just been released, or is restored by the next commit.
            if (_hasToldOfMissedBeat || !File.Exists(_path))
                return;
            _hasToldOfMissedBeat = true;
            _tell($"cannot touch {_path}, so other machines may take this process for dead: {refused.Message}");
        }
    }

    public void Dispose()
    {
        if (Confirm())
            FileErrors.Ignore(() => File.Delete(_path));
        Heartbeats.Remove(this);
    }

    private void Touch()
    {
        try
        {
            File.SetLastWriteTimeUtc(_path, DateTime.UtcNow);
        }
        catch (Exception refused) when (FileErrors.IsRefusal(refused))
        {
            // Only a file's owner may set its time, and a mount that maps users may not count this one as that.
            using var file = File.OpenHandle(_path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
            var firstByte = new byte[1];
            var count = RandomAccess.Read(file, firstByte, fileOffset: 0);
            RandomAccess.Write(file, firstByte.AsSpan(0, count), fileOffset: 0);
        }
    }

    private void Write(Patience patience)
    {
        var lockPath = Path.Combine(_directory, RunLock.FileName);
        var owner = new Owner(Token, ProcessIdentity.Current, Posix.InodeOf(lockPath), Posix.IsLockedExclusively(lockPath));
        var before = Instant.Now;
        new Succession(_directory, owner, patience).Take(_path);
        _confirmed = before;
        _hasBeenWritten = true;
    }

    /// <summary>A time by two clocks: the steady one stands still while the machine sleeps, and the other can be set.</summary>
    private sealed record Instant(long SteadyMilliseconds, DateTime Utc)
    {
        public static Instant Now => new(Environment.TickCount64, DateTime.UtcNow);

        public TimeSpan Age
        {
            get
            {
                var steady = TimeSpan.FromMilliseconds(Environment.TickCount64 - SteadyMilliseconds);
                var calendar = DateTime.UtcNow - Utc;
                return steady > calendar ? steady : calendar;
            }
        }
    }
}
