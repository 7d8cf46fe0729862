namespace HardcoreSpins.Reports;

/// <summary>
/// Buffers writes across seeks that go nowhere. PureHDF seeks before each row of a dataset, and .NET's buffers empty themselves
/// at any seek, which would make a call to the system for every site of a lattice.
/// </summary>
internal sealed class GatheringStream(Stream file) : Stream
{
    private const int BufferBytes = 1 << 16;

    private readonly BufferedStream _buffered = new(file, BufferBytes);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => _buffered.Length;

    public override long Position { get => _buffered.Position; set => Seek(value, SeekOrigin.Begin); }

    public override long Seek(long offset, SeekOrigin origin) =>
        origin == SeekOrigin.Begin && offset == Position ? offset : _buffered.Seek(offset, origin);

    public override int Read(byte[] buffer, int offset, int count) => _buffered.Read(buffer, offset, count);

    public override void Write(byte[] buffer, int offset, int count) => _buffered.Write(buffer, offset, count);

    public override void Write(ReadOnlySpan<byte> buffer) => _buffered.Write(buffer);

    public override void SetLength(long value) => _buffered.SetLength(value);

    public override void Flush() => _buffered.Flush();
}
