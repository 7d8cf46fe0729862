namespace HardcoreSpins.Actors;

/// <summary>
/// Takes requests to the process that uses a directory, as files in a folder that only its owner can enter. Unlike a socket,
/// that works with any length of path, on every system, and from another machine that shares the directory.
/// </summary>
/// <remarks>
/// A command posts <c>STEM.request</c>. The process renames that to <c>STEM.taken</c>, writes <c>STEM.reply</c> when it is done,
/// and only then deletes the taken one. So one of the three is always there, and no request is carried out twice.
/// </remarks>
internal sealed class Mailbox(string directory)
{
    public const string FolderName = ".control";

    private const string Asked = ".request", Taken = ".taken", Answered = ".reply";

    private static readonly TimeSpan LookForReply = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LookForRequests = TimeSpan.FromMilliseconds(500);

    /// <summary>A process takes its lock before it opens its mailbox, and a busy machine may put some time between.</summary>
    private static readonly TimeSpan OpeningPatience = TimeSpan.FromSeconds(60);

    private readonly string _folder = Path.Combine(directory, FolderName);

    public bool IsOpen => Directory.Exists(_folder) && RunLock.IsHeld(directory);

    /// <summary>Answers requests until it is closed, and then finishes those in hand.</summary>
    /// <param name="warn">Hears why no request can be taken. The run goes on without.</param>
    public async Task ServeAsync(Func<IUserRequest, Task<UserReply>> answer, Action<string> warn, CancellationToken closing)
    {
        var inHand = new List<Task>();
        using var timer = new PeriodicTimer(LookForRequests);
        using var closed = closing.Register(timer.Dispose);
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
        while (await timer.WaitForNextTickAsync(CancellationToken.None));
        await Task.WhenAll(inHand);
        // This fails while a reply has yet to be fetched, and then its command deletes the folder.
        Try(() => Directory.Delete(_folder));
    }

    /// <summary>Null if no process uses the directory, or it ended without an answer.</summary>
    /// <exception cref="IOException">Its process takes no requests, or the request cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The process is another user's.</exception>
    public async Task<UserReply?> AskAsync(IUserRequest request, CancellationToken cancel)
    {
        var stem = Path.Combine(_folder, Guid.NewGuid().ToString("N"));
        var stopsTheProcess = request is ControlRequest { Control.Kind: ControlKind.Stop, Node: null };
        var waitedToPost = TimeSpan.Zero;
        try
        {
            while (true)
            {
                // Looked at in the order in which they come, so that no step is missed.
                var isAlive = RunLock.IsHeld(directory);
                var isPosted = File.Exists(stem + Asked) || File.Exists(stem + Taken) || File.Exists(stem + Answered);
                // A process that has saved and stopped still writes its report, and must be gone before another can start.
                var isStillEnding = stopsTheProcess && isAlive;
                if (File.Exists(stem + Answered) && !isStillEnding)
                    return Packing.Unpack<UserReply>(Letters.Read(stem + Answered, stem, Answered));
                if (!isAlive)
                    return null;
                if (!isPosted && !TryPost(stem, request))
                    waitedToPost += LookForReply;
                if (waitedToPost > OpeningPatience)
                    throw new IOException(
                        $"the process that uses {directory} takes no commands: it is a merge, a backup or an older hcspins");
                await Task.Delay(LookForReply, cancel);
            }
        }
        finally
        {
            Try(() => Letters.Delete(stem, Asked));
            Try(() => Letters.Delete(stem, Answered));
            if (!RunLock.IsHeld(directory))
                Try(() => Directory.Delete(_folder));
        }
    }

    private static async Task AnswerAsync(string file, Func<IUserRequest, Task<UserReply>> answer)
    {
        var stem = file[..^Asked.Length];
        if (!Try(() => File.Move(file, stem + Taken)))
            return;
        UserReply reply;
        try
        {
            reply = await Task.Run(() => answer(PackedRequest.Unpack(Letters.Read(stem + Taken, stem, Asked))));
        }
        catch (Exception refusal) when (refusal is BadInputException or ModelException)
        {
            reply = new UserReply(Done: [], Failures: [], refusal.Message);
        }
        catch (Exception failure)
        {
            reply = new UserReply(Done: [], Failures: [failure.Message]);
        }
        // Without a reply the request stays taken, or its sender would post it again.
        if (Try(() => Letters.Write(stem, Answered, Packing.Pack(reply))))
            Try(() => File.Delete(stem + Taken));
    }

    private static bool Try(Action change)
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

    /// <summary>False if the process has not made the folder yet.</summary>
    private bool TryPost(string stem, IUserRequest request)
    {
        try
        {
            Letters.Write(stem, Asked, PackedRequest.Pack(request));
            return true;
        }
        catch (Exception missing) when (missing is DirectoryNotFoundException or FileNotFoundException)
        {
            return false;
        }
        catch (IOException refused)
        {
            throw new IOException(
                $"the command cannot reach the process, since not even an empty file can be made in {directory}. Its disk may be "
                + "full or over its quota: free some space, or stop the process with Ctrl-C or the signal TERM", refused);
        }
    }
}
