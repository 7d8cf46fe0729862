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

    private readonly Queue<byte[]> _waiting = [];
    private int _waitingBytes;
    private bool _isWriting;
    private bool _isStalled;

    public MessageStream(Stream target) => new Thread(() => Pass(target)) { IsBackground = true, Name = "messages" }.Start();

    public override bool CanWrite => true;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        lock (_waiting)
        {
            _waiting.Enqueue(buffer.ToArray());
            _waitingBytes += buffer.Length;
            while (_waitingBytes > MostBytesKept)
                _waitingBytes -= _waiting.Dequeue().Length;
            Monitor.PulseAll(_waiting);
            _isStalled = _isStalled || !Drain(Patience);
        }
    }

    protected override void Release()
    {
        lock (_waiting)
            Drain(LastPatience);
    }

    /// <summary>Returns false once nothing has moved for a while.</summary>
    private bool Drain(TimeSpan patience)
    {
        while (_isWriting || _waiting.Count > 0)
        {
            if (!Monitor.Wait(_waiting, patience))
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
        lock (_waiting)
        {
            _isWriting = false;
            _isStalled &= _waiting.Count > 0;
            Monitor.PulseAll(_waiting);
            while (_waiting.Count == 0)
                Monitor.Wait(_waiting);
            _isWriting = true;
            _waitingBytes -= _waiting.Peek().Length;
            return _waiting.Dequeue();
        }
    }
}
