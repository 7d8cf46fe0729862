using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A point's bins in order, averaged into few enough blocks to draw. Each bin is read from the store once.</summary>
internal sealed class BinHistory(SweepPoint point)
{
    private const int MostReplicas = 7;
    private const int MostBlocks = 400;

    private readonly BinLayout _layout = BinLayout.For(point.Point, point.Schedule);

    // For each replica that is drawn, its bins from the first on, without gaps.
    private readonly List<BlockSeries> _replicas = [];

    public SweepPoint Point => point;

    public int Replicas => _replicas.Count;

    /// <summary>The bins in the longest block.</summary>
    public int BlockLength => _replicas.Max(series => series.Blocks(0).FirstOrDefault().Bins);

    /// <summary>Reads the bins that have been stored since the last call.</summary>
    /// <param name="wanted">Bins for each replica. A point that met its target may have stored a few more.</param>
    public void CatchUp(RunStore store, int wanted)
    {
        for (var replica = 0; replica < Math.Min(point.Replicas, MostReplicas); replica++)
        {
            if (replica == _replicas.Count)
                _replicas.Add(EmptySeries());

            // A bin cannot be taken out of a block. So if fewer count now than were read, all are read again.
            var binsThatCount = Math.Min(wanted, store.BinCount(point, replica));
            if (_replicas[replica].Count > binsThatCount)
                _replicas[replica] = EmptySeries();

            var series = _replicas[replica];
            foreach (var bin in store.ReadBins(point, replica, series.Count).TakeWhile(bin => bin.Index < wanted))
                series.Add(bin.Means);
        }
    }

    /// <summary>An observable of each full block alone, against the block's middle bin.</summary>
    public IEnumerable<Mark> Marks(int replica, string observable)
    {
        var valueOf = Observables.For(point.Point, _layout).First(candidate => candidate.Name == observable).Of;
        var blocks = _replicas[replica].Blocks(replica).ToList();

        // The unfinished block would scatter more than the others.
        var fullBlocks = blocks.Where(block => block.Bins == blocks[0].Bins);
        foreach (var (index, block) in fullBlocks.Index())
        {
            var middleBin = (index + 0.5) * block.Bins - 0.5;
            var means = block.Data[block.Offset..(block.Offset + _layout.Length)];
            yield return new Mark(middleBin, valueOf(new Analysis.Sample(means, block, leverage: 0)));
        }
    }

    private BlockSeries EmptySeries() => new(_layout.Length, MostBlocks);
}
