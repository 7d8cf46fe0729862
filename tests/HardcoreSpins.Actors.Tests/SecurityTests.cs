using System.Buffers.Binary;
using System.Net.Security;
using System.Net.Sockets;
using System.Text;
using Akka.Actor;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>Each test troubles a node on loopback, and then has a worker join it and finish its sweep.</summary>
public sealed class SecurityTests : IAsyncLifetime
{
    private const string Unproved = "refused a connection from 127.0.0.1: it did not prove that it holds the cluster's key";
    private const string Malformed = "refused a connection from 127.0.0.1: its message is malformed";

    // The node will probe whatever address a greeting gives.
    private static readonly NodeAddress Nobody = NodeAddress.Parse($"127.0.0.1:{Hcspins.FreePort()}");

    private readonly Runs _runs = new();
    private RunOptions _options;
    private SweepRun _node;

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    private NodeAddress Address => _options.Cluster!.Address;

    public async ValueTask InitializeAsync() =>
        _node = await _runs.StartAsync(Runs.Small, _options = _runs.Node("a", workers: 0));

    public ValueTask DisposeAsync() => _runs.DisposeAsync();

    [Fact]
    public async Task A_node_with_another_key_is_refused_and_told_why()
    {
        var stranger = _runs.Node("stranger", workers: 1, _options);
        stranger = stranger with { Cluster = stranger.Cluster! with { Key = ClusterKey.Create(_runs.PathOf("other key")) } };

        var refusal = await Assert.ThrowsAsync<BadInputException>(() => _runs.StartAsync(null, stranger));

        Assert.Equal($"cannot work with {Address}: it holds another key. Copy one key file to every node", refusal.Message);
        Assert.False(RunStore.Exists(stranger.Directory));
        await AssertTheSweepGoesOnAfter(Unproved);
    }

