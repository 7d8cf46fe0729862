using System.Diagnostics;

namespace HardcoreSpins.Actors;

/// <summary>Lets a status note be written only when it says something new, so that an idle node leaves its disk alone.</summary>
internal sealed class StatusWriter
{
    /// <summary>After this a note is written anyway.</summary>
    public static readonly TimeSpan Refresh = TimeSpan.FromMinutes(5);

    private ulong _writtenGist;
    private long _writtenAt;

    /// <summary>Without the traffic, which heartbeats alone keep changing.</summary>
    public static NodeStatus[] Gist(NodeStatus[] nodes) =>
        Array.ConvertAll(nodes, node => node with { BytesSent = 0, BytesReceived = 0 });

    /// <summary>If this is true, the caller must write the note.</summary>
    /// <param name="gist">The note without what is not worth a write.</param>
    public bool IsWorthWriting<T>(T gist)
    {
        var hash = Packing.Hash(gist);
        if (hash == _writtenGist && Stopwatch.GetElapsedTime(_writtenAt) < Refresh)
            return false;
        _writtenGist = hash;
        _writtenAt = Stopwatch.GetTimestamp();
        return true;
    }
}
