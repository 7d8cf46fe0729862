using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>The process that uses a directory, as a command such as <c>pause</c> reaches it.</summary>
/// <param name="Directory">As the user knows it.</param>
/// <param name="Home">Where that process holds its lock and its mailbox.</param>
internal sealed record Remote(string Directory, string Home)
{
    /// <summary>For a run's directory, a pool's, or that of a sweep in a pool's queue, which stands for the pool.</summary>
    public static Remote Of(string given)
    {
        var directory = RunDirectory.Find(given);
        if (PoolDirectory.IsPool(directory))
            return new(directory, PoolDirectory.FolderOf(directory));
        // A plain run may lie in a pool's directory too, and then it has a mailbox of its own.
        if (PoolDirectory.Above(directory) is not { } pool || new Mailbox(directory).IsOpen)
            return new(directory, directory);
        var belongsToPool = RunLock.IsHeld(directory) || PoolDirectory.SweepIn(directory) is not null;
        return new(directory, belongsToPool ? PoolDirectory.FolderOf(pool) : directory);
    }

    public static Remote OfPool(string pool) => PoolDirectory.HasStore(PoolDirectory.Named(pool))
        ? throw new BadInputException($"{pool} holds a run, and is no pool: 'apply' edits a run, and 'stop' ends it")
        : new(pool, PoolDirectory.FolderOf(pool));

    /// <summary>Prints what was done, and returns the exit code.</summary>
    public async Task<int> AskAsync(IUserRequest request)
    {
        var reply = await ReplyToAsync(request);
        if (reply.Refusal is { } refusal)
            throw new BadInputException(refusal);
        Array.ForEach(reply.Done, Messages.Progress);
        Array.ForEach(reply.Failures, Messages.Error);
        return reply.Failures is [] ? ExitCode.Complete : ExitCode.Failure;
    }

    private async Task<UserReply> ReplyToAsync(IUserRequest request)
    {
        using var signals = new StopSignals();
        try
        {
            RequireProcess();
            return await new Mailbox(Home).AskAsync(request, signals.Token)
                ?? throw new IOException($"the process that used {Directory} ended before it had answered");
        }
        catch (UnauthorizedAccessException refused)
        {
            throw new IOException($"{Directory} is another user's, and only that user can control its process", refused);
        }
        catch (OperationCanceledException stopped)
        {
            throw new OperationCanceledException("stopped waiting for an answer. 'status' shows whether it was done", stopped);
        }
    }

    private void RequireProcess()
    {
        if (RunLock.IsHeld(Home))
            return;
        try
        {
            // A lock that this user may not look at seems free, and only this tells the two apart.
            File.OpenHandle(Path.Combine(Home, RunLock.FileName), share: FileShare.ReadWrite).Dispose();
        }
        catch (IOException)
        {
            // No process has ever used it.
        }
        var unused = $"no hcspins process is using {Directory}";
        if (Home != Directory)
            throw new IOException($"{unused}: start one with 'hcspins serve --out {Path.GetDirectoryName(Home)}'");
        if (RunDirectory.HoldsRun(Directory))
            throw new IOException($"{unused}: a stopped run goes on with 'hcspins run {Directory}'");
        throw new IOException(unused);
    }
}
