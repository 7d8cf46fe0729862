using HardcoreSpins.Reports.Dashboard;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Tests;

public class DashboardPartsTests
{
    [Theory]
    [InlineData("8080", "127.0.0.1:8080")]
    [InlineData("0.0.0.0:80", "0.0.0.0:80")]
    [InlineData("[::1]:8080", "[::1]:8080")]
    [InlineData("localhost:8080", "127.0.0.1:8080")]
    public void An_address_is_loopback_unless_it_says_otherwise(string text, string expected) =>
        Assert.Equal(expected, DashboardAddress.Parse(text).EndPoint.ToString());

    [Theory]
    [InlineData("")]
    [InlineData(":8080")]
    [InlineData("65536")]
    [InlineData("::1")]
    [InlineData("localhost")]
    [InlineData("http://localhost:8080")]
    public void A_malformed_address_is_refused(string text) =>
        Assert.Throws<BadInputException>(() => DashboardAddress.Parse(text));

    [Theory]
    [InlineData("8080", "LOCALHOST", true)]
    [InlineData("8080", "[::1]", true)]
    [InlineData("8080", "127.0.0.1.example", false)]
    [InlineData("8080", "", false)]
    [InlineData("0.0.0.0:8080", "workstation.example", true)]
    public void On_loopback_only_local_names_are_answered(string address, string host, bool answered) =>
        Assert.Equal(answered, DashboardAddress.Parse(address).AnswersTo(host));

    [Fact]
    public void A_page_gets_the_rows_that_changed_and_all_of_them_when_the_keys_change()
    {
        var table = new ChangedRows<string>(row => row[0], (a, b) => a == b);

        var first = table.Since(0, ["a1", "b1"]);
        var second = table.Since(first.Version, ["a1", "b2"]);
        var lateComer = table.Since(first.Version, ["a1", "b2"]);
        var edited = table.Since(second.Version, ["a1", "c1"]);

        Assert.Equal(
            ["True a1 b1", "False b2", "False b2", "True a1 c1"],
            new[] { first, second, lateComer, edited }.Select(answer => $"{answer.Whole} {string.Join(' ', answer.Rows)}"));
    }

    [Fact]
    public void A_costly_answer_is_computed_for_about_one_percent_of_the_time_however_often_it_is_asked_for()
    {
        var clock = new SteppedClock();
        var cache = new ThrottledCache<string, long>(clock);
        var computed = 0;

        for (; clock.Now < 100_000; clock.Now += 10)
            cache.Get("figures", () => (clock.Now += 50) + computed++);

        Assert.InRange(computed, 19, 22);
    }

    [Fact]
    public void The_picture_marks_the_vortices_that_the_measurement_counts()
    {
        var point = new Point(Model.XY(0.8), new Torus(24, 16));
        var chain = new Chain(
            new ChainSpec(1, point, Schedule.For(point) with { Thermalization = 300, BinSize = 1, Measure = Measure.Vortices }));
        var density = chain.RunBin().Means[chain.Layout[Measure.Vortices]][0];

        var picture = LatticePicture.Of(chain.Lattice, chain.StepsDone);

        Assert.Equal(Math.Round(density * point.Size.Sites), picture.VortexCount);
        Assert.NotEmpty(picture.Vortices);
        Assert.Equal(0, picture.Vortices.Sum(vortex => vortex.Charge));
        Assert.Equal((byte)(256 * chain.Lattice.Direction(5, 3)), picture.Hues[3 * 24 + 5]);
    }

    [Fact]
    public void The_picture_of_a_large_lattice_is_thinned_out()
    {
        var point = new Point(Model.Clock(5, 2), new Torus(1100, 4));

        var picture = LatticePicture.Of(new Chain(new ChainSpec(1, point, Schedule.For(point))).Lattice, 0);

        Assert.Equal(
            (3, 367, 2, 734, true), (picture.Stride, picture.Columns, picture.Rows, picture.Hues.Length, picture.Staggered));
    }

    private sealed class SteppedClock : TimeProvider
    {
        public long Now { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Now;
    }
}
