using System.Threading.Channels;
using Akka.Actor;
using Akka.Remote.Transport;
using Google.Protobuf;

namespace HardcoreSpins.Actors;

/// <summary>One admitted connection, as Akka sees it.</summary>
internal sealed class TlsAssociation : AssociationHandle
{
    private const int MaxQueuedFrames = 256;
    private static readonly TimeSpan FlushPatience = TimeSpan.FromSeconds(2);

    private readonly Channel<ByteString> _outgoing = Channel.CreateBounded<ByteString>(MaxQueuedFrames);
    private readonly TaskCompletionSource _disassociated = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TlsAssociation(Address local, Address remote, Connection connection, TlsSetup setup) : base(local, remote) =>
        _ = Task.Run(() => RunAsync(connection, setup));

    /// <summary>False makes Akka keep the frame and try again.</summary>
    public override bool Write(ByteString payload) => _outgoing.Writer.TryWrite(payload);

    [Obsolete("Akka's own callers give a reason first.")]
    public override void Disassociate()
    {
        _outgoing.Writer.TryComplete();
        _disassociated.TrySetResult();
    }

    private async Task RunAsync(Connection connection, TlsSetup setup)
    {
        using var closed = CancellationTokenSource.CreateLinkedTokenSource(setup.Ended);
        var reading = ReadAsync(connection, closed.Token);
        var writing = WriteAsync(connection, closed.Token);
        var firstToEnd = await Task.WhenAny(reading, writing, _disassociated.Task);
        // When Akka hangs up, its last frames may still be queued.
        if (firstToEnd == _disassociated.Task)
            await Task.WhenAny(writing, Task.Delay(FlushPatience, closed.Token));
        if (reading.Exception?.InnerException is InvalidDataException oversized)
            setup.Handshake.RefuseMessage($"{RemoteAddress.Host}:{RemoteAddress.Port}", oversized);

        await closed.CancelAsync();
        await Task.WhenAll(reading, writing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        connection.Dispose();
        _outgoing.Writer.TryComplete();
        var handler = await ReadHandlerSource.Task;
        handler.Notify(new Disassociated(DisassociateInfo.Unknown));
    }

    private async Task ReadAsync(Connection connection, CancellationToken closed)
    {
        var handler = await ReadHandlerSource.Task.WaitAsync(closed);
        while (true)
        {
            var frame = await connection.ReadAsync(TlsTransport.MaxFrameBytes, closed);
            handler.Notify(new InboundPayload(UnsafeByteOperations.UnsafeWrap(frame)));
        }
    }

    private async Task WriteAsync(Connection connection, CancellationToken closed)
    {
        await foreach (var frame in _outgoing.Reader.ReadAllAsync(closed))
            await connection.WriteAsync(frame.Memory, closed);
    }
}
