namespace HardcoreSpins.Actors;

/// <summary>
/// Takes requests to the process that uses a directory, as files in a folder that only its owner can enter. Unlike a socket,
/// that works with any length of path, on every system, and from another machine that shares the directory.
/// </summary>
internal sealed class Mailbox(string directory)
{
    private const string Asked = ".request", Taken = ".taken", Answered = ".reply";
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(500);

    /// <summary>A process takes its lock before it opens its mailbox, and a busy machine may put some time between.</summary>
    private static readonly TimeSpan OpeningPatience = TimeSpan.FromSeconds(60);

    private readonly string _folder = Path.Combine(directory, ".control");

    public bool IsOpen => Directory.Exists(_folder) && RunLock.IsHeld(directory);

    /// <summary>Answers requests until it is closed, and then finishes those in hand.</summary>
    /// <param name="warn">Hears why no request can be taken. The run goes on without.</param>
    public async Task ServeAsync(Func<IUserRequest, Task<UserReply>> answer, Action<string> warn, CancellationToken closing)
    {
        var inHand = new List<Task>();
        using var rounds = new PeriodicTimer(Round);
        using var closed = closing.Register(rounds.Dispose);
        var isFirst = true;
        do
        {
            try
            {
                // What a killed process was asked is void.
                if (isFirst || !OwnerOnly.Holds(_folder))
                    OwnerOnly.CreateAfresh(_folder);
                isFirst = false;
                inHand.RemoveAll(task => task.IsCompleted);
                inHand.AddRange(Directory.GetFiles(_folder, "*" + Asked).Select(file => AnswerAsync(file, answer)));
            }
            catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
            {
                if (Directory.Exists(directory))
                    warn($"commands such as 'stop' cannot reach this process: {refused.Message}");
            }
        }
        while (await rounds.WaitForNextTickAsync(CancellationToken.None));
        await Task.WhenAll(inHand);
        Tidy(() => Directory.Delete(_folder));
    }

    /// <summary>Null if no process uses the directory, or it ended without an answer.</summary>
    /// <exception cref="IOException">Its process takes no requests.</exception>
    /// <exception cref="UnauthorizedAccessException">The process is another user's.</exception>
    public async Task<UserReply?> AskAsync(IUserRequest request, CancellationToken cancel)
    {
        var (stem, waited) = (Path.Combine(_folder, Guid.NewGuid().ToString("N")), TimeSpan.Zero);
        try
        {
            while (true)
            {
                // Looked at in the order in which they come, so that no step is missed.
                var isAlive = RunLock.IsHeld(directory);
                var isPosted = File.Exists(stem + Asked) || File.Exists(stem + Taken) || File.Exists(stem + Answered);
                // A process that has saved and stopped still writes its report, and must be gone before another can start.
                if (File.Exists(stem + Answered)
                    && !(isAlive && request is ControlRequest { Control.Kind: ControlKind.Stop, Node: null }))
                    return Packing.Unpack<UserReply>(await File.ReadAllBytesAsync(stem + Answered, cancel));
                if (!isAlive)
                    return null;
                if (!isPosted && !TryPost(stem, request) && (waited += Glance) > OpeningPatience)
                    throw new IOException(
                        $"the process that uses {directory} takes no commands: it is a merge, a backup or an older hcspins");
                await Task.Delay(Glance, cancel);
            }
        }
        finally
        {
            Tidy(() => File.Delete(stem + Asked));
            Tidy(() => File.Delete(stem + Answered));
            if (!RunLock.IsHeld(directory))
                Tidy(() => Directory.Delete(_folder));
        }
    }

    private static bool TryPost(string stem, IUserRequest request)
    {
        try
        {
            Put(stem, Asked, PackedRequest.Pack(request));
            return true;
        }
        catch (Exception missing) when (missing is DirectoryNotFoundException or FileNotFoundException)
        {
            return false;
        }
    }

    private static void Put(string stem, string ending, byte[] bytes)
    {
        File.WriteAllBytes(stem, bytes);
        File.Move(stem, stem + ending);
    }

    private static async Task AnswerAsync(string file, Func<IUserRequest, Task<UserReply>> answer)
    {
        var stem = file[..^Asked.Length];
        if (!Tidy(() => File.Move(file, stem + Taken)))
            return;
        UserReply reply;
        try
        {
            reply = await Task.Run(() => answer(PackedRequest.Unpack(File.ReadAllBytes(stem + Taken))));
        }
        catch (Exception failure)
        {
            reply = failure is BadInputException or ModelException ? new([], [], failure.Message) : new([], [failure.Message]);
        }
        // Without a reply the request stays taken, or its sender would post it again.
        if (Tidy(() => Put(stem, Answered, Packing.Pack(reply))))
            Tidy(() => File.Delete(stem + Taken));
    }

    private static bool Tidy(Action change)
    {
        try
        {
            change();
            return true;
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
