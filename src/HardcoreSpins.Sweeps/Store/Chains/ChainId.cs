using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>Names a chain in every copy of a run, wherever its point stands in the sweep file.</summary>
/// <param name="Point">The point's <see cref="HardcoreSpins.Point.Key"/>, or another of its <see cref="ChainNames"/>.</param>
[MessagePackObject]
internal sealed record ChainId([property: Key(0)] string Point, [property: Key(1)] int Replica)
{
    public override string ToString() => $"{Point} replica {Replica}";
}