    [Theory]
    [InlineData("no TLS")]
    [InlineData("no key")]
    [InlineData("another key")]
    public async Task A_caller_who_does_not_prove_the_key_gets_no_greeting(string caller)
    {
        using var client = new TcpClient(Address.Host, Address.Port);
        await using Stream stream = caller == "no TLS" ? client.GetStream() : new SslStream(client.GetStream());
        var heard = new MemoryStream();

        await Record.ExceptionAsync(async () =>
        {
            await ((stream as SslStream)?.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                RemoteCertificateValidationCallback = (_, presented, _, _) => _runs.Key.Matches(presented),
                ClientCertificateContext = caller == "no key" ? null : ClusterKey.Create(_runs.PathOf("other key")).Context,
            }, Cancel) ?? Task.CompletedTask);
            var greeting = Hello().ToBytes();
            await stream.WriteAsync((byte[])[0, 0, 0, (byte)greeting.Length, .. greeting], Cancel);
            await stream.CopyToAsync(heard, Cancel);
        });

        Assert.DoesNotContain("small", Encoding.Latin1.GetString(heard.ToArray()));
        await AssertTheSweepGoesOnAfter(Unproved);
    }

    [Fact]
    public async Task Another_protocol_or_kernel_is_refused_by_name()
    {
        var future = Hello().ToBytes();
        BinaryPrimitives.WriteInt32BigEndian(future, Greeting.Protocol + 1);

        var (protocol, kernel) = (await GreetAsync(future), await GreetAsync((Hello() with { KernelVersion = 99 }).ToBytes()));

        Assert.StartsWith(
            $"it has protocol version {Greeting.Protocol + 1} and this node has {Greeting.Protocol}", protocol.Refusal);
        Assert.StartsWith($"it has kernel version 99 and this node has {Chain.KernelVersion}", kernel.Refusal);
        await AssertTheSweepGoesOnAfter("it has kernel version 99");
    }

    [Fact]
    public async Task Malformed_and_oversized_frames_end_their_own_connection()
    {
        byte[][] greetings = [[], [0, 0, 0, Greeting.Protocol, 0xc1], new byte[Greeting.MaxBytes + 1]];
        foreach (var greeting in greetings)
            Assert.True(Connection.IsFault(await Record.ExceptionAsync(() => GreetAsync(greeting))));

        foreach (var frame in (byte[][])[[0xff, 0xff, 0xff], new byte[TlsTransport.MaxFrameBytes + 1]])
        {
            while (!await SendAsAMemberAsync(frame))
                await Task.Delay(100, Cancel);
        }

        Assert.True(_runs.Heard($"{Malformed}: it is longer than the {Greeting.MaxBytes} bytes allowed"));
        await AssertTheSweepGoesOnAfter(
            $"its message is malformed: it is longer than the {TlsTransport.MaxFrameBytes} bytes allowed");
    }

    [Fact]
    public async Task A_message_with_impossible_contents_is_dropped()
    {
        // Gone before the sweep ends, which would wait for a node that answers but never joins.
        await using (var sender = await BareMember.StartAsync(_runs.Node("sender", workers: 0).Cluster))
        {
            var root = new RootActorPath(TlsTransport.ClusterAddress("hcspins", Address));
            var gateway = sender.System.ActorSelection(root / "user" / Gateway.Name);
            await Runs.UntilAsync(() =>
            {
                gateway.Tell(new Envelope(Nobody.ToString(), 0, new PullReply(1, [null])));
                return _runs.Heard("refused a message from a node");
            });
        }

        await AssertTheSweepGoesOnAfter("refused a message from a node: its message is malformed");
    }

    [Fact]
    public async Task No_serializer_builds_a_type_that_the_sender_names()
    {
        var name = typeof(Uninvited).AssemblyQualifiedName!;
        var json = Encoding.UTF8.GetBytes($$"""{"$type": "{{name}}"}""");
        await using var ours = await BareMember.StartAsync(_runs.Node("sender", workers: 0).Cluster);
        using var stock = ActorSystem.Create("stock", "akka.loglevel = OFF, akka.stdout-loglevel = OFF");

        int Built(ActorSystem system) => Enumerable.Range(-10, 110).Append(Serializers.EnvelopeId).Count(id =>
        {
            object built = null;
            Record.Exception(() => built = system.Serialization.Deserialize(json, id, name));
            return built is Uninvited;
        });

        Assert.Equal((1, 0), (Built(stock), Built(ours.System)));
    }

    private static Greeting Hello() => new(Nobody.ToString(), 1, Chain.KernelVersion, null, null, null, null);

    private async Task<Greeting> GreetAsync(byte[] greeting)
    {
        using var connection = await Connection.DialAsync(Address, _runs.Key, new Traffic(), Cancel);
        await connection.WriteAsync(greeting, Cancel);
        return Greeting.FromBytes(await connection.ReadAsync(Greeting.MaxBytes, Cancel));
    }

    /// <summary>Sends a frame to Akka, and waits for the node to hang up. False if it was not ready for members yet.</summary>
    private async Task<bool> SendAsAMemberAsync(byte[] frame)
    {
        using var connection = await Connection.DialAsync(Address, _runs.Key, new Traffic(), Cancel);
        await connection.WriteAsync((Hello() with { Purpose = Purpose.Associate }).ToBytes(), Cancel);
        var answer = Greeting.FromBytes(await connection.ReadAsync(Greeting.MaxBytes, Cancel));
        var ending = await Record.ExceptionAsync(async () =>
        {
            await connection.WriteAsync(frame, Cancel);
            while (true)
                await connection.ReadAsync(TlsTransport.MaxFrameBytes, Cancel).WaitAsync(Hcspins.Patience, Cancel);
        });
        Assert.IsAssignableFrom<IOException>(ending);
        return answer.Island is not null;
    }

    private async Task AssertTheSweepGoesOnAfter(string warning)
    {
        await Runs.UntilAsync(() => _runs.Heard(warning));
        await _runs.StartAsync(null, _runs.Node("b", workers: 1, _options));
        Assert.Equal(RunState.Complete, (await Runs.EndOf(_node)).State);
        _runs.AssertTablesAreThoseOf(Runs.Small, "a");
    }

    public sealed class Uninvited;
}
