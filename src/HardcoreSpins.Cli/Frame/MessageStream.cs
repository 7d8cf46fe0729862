using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>
/// Standard error as a run may rely on it: a write never fails, and soon returns even if the terminal is closed, the disk
/// is full or nobody reads the pipe.
/// </summary>
internal sealed class MessageStream : OneWayStream
{
    private const int MostBytesKept = 1 << 20;

    // Waiting this long for each write keeps it in order with standard output.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LastPatience = TimeSpan.FromSeconds(3);

    private readonly Queue<byte[]> waiting = [];
    private int waitingBytes;
    private bool isWriting;
    private bool isStalled;

    public MessageStream(Stream target) => new Thread(() => Pass(target)) { IsBackground = true, Name = "messages" }.Start();

    public override bool CanWrite => true;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        lock (waiting)
        {
            waiting.Enqueue(buffer.ToArray());
            waitingBytes += buffer.Length;
            while (waitingBytes > MostBytesKept)
                waitingBytes -= waiting.Dequeue().Length;
            Monitor.PulseAll(waiting);
            isStalled = isStalled || !Drain(Patience);
        }
    }

    protected override void Release()
    {
        lock (waiting)
            Drain(LastPatience);
    }

    /// <summary>Returns false once nothing has moved for a while.</summary>
    private bool Drain(TimeSpan patience)
    {
        while (isWriting || waiting.Count > 0)
        {
            if (!Monitor.Wait(waiting, patience))
                return false;
        }
        return true;
    }

    private void Pass(Stream target)
    {
        while (true)
        {
            try
            {
                target.Write(Next());
            }
            catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
            {
                // There is nowhere to say so. The next message may find room again.
            }
        }
    }

    private byte[] Next()
    {
        lock (waiting)
        {
            isWriting = false;
            isStalled &= waiting.Count > 0;
            Monitor.PulseAll(waiting);
            while (waiting.Count == 0)
                Monitor.Wait(waiting);
            isWriting = true;
            waitingBytes -= waiting.Peek().Length;
            return waiting.Dequeue();
        }
    }
}
