using Microsoft.Data.Sqlite;

namespace HardcoreSpins.Sweeps.Tests.Store;

/// <summary>Run directories for one test, filled by plain chains without any actor.</summary>
internal sealed class Stores : IDisposable
{
    public const string Text = """
        name = small, sizes = [4, 8], thermalization = 5, bins = 30, bin-size = 2
        models = [{ delta = 0.5pi }, { N = 5, p-prime = 2 }]
        """;

    private readonly TemporaryDirectory _root = new();

    public static Sweep SweepOf(params string[] edits) => SweepFile.Parse(Text, edits);

    public static ChainId IdOf(SweepPoint point, int replica = 0) => point.ChainOf(replica);

    /// <summary>
    /// Takes every chain from its checkpoint to the sweep's end or a given bin. Returns the number of bins made.
    /// </summary>
    public static int Advance(RunStore store, int until = int.MaxValue, Action<Bin>? inspect = null) =>
        store.Sweep.Points.Sum(point => Enumerable.Range(0, point.Replicas).Sum(replica =>
        {
            var chain = store.LoadChain(point, replica) ?? new Chain(new(store.Sweep.Seed, point.Point, point.Schedule, replica));
            var (id, first) = (IdOf(point, replica), chain.NextBin);
            var (generation, digest) = (store.Chains[id].Generation, store.Chains[id].Checkpoint?.Digest ?? 0);
            while (chain.NextBin < Math.Min(until, point.Bins))
            {
                var bins = Enumerable.Range(0, Math.Min(10, Math.Min(until, point.Bins) - chain.NextBin))
                    .Select(_ => chain.RunBin()).ToList();
                bins.ForEach(bin => inspect?.Invoke(bin));
                var run = new BinRun(bins[0].Index, digest, [.. bins.Select(bin => bin.Means)]);
                Assert.Equal(Stored.Accepted, store.Chains.Append(id, generation, run));
                digest = run.DigestAt(run.End);
            }
            using var writer = store.Chains.CreateCheckpoint();
            chain.Save(writer);
            writer.EndPart();
            store.Chains.Keep(id, generation, new CheckpointMark(chain.StepsDone, chain.NextBin, digest, writer.Parts), writer);
            return chain.NextBin - first;
        }));

    public string PathOf(string name) => _root.PathOf(name);

    public string FileOf(string name) => _root.PathOf(name, RunStore.FileName);

    /// <summary>Starts or resumes a run and commits it. Returns the number of bins made.</summary>
    public int Fill(string name, Sweep? sweep = null, int until = int.MaxValue, Action<Bin>? inspect = null)
    {
        using var store = RunStore.OpenWritable(PathOf(name));
        store.Adopt(sweep ?? SweepOf());
        var made = Advance(store, until, inspect);
        store.Commit();
        return made;
    }

    /// <summary>Every number of every bin that the run's sweep asks for.</summary>
    public double[] Numbers(string name)
    {
        using var store = RunStore.OpenReadOnly(PathOf(name));
        return
        [
            .. from point in store.Sweep.Points.OrderBy(point => point.Point.Key, StringComparer.Ordinal)
               from replica in Enumerable.Range(0, point.Replicas)
               from bin in store.ReadBins(point, replica)
               from mean in bin.Means
               select mean,
        ];
    }

    public void AssertHoldsAllOf(string name, Sweep sweep)
    {
        var fresh = $"fresh-{Guid.NewGuid()}";
        Fill(fresh, sweep);
        Assert.Equal(Numbers(fresh), Numbers(name));
    }

    /// <summary>Changes the file behind the store's back.</summary>
    public void Execute(string name, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={FileOf(name)};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    public void Dispose() => _root.Dispose();
}
