using System.Diagnostics;

namespace HardcoreSpins.Actors;

/// <summary>Writes a status note only when it says something new, so that an idle node leaves its disk alone.</summary>
internal sealed class StatusWriter(RunStore store, string name)
{
    public static readonly TimeSpan Refresh = TimeSpan.FromMinutes(5);

    private readonly Lock _gate = new();
    private ulong _writtenGist;
    private long _writtenAt;

    /// <summary>Without the traffic, which heartbeats alone keep changing.</summary>
    public static NodeStatus[] Gist(NodeStatus[] nodes) =>
        Array.ConvertAll(nodes, node => node with { BytesSent = 0, BytesReceived = 0 });

    /// <param name="gist">The note without what is not worth a write.</param>
    public void Write<T>(T note, T gist)
    {
        lock (_gate)
        {
            if (Packing.Hash(gist) is var hash && hash == _writtenGist && Stopwatch.GetElapsedTime(_writtenAt) < Refresh)
                return;
            store.Notes.Write(name, note);
            (_writtenGist, _writtenAt) = (hash, Stopwatch.GetTimestamp());
        }
    }
}
