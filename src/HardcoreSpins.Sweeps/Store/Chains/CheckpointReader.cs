namespace HardcoreSpins.Sweeps;

/// <summary>Streams a checkpoint out of the store. It stays readable until disposal, even if a newer one replaces it.</summary>
internal sealed class CheckpointReader(CheckpointTable table, long id, ChainState state, CheckpointMark mark) : OneWayStream
{
    private readonly long id = table.Hold(id);
    private ReadOnlyMemory<byte> unread;
    private int nextPart;

    /// <summary>The chain as it was when this was opened.</summary>
    public ChainState State => state;

    public CheckpointMark Mark => mark;

    public override bool CanRead => true;

    public byte[] ReadPart(int part) => table.Read(id, part);

    public override int Read(Span<byte> buffer)
    {
        if (unread.IsEmpty && nextPart < mark.Parts)
            unread = ReadPart(nextPart++);
        var taken = Math.Min(buffer.Length, unread.Length);
        unread.Span[..taken].CopyTo(buffer);
        unread = unread[taken..];
        return taken;
    }

    protected override void Release() => table.Release(id);
}
