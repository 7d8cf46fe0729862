namespace HardcoreSpins.Sweeps;

/// <summary>A stream that cannot seek. A subclass overrides the span form of either reading or writing.</summary>
internal abstract class OneWayStream : Stream
{
    private bool _released;

    public override bool CanRead => false;

    public override bool CanWrite => false;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    public override void Write(ReadOnlySpan<byte> buffer) => throw new NotSupportedException();

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush()
    {
    }

    protected abstract void Release();

    protected override void Dispose(bool disposing)
    {
        if (disposing && !_released)
            Release();
        _released = true;
        base.Dispose(disposing);
    }
}
