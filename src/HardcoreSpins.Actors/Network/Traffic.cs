namespace HardcoreSpins.Actors;

/// <summary>The bytes that a node has exchanged with others.</summary>
internal sealed class Traffic
{
    private long sent;
    private long received;

    public long Sent => Interlocked.Read(ref sent);

    public long Received => Interlocked.Read(ref received);

    public void CountSent(int bytes) => Interlocked.Add(ref sent, bytes);

    public void CountReceived(int bytes) => Interlocked.Add(ref received, bytes);
}
