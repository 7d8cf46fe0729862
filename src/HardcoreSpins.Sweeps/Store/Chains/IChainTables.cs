using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>The rows behind a <see cref="ChainStore"/>: in SQLite, or on a disk of the cluster's simulator.</summary>
internal interface IChainTables
{
    string Path { get; }

    /// <summary>Hold this across writes that must commit together.</summary>
    Lock Gate { get; }

    /// <summary>Every chain that can be read, and the highest id that any has.</summary>
    (IEnumerable<ChainRow> Rows, long LastId) ReadChains();

    void WriteChain(ChainRow row);

    /// <summary>The bins from an index to the end of their row, or null if that row is lost or damaged.</summary>
    BinRun? ReadBins(long chain, int index);

    void AppendBins(long chain, BinRun run);

    void DeleteBins(long chain);

    /// <summary>For each chain, the first bin of its last row.</summary>
    IEnumerable<(long Chain, int First)> LastBinRows();

    IEnumerable<long> CheckpointIds();

    /// <summary>Null if it is lost or damaged.</summary>
    byte[]? ReadPart(long checkpoint, int part);

    void WritePart(long checkpoint, int part, byte[] bytes);

    void DeleteCheckpoint(long checkpoint);

    /// <summary>Call this only where the tables are consistent.</summary>
    void CommitIfLarge();
}

/// <summary>A chain's state, and the ids under which this file holds its bins and its checkpoint.</summary>
[MessagePackObject]
internal sealed record ChainRow(
    [property: Key(0)] long Id,
    [property: Key(1)] ChainState State,
    [property: Key(2)] long? CheckpointId);
