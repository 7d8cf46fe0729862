using System.Collections.Concurrent;

namespace HardcoreSpins.Sweeps;

/// <summary>Shows other machines that this process is alive, in every directory that it holds.</summary>
internal static class Heartbeats
{
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    private static readonly ConcurrentDictionary<string, OwnerFile> ByToken = [];

    // A thread of its own, since a busy thread pool must not make the process look dead.
    static Heartbeats() => new Thread(BeatForEver) { IsBackground = true, Name = "heartbeat" }.Start();

    public static void Add(OwnerFile file) => ByToken[file.Token] = file;

    public static void Remove(OwnerFile file) => ByToken.TryRemove(file.Token, out _);

    public static bool Includes(string token) => ByToken.ContainsKey(token);

    private static void BeatForEver()
    {
        while (true)
        {
            Thread.Sleep(Period);
            foreach (var (_, file) in ByToken)
                file.Beat();
        }
    }
}
