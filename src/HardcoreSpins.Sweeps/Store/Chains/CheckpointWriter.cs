namespace HardcoreSpins.Sweeps;

/// <summary>Streams a checkpoint into the store. It is dropped on disposal unless a chain has taken it.</summary>
internal sealed class CheckpointWriter(CheckpointTable table) : OneWayStream
{
    private readonly MemoryStream _pending = new();

    public long Id { get; } = table.Create();

    public int Parts { get; private set; }

    public override bool CanWrite => true;

    public void WritePart(byte[] bytes)
    {
        table.Write(Id, Parts, bytes);
        Parts++;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            var taken = Math.Min(buffer.Length, CheckpointTable.PartBytes - (int)_pending.Length);
            _pending.Write(buffer[..taken]);
            buffer = buffer[taken..];
            if (_pending.Length == CheckpointTable.PartBytes)
                EndPart();
        }
    }

    /// <summary>Writes the last part. <see cref="Stream.Flush"/> does not, so that every copy has the same parts.</summary>
    public void EndPart()
    {
        if (_pending.Length > 0)
            WritePart(_pending.ToArray());
        _pending.SetLength(0);
    }

    protected override void Release() => table.Release(Id);
}
