using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Cli.Tests;

public class HoursTests
{
    [Theory]
    [InlineData("18:00-08:00", "0 7 18 23")]
    [InlineData("8-18", "8 12 17")]
    [InlineData("11:30-13,18-24", "12 18 23")]
    [InlineData("00:00-24:00", "0 7 8 12 17 18 23")]
    public void A_span_holds_its_start_and_not_its_end_and_may_cross_midnight(string text, string included) => Assert.Equal(
        included,
        string.Join(' ', ((int[])[0, 7, 8, 12, 17, 18, 23]).Where(hour => Read(text).Include(TimeSpan.FromHours(hour)))));

    [Theory]
    [InlineData("25:00-08:00", "not a time of day")]
    [InlineData("18:60-08:00", "not a time of day")]
    [InlineData("18:00", "not a span")]
    [InlineData("18-8,", "not a span")]
    [InlineData("8-8", "ends when it begins")]
    public void Anything_else_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.ThrowsAny<BadInputException>(() => Read(text)).Message);

    private static Hours Read(string text) => Hours.Read(new Scalar(new Place("--hours", null), text));
}
