namespace HardcoreSpins.Sweeps;

/// <summary>Streams a checkpoint out of the store. It stays readable until disposal, even if a newer one replaces it.</summary>
internal sealed class CheckpointReader(CheckpointTable table, long id, ChainState state, CheckpointMark mark) : OneWayStream
{
    private readonly long _id = table.Hold(id);
    private ReadOnlyMemory<byte> _unread;
    private int _nextPart;

    /// <summary>The chain as it was when this was opened.</summary>
    public ChainState State => state;

    public CheckpointMark Mark => mark;

    public override bool CanRead => true;

    public byte[] ReadPart(int part) => table.Read(_id, part);

    public override int Read(Span<byte> buffer)
    {
        if (_unread.IsEmpty && _nextPart < mark.Parts)
        {
            _unread = ReadPart(_nextPart);
            _nextPart++;
        }
        var taken = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..taken].CopyTo(buffer);
        _unread = _unread[taken..];
        return taken;
    }

    protected override void Release() => table.Release(_id);
}
