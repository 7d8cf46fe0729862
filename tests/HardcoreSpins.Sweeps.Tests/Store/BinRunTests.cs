using MessagePack;

namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class BinRunTests
{
    [Theory]
    [InlineData(0, 7)]
    [InlineData(1, 1)]
    [InlineData(300, 7)]
    [InlineData(17, 16)]
    [InlineData(2, 70_000)]
    public void A_run_has_the_bytes_that_MessagePack_gives_to_arrays(int count, int width)
    {
        var random = new Random(count);
        double[][] bins = [.. Enumerable.Range(0, count).Select(_ => random.GetItems([0, -1.5, double.NaN, 1e-300], width))];
        var plain =
            MessagePackSerializer.Serialize((5, ulong.MaxValue, bins), cancellationToken: TestContext.Current.CancellationToken);

        var read = Packing.Unpack<BinRun>(plain);

        Assert.Equal(plain, Packing.Pack(new BinRun(5, ulong.MaxValue, bins)));
        Assert.Equal((5, ulong.MaxValue), (read.First, read.DigestBefore));
        Assert.Equal(bins, read.Means);
    }

    [Theory]
    [InlineData("[0, 0, [[1.5], [1.5, 2.5]]]")]
    [InlineData("[0, 0, [[1.5, 2.5], [1.5]]]")]
    [InlineData("[0, 0, [[], []]]")]
    [InlineData("[0, 0, [null]]")]
    [InlineData("[0, 0, [[\"12345678\"]]]")]
    [InlineData("[0, 0]")]
    [InlineData("null")]
    public void Bins_that_are_not_alike_are_refused(string json)
    {
        var bytes = MessagePackSerializer.ConvertFromJson(json, cancellationToken: TestContext.Current.CancellationToken);

        Assert.Throws<MessagePackSerializationException>(() => Packing.Unpack<BinRun>(bytes));
    }
}
