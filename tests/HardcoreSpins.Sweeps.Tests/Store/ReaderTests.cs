using Microsoft.Data.Sqlite;

namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class ReaderTests : IDisposable
{
    private const string AllRows = """
        SELECT hex(data) FROM notes UNION ALL SELECT hex(data) FROM chains
        UNION ALL SELECT chain || ' ' || first || ' ' || hex(data) FROM bins
        UNION ALL SELECT id || ' ' || part || ' ' || hex(data) FROM checkpoints ORDER BY 1
        """;

    private readonly Stores _stores = new();

    // Each chain has more rows of bins than a private copy takes at a time.
    public ReaderTests() => _stores.Fill("run", Stores.SweepOf("bins=700"));

    public void Dispose() => _stores.Dispose();

    [Theory]
    [InlineData("FULL")]
    [InlineData("OFF")]
    public void A_half_written_store_is_read_as_it_was_before(string synchronous)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not copy a locked file.");
        var before = _stores.Numbers("run");
        // A name that means something else in a URI.
        const string Killed = "killed 100%25 ?#é";
        Directory.CreateDirectory(_stores.PathOf(Killed));
        using (var connection = new SqliteConnection($"Data Source={_stores.FileOf("run")};Pooling=False"))
        {
            // So small a cache makes SQLite overwrite pages before the commit, and give the journal many segments.
            connection.Open();
            using var command = new SqliteCommand(
                $"PRAGMA synchronous = {synchronous}; PRAGMA cache_size = 2; BEGIN; UPDATE bins SET data = zeroblob(2000)",
                connection);
            command.ExecuteNonQuery();
            File.Copy(_stores.FileOf("run"), _stores.FileOf(Killed));
            File.Copy(HotJournal.PathBeside(_stores.FileOf("run")), HotJournal.PathBeside(_stores.FileOf(Killed)));
        }
        var halfWritten = File.ReadAllBytes(_stores.FileOf(Killed));
        Assert.NotEqual(File.ReadAllBytes(_stores.FileOf("run")), halfWritten);

        Assert.Equal(before, _stores.Numbers(Killed));
        Assert.Empty(RunVerifier.Verify(_stores.PathOf(Killed)).Damage);
        Assert.Equal(halfWritten, File.ReadAllBytes(_stores.FileOf(Killed)));

        // A reader that is open goes on when a writer rolls the journal back and adds bins.
        using var reader = RunStore.OpenReadOnly(_stores.PathOf(Killed));
        _stores.Fill(Killed, Stores.SweepOf("bins=800"));
        Assert.All(reader.Sweep.Points, point => Assert.Equal(700, reader.ReadBins(point, 0).Count()));
    }

    [Fact]
    public void A_private_copy_has_every_row_with_its_damage()
    {
        _stores.Execute("run", "UPDATE bins SET data = x'00' WHERE chain = 1 AND first = 20");
        using var original = new Database(_stores.FileOf("run"), writable: false);

        using var copy = PrivateCopy.Of(original);

        Assert.Equal(original.Read(AllRows, row => row.GetString(0)), copy.Read(AllRows, row => row.GetString(0)));
        Assert.True(Schema.Exists(copy));
    }
}
