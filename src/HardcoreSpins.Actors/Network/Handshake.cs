using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;

namespace HardcoreSpins.Actors;

/// <summary>
/// Both sides of the handshake: the key, then the greetings. Whatever fails here ends one connection and nothing else.
/// </summary>
internal sealed class Handshake(ClusterKey key, EventLog events)
{
    private const int MaxQueueBytes = 256 << 20;

    // Graphs make a queue large. While two queues differ their nodes call each other again, so the rest comes with later calls.
    private const int BytesPerCall = 32 << 20;

    private static readonly TimeSpan Patience = Timing.CallPatience;
    private static readonly TimeSpan LongPatience = TimeSpan.FromMinutes(2);

    public Traffic Traffic { get; } = new();

    public required Identity Identity { get; set; }

    /// <summary>Told of each caller that is admitted.</summary>
    public Action<Greeting> Greeted { get; set; } = _ => { };

    /// <summary>Takes over admitted connections for Akka. It returns false while there is no actor system to take them.</summary>
    public Func<Connection, Greeting, bool> Associated { get; set; } = (_, _) => false;

    /// <summary>Carries out another node's order, and runs the action when that is done.</summary>
    public Func<Control, Func<Task>, Task> Ordered { get; set; } = (_, _) => Task.CompletedTask;

    /// <exception cref="RefusalException">One of the two nodes refuses the other.</exception>
    public async Task<Connection> AssociateAsync(NodeAddress address, CancellationToken cancel) =>
        (await CallAsync(address, Identity, Purpose.Associate, cancel)).Connection;

    /// <returns>The node's greeting, and the part of its queue that differs from this node's, if any does.</returns>
    public async Task<(Greeting Answer, SweepQueue? Queue)> ProbeAsync(NodeAddress address, CancellationToken cancel)
    {
        var own = Identity;
        var (called, answer) = await CallAsync(address, own, Purpose.Probe, cancel);
        using var connection = called;
        if (!answer.IsNewsTo(own.Greeting))
            return (answer, null);
        using var limited = Limited(LongPatience, cancel);
        await connection.WriteAsync(Packing.Pack(own.Queue?.Stamps ?? []), limited.Token);
        var queue = Packing.Unpack<SweepQueue>(await connection.ReadAsync(MaxQueueBytes, limited.Token));
        bool IsOfItsKind(QueueEntry entry) => answer.IsPool != (entry.Name == QueueEntry.PlainRunName);
        return queue.IsWellFormed() && queue.Entries.All(IsOfItsKind)
            ? (answer, queue)
            : throw new InvalidDataException("its list of sweeps is malformed");
    }

    /// <summary>Returns when the node has done it.</summary>
    public async Task OrderAsync(NodeAddress address, Control control, CancellationToken cancel)
    {
        using var connection = (await CallAsync(address, Identity, Purpose.Control, cancel)).Connection;
        using var limited = Limited(LongPatience, cancel);
        await connection.WriteAsync(Packing.Pack(control), limited.Token);
        await connection.ReadAsync(maxBytes: 0, limited.Token);
    }

    public async Task WelcomeAsync(Socket socket, CancellationToken closing)
    {
        using var limited = Limited(Patience, closing);
        var caller = $"{(socket.RemoteEndPoint as IPEndPoint)?.Address}";
        Connection? connection = null;
        try
        {
            connection = await Connection.AcceptAsync(socket, key, Traffic, limited.Token);
            var frame = await connection.ReadAsync(Greeting.MaxBytes, limited.Token);
            var own = Identity;
            var greeting = await AnswerAsync(connection, own, frame, limited.Token);
            switch (greeting.Purpose)
            {
                case Purpose.Associate when Associated(connection, greeting):
                    // It is Akka's to close now.
                    connection = null;
                    break;
                case Purpose.Control:
                    await ObeyAsync(connection, closing);
                    break;
                case Purpose.Probe when own.Greeting.IsNewsTo(greeting):
                    await SendQueueAsync(connection, own.Queue!, closing);
                    break;
            }
        }
        catch (Exception fault) when (Connection.IsFault(fault))
        {
            if (Reason(fault) is { } reason)
                events.AddSparingly(Severity.Warning, $"refused a connection from {caller}: {reason}");
        }
        finally
        {
            connection?.Dispose();
        }
    }

    public void RefuseMessage(string sender, Exception fault) =>
        events.AddSparingly(Severity.Warning, $"refused a message from {sender}: {Reason(fault)}");

    // A caller that hangs up or times out is not worth a warning: on a busy machine, any node may do that.
    private static string? Reason(Exception fault) => fault switch
    {
        AuthenticationException => "it did not prove that it holds the cluster's key",
        RefusalException => fault.Message,
        InvalidDataException => $"its message is malformed: {fault.Message}",
        MessagePack.MessagePackSerializationException => "its message is malformed",
        _ => null,
    };

    private static CancellationTokenSource Limited(TimeSpan time, CancellationToken cancel)
    {
        var limited = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limited.CancelAfter(time);
        return limited;
    }

    private async Task<(Connection Connection, Greeting Answer)> CallAsync(
        NodeAddress address, Identity own, Purpose purpose, CancellationToken cancel)
    {
        using var limited = Limited(Patience, cancel);
        var connection = await Connection.DialAsync(address, key, Traffic, limited.Token);
        try
        {
            await connection.WriteAsync((own.Greeting with { Purpose = purpose }).ToBytes(), limited.Token);
            var answer = Greeting.FromBytes(await connection.ReadAsync(Greeting.MaxBytes, limited.Token));
            return own.RefusalIn(answer) is { } reason ? throw new RefusalException(reason) : (connection, answer);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private static async Task SendQueueAsync(Connection connection, SweepQueue queue, CancellationToken closing)
    {
        using var limited = Limited(LongPatience, closing);
        var stampsHeld = Packing.Unpack<ulong[]>(await connection.ReadAsync(Greeting.MaxBytes, limited.Token));
        await connection.WriteAsync(Packing.Pack(queue.Except(stampsHeld).FirstPart(BytesPerCall)), limited.Token);
    }

    private async Task ObeyAsync(Connection connection, CancellationToken closing)
    {
        using var limited = Limited(LongPatience, closing);
        var control = Packing.Unpack<Control>(await connection.ReadAsync(Greeting.MaxBytes, limited.Token));
        if (!control.IsWellFormed())
            throw new InvalidDataException("it is no order");
        await Ordered(control, () => connection.WriteAsync(ReadOnlyMemory<byte>.Empty, limited.Token));
    }

    private async Task<Greeting> AnswerAsync(Connection connection, Identity own, byte[] frame, CancellationToken cancel)
    {
        try
        {
            var greeting = Greeting.FromBytes(frame);
            if (own.ObjectionTo(greeting) is { } reason)
                throw new RefusalException(reason);
            await connection.WriteAsync(own.Greeting.ToBytes(), cancel);
            Greeted(greeting);
            return greeting;
        }
        catch (RefusalException refusal)
        {
            await connection.WriteAsync((own.Greeting with { Refusal = refusal.Message }).ToBytes(), cancel);
            throw;
        }
    }
}
