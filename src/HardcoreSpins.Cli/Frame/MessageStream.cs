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
    private static readonly TimeSpan WaitAfterWrite = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan WaitAtExit = TimeSpan.FromSeconds(3);

    // The messages that the writing thread has not yet taken, oldest first. It is also the lock for all fields.
    private readonly Queue<byte[]> _waiting = [];

    // Their total length. The oldest are dropped to keep it within MostBytesKept.
    private int _waitingBytes;

    // The writing thread has taken a message, and has not yet come back for the next.
    private bool _isWriting;

    // A write has waited in vain. No other waits, until the writing thread has caught up.
    private bool _isStalled;

    public MessageStream(Stream target)
    {
        var writer = new Thread(() => CopyForEver(target)) { IsBackground = true, Name = "messages" };
        writer.Start();
    }

    public override bool CanWrite => true;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        lock (_waiting)
        {
            _waiting.Enqueue(buffer.ToArray());
            _waitingBytes += buffer.Length;
            while (_waitingBytes > MostBytesKept)
                TakeOldest();
            Monitor.PulseAll(_waiting);
            if (!_isStalled)
                _isStalled = !WaitUntilWritten(WaitAfterWrite);
        }
    }

    protected override void Release()
    {
        lock (_waiting)
            WaitUntilWritten(WaitAtExit);
    }

    /// <summary>Gives up, and returns false, once nothing has moved for that long.</summary>
    private bool WaitUntilWritten(TimeSpan longestStall)
    {
        while (_isWriting || _waiting.Count > 0)
        {
            if (!Monitor.Wait(_waiting, longestStall))
                return false;
        }
        return true;
    }

    private void CopyForEver(Stream target)
    {
        while (true)
        {
            try
            {
                target.Write(WaitForMessage());
            }
            catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
            {
                // There is nowhere to say so. The next message may find room again.
            }
        }
    }

    private byte[] WaitForMessage()
    {
        lock (_waiting)
        {
            _isWriting = false;
            if (_waiting.Count == 0)
                _isStalled = false;
            Monitor.PulseAll(_waiting);
            while (_waiting.Count == 0)
                Monitor.Wait(_waiting);
            _isWriting = true;
            return TakeOldest();
        }
    }

    private byte[] TakeOldest()
    {
        var message = _waiting.Dequeue();
        _waitingBytes -= message.Length;
        return message;
    }
}
