using System.Text.Json;
using HardcoreSpins.Sweeps;
using PureHDF;

namespace HardcoreSpins.Reports.Tests;

public sealed class ExportFileTests : IDisposable
{
    private const int Bins = 100_000;

    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_export_goes_through_a_symbolic_link(bool targetExists)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege there.");
        Directory.CreateDirectory(_directory.PathOf("far", "away"));
        Directory.CreateSymbolicLink(_directory.PathOf("near"), "far/away");
        File.CreateSymbolicLink(_directory.PathOf("near", "link"), "../target");
        if (targetExists)
            _directory.Write("far/target", "old");

        Exports.Write(_directory.PathOf("near", "link"), ExportFormat.Bins, Noise(bins: 3));

        Assert.Equal("../target", new FileInfo(_directory.PathOf("near", "link")).LinkTarget);
        Assert.Equal(4, File.ReadAllLines(_directory.PathOf("far", "target")).Length);
    }

    [Fact]
    public void A_private_file_stays_private_even_under_the_longest_name()
    {
        if (OperatingSystem.IsWindows())
            Assert.Skip("Windows has no such modes.");
        else
        {
            var file = _directory.Write(new string('n', 255), "old");
            File.SetUnixFileMode(file, UnixFileMode.UserRead | UnixFileMode.UserWrite);

            Exports.Write(file, ExportFormat.Bins, Noise(bins: 3));

            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(file));
        }
    }

    [Fact]
    public void A_long_chain_reaches_an_hdf5_file_as_it_is_read()
    {
        using var file = new MemoryStream();
        var (lastSize, sinceGrowth, mostHeld) = (0L, 0, 0);
        var run = Noise(Bins, read: () =>
        {
            (sinceGrowth, lastSize) = (file.Position == lastSize ? sinceGrowth + 1 : 0, file.Position);
            mostHeld = Math.Max(mostHeld, sinceGrowth);
        });
        _ = run.Results;
        (sinceGrowth, mostHeld) = (0, 0);

        Exports.Write(file, ExportFormat.Hdf5, run);

        Assert.InRange(mostHeld, 1, Bins / 20);
        using var written = H5File.Open(new MemoryStream(file.ToArray()));
        Assert.Equal(run.Bins(run.Provenance.Sweep.Points[0], 0).SelectMany(bin => bin.Means),
            written.Dataset("/bins/xy_inclusion_0.5_8x8/replica_0").Read<double[]>());
    }

    // Carlo.jl's time is the sum of the correlations at all lags from 1: a/(1 − a) where they fall as powers of a.
    [Theory]
    [InlineData(0.0, 0.0, 0.25)]
    [InlineData(0.5, 0.7, 1.3)]
    public void The_autocorrelation_time_is_carlos(double memory, double least, double most)
    {
        using var file = new MemoryStream();

        Exports.Write(file, ExportFormat.Carlo, Noise(bins: 20_000, memory));

        var chi = JsonElement.Parse(file.ToArray())[0].GetProperty("results").GetProperty("chi");
        Assert.InRange(chi.GetProperty("autocorr_time").GetDouble(), least, most);
    }

    /// <summary>One chain of made-up bins, each of which keeps a part of the last one's deviation.</summary>
    private static RunAnalysis Noise(int bins, double memory = 0, Action? read = null)
    {
        var sweep = SweepFile.Parse($"sizes = [8], models = [{{ delta = 0.5pi }}], bins = {bins}");
        return new RunAnalysis(new Provenance(sweep), (point, _) => Series(BinLayout.For(point.Point, point.Schedule).Length));

        IEnumerable<Bin> Series(int slots)
        {
            var (random, deviation) = (new Random(1), 0.0);
            for (var index = 0; index < bins; index++)
            {
                read?.Invoke();
                deviation = memory * deviation + random.NextDouble() - 0.5;
                yield return new Bin(index, [.. Enumerable.Range(0, slots).Select(slot => 10 + slot + deviation)]);
            }
        }
    }
}
