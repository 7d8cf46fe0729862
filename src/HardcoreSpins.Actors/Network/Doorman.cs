using System.Net;
using System.Net.Sockets;

namespace HardcoreSpins.Actors;

/// <summary>
/// Both sides of the handshake: the key, then the greetings. Whatever fails here ends one connection and nothing else.
/// </summary>
/// <param name="greeted">Told of each peer that is admitted.</param>
internal sealed class Doorman(ClusterKey key, Identity identity, EventLog events, Action<Greeting> greeted)
{
    private const int MaxSweepBytes = 64 << 20;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan SweepPatience = TimeSpan.FromMinutes(2);

    public Traffic Traffic { get; } = new();

    /// <summary>Takes over admitted connections for Akka. It returns false while there is no actor system to take them.</summary>
    public Func<Connection, Greeting, bool> Associated { get; set; } = (_, _) => false;

    /// <exception cref="RefusalException">One of the two nodes refuses the other.</exception>
    public async Task<(Connection Connection, Greeting Answer)> CallAsync(
        NodeAddress address, Purpose purpose, CancellationToken cancel)
    {
        using var limited = Limited(Patience, cancel);
        var connection = await Connection.DialAsync(address, key, Traffic, limited.Token);
        try
        {
            await connection.WriteAsync((identity.Greeting with { Purpose = purpose }).ToBytes(), limited.Token);
            var answer = Greeting.FromBytes(await connection.ReadAsync(Greeting.MaxBytes, limited.Token));
            var reason = identity.ObjectionTo(answer)
                ?? (answer.Refusal is null ? null : $"it says of this node: {answer.Refusal}");
            return reason is null ? (connection, answer) : throw new RefusalException(reason);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public async Task<SweepRecord> FetchSweepAsync(NodeAddress address, CancellationToken cancel)
    {
        using var connection = (await CallAsync(address, Purpose.FetchSweep, cancel)).Connection;
        using var limited = Limited(SweepPatience, cancel);
        return Packing.Unpack<SweepRecord>(await connection.ReadAsync(MaxSweepBytes, limited.Token));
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
            var greeting = await AnswerAsync(connection, frame, limited.Token);
            if (greeting.Purpose == Purpose.Associate && Associated(connection, greeting))
                connection = null;
            else if (greeting.Purpose == Purpose.FetchSweep && identity.Record is { } record)
                await SendAsync(connection, record, closing);
        }
        catch (Exception fault) when (Connection.IsFault(fault))
        {
            if (Reason(fault, hasKey: connection is not null) is { } reason)
                events.AddSparingly(Severity.Warning, $"refused a connection from {caller}: {reason}");
        }
        finally
        {
            connection?.Dispose();
        }
    }

    public void RefuseMessage(string sender, Exception fault) =>
        events.AddSparingly(Severity.Warning, $"refused a message from {sender}: {Reason(fault, hasKey: true)}");

    private static string? Reason(Exception fault, bool hasKey) => fault switch
    {
        OperationCanceledException => null,
        _ when !hasKey => "it did not prove that it holds the cluster's key",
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

    private static async Task SendAsync(Connection connection, SweepRecord record, CancellationToken closing)
    {
        using var limited = Limited(SweepPatience, closing);
        await connection.WriteAsync(Packing.Pack(record), limited.Token);
    }

    private async Task<Greeting> AnswerAsync(Connection connection, byte[] frame, CancellationToken cancel)
    {
        try
        {
            var greeting = Greeting.FromBytes(frame);
            if (identity.ObjectionTo(greeting) is { } reason)
                throw new RefusalException(reason);
            await connection.WriteAsync(identity.Greeting.ToBytes(), cancel);
            greeted(greeting);
            return greeting;
        }
        catch (RefusalException refusal)
        {
            await connection.WriteAsync((identity.Greeting with { Refusal = refusal.Message }).ToBytes(), cancel);
            throw;
        }
    }
}
