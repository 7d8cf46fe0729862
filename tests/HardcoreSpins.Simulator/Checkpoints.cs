using System.Runtime.InteropServices;

namespace HardcoreSpins.Simulator;

/// <summary>Stand-ins for lattices, whose parts show whether they were mixed up on the way.</summary>
internal static class Checkpoints
{
    private static readonly byte[] FullPart = new byte[CheckpointTable.PartBytes];

    public static int PartsOf(ChainPlan plan) => (int)((plan.Cost.CheckpointBytes - 1) / CheckpointTable.PartBytes) + 1;

    public static byte[] Part(World world, TrueChain chain, long steps, int part, int fault) => world.Catalogue.HasFullCheckpoints
        ? FullPart
        : MemoryMarshal.AsBytes<long>([chain.Number, steps, part, fault]).ToArray();

    /// <summary>0 for a sound lattice, and null if these are not the parts of that checkpoint.</summary>
    public static int? FaultIn(World world, List<byte[]>? parts, TrueChain chain, CheckpointMark mark)
    {
        if (parts?.Count != mark.Parts)
            return null;
        var fault = (int)MemoryMarshal.Cast<byte, long>(parts[0])[3];
        return world.Catalogue.HasFullCheckpoints
            || parts.Index().All(part => part.Item.SequenceEqual(Part(world, chain, mark.Steps, part.Index, fault)))
            ? fault
            : null;
    }
}
