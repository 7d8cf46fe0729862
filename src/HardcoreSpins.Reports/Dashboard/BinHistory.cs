using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A point's bins in order, averaged into few enough blocks to draw. Each bin is read from the store once.</summary>
internal sealed class BinHistory(SweepPoint point)
{
    private const int MostReplicas = 7;
    private const int MostBlocks = 400;

    private readonly BinLayout _layout = BinLayout.For(point.Point, point.Schedule);
    private readonly List<BlockSeries> _replicas = [];

    public SweepPoint Point => point;

    public int Replicas => _replicas.Count;

    /// <param name="wanted">Bins for each replica. A point that met its target may have stored a few more.</param>
    public void CatchUp(RunStore store, int wanted)
    {
        for (var replica = 0; replica < Math.Min(point.Replicas, MostReplicas); replica++)
        {
            if (replica == _replicas.Count)
                _replicas.Add(new BlockSeries(_layout.Length, MostBlocks));
            if (_replicas[replica].Count > Math.Min(wanted, store.BinCount(point, replica)))
                _replicas[replica] = new BlockSeries(_layout.Length, MostBlocks);
            foreach (var bin in store.ReadBins(point, replica, _replicas[replica].Count).TakeWhile(bin => bin.Index < wanted))
                _replicas[replica].Add(bin.Means);
        }
    }

    /// <summary>The bins in the longest block.</summary>
    public int BlockLength => _replicas.Max(series => series.Blocks(0).FirstOrDefault().Bins);

    /// <summary>An observable of each full block alone, against the block's middle bin.</summary>
    public IEnumerable<Mark> Marks(int replica, string observable)
    {
        var of = Observables.For(point.Point, _layout).First(candidate => candidate.Name == observable).Of;
        var blocks = _replicas[replica].Blocks(replica).ToList();
        // The unfinished block would scatter more than the others.
        return blocks.Where(block => block.Bins == blocks[0].Bins).Select((block, i) => new Mark(
            (i + 0.5) * block.Bins - 0.5,
            of(new Analysis.Sample(block.Data[block.Offset..(block.Offset + _layout.Length)], block, leverage: 0))));
    }
}
