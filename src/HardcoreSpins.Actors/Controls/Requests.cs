using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>What a command such as <c>pause</c> or <c>submit</c> asks of the process that uses a directory.</summary>
internal interface IUserRequest;

/// <summary>A request as it is written down, with one field set. MessagePack's own unions need a public interface.</summary>
[MessagePackObject]
internal sealed record PackedRequest(
    [property: Key(0)] ControlRequest? Control,
    [property: Key(1)] SweepRequest? Sweep,
    [property: Key(2)] CancelRequest? Cancel,
    [property: Key(3)] ForgetRequest? Forget,
    [property: Key(4)] RemoveRequest? Remove,
    [property: Key(5)] PriorityRequest? Priority)
{
    public static byte[] Pack(IUserRequest any) => Packing.Pack(new PackedRequest(
        any as ControlRequest, any as SweepRequest, any as CancelRequest, any as ForgetRequest, any as RemoveRequest,
        any as PriorityRequest));

    public static IUserRequest Unpack(byte[] bytes)
    {
        var packed = Packing.Unpack<PackedRequest>(bytes);
        IUserRequest?[] fields = [packed.Control, packed.Sweep, packed.Cancel, packed.Forget, packed.Remove, packed.Priority];
        return Array.Find(fields, request => request is not null)
            ?? throw new InvalidDataException("the process does not know this command: it runs an older hcspins");
    }
}

/// <param name="Node">The one node to act on, in place of the process itself.</param>
[MessagePackObject]
internal sealed record ControlRequest(
    [property: Key(0)] Control Control,
    [property: Key(1)] bool IsForAll,
    [property: Key(2)] string? Node) : IUserRequest;

/// <param name="IsEdit">The sweep must be there already, as for <c>apply</c>.</param>
/// <param name="IsForced">It may replace a pool's sweep with which it has no point in common.</param>
[MessagePackObject]
internal sealed record SweepRequest(
    [property: Key(0)] string FileName,
    [property: Key(1)] string Text,
    [property: Key(2)] string[] Overrides,
    [property: Key(3)] int? Priority,
    [property: Key(4)] bool IsEdit,
    [property: Key(5)] bool IsForced = false) : IUserRequest
{
    /// <summary>Null from a program that knows no edge files.</summary>
    [Key(6)]
    public EdgeFile[]? EdgeFiles { get; init; }

    public static SweepRequest Of(SweepSource source) =>
        new(source.FileName, source.Text, [.. source.Overrides], Priority: null, IsEdit: false)
        {
            EdgeFiles = [.. source.EdgeFiles],
        };

    /// <summary>The process may run elsewhere than the command, so it looks for no file itself.</summary>
    public SweepSource ToSource() => new(FileName, Text, Overrides) { EdgeFiles = EdgeFiles ?? [], IsSelfContained = true };
}

[MessagePackObject]
internal sealed record CancelRequest([property: Key(0)] string Name) : IUserRequest;

[MessagePackObject]
internal sealed record RemoveRequest([property: Key(0)] string Name) : IUserRequest;

[MessagePackObject]
internal sealed record PriorityRequest([property: Key(0)] string Name, [property: Key(1)] int Priority) : IUserRequest;

[MessagePackObject]
internal sealed record ForgetRequest([property: Key(0)] string Address) : IUserRequest;

/// <param name="Done">What was done, in lines for the user.</param>
/// <param name="Failures">What could not be done.</param>
/// <param name="Refusal">Why the request is bad input. Then nothing was changed.</param>
[MessagePackObject]
internal sealed record UserReply(
    [property: Key(0)] string[] Done,
    [property: Key(1)] string[] Failures,
    [property: Key(2)] string? Refusal = null);
