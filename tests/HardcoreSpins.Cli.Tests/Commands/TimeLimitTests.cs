using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Cli.Tests;

public class TimeLimitTests
{
    [Theory]
    [InlineData("2d12h", 216_000)]
    [InlineData("2 days 12 hours", 216_000)]
    [InlineData("2-12:00:00", 216_000)]
    [InlineData("2-12:00", 216_000)]
    [InlineData("2-12", 216_000)]
    [InlineData("2-00:00", 172_800)]
    [InlineData("0-1:30", 5400)]
    [InlineData("00:90:00", 5400)]
    [InlineData("60:00:00", 216_000)]
    [InlineData("1.5h", 5400)]
    [InlineData("90min", 5400)]
    [InlineData("1m30s", 90)]
    public void A_limit_is_read_in_days_hours_minutes_and_seconds(string text, int seconds) =>
        Assert.Equal(seconds, Read(text).TotalSeconds);

    [Theory]
    [InlineData("")]
    [InlineData("12")]
    [InlineData("12:00")]
    [InlineData("1,5h")]
    [InlineData("-1h")]
    [InlineData("1-")]
    [InlineData("0-0")]
    [InlineData("1-2h")]
    [InlineData("0s")]
    [InlineData("5ms")]
    [InlineData("999999999d")]
    public void A_limit_that_would_need_a_guess_is_refused(string text) => Assert.Throws<BadInputException>(() => Read(text));

    [Theory]
    [InlineData("30")]
    [InlineData("30:00")]
    public void A_limit_in_hours_or_minutes_is_asked_for_its_unit(string text) =>
        Assert.Contains("30h or 30m", Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Fact]
    public void A_limit_may_be_longer_than_a_timer_reaches()
    {
        using var stop = new CancellationTokenSource();
        using var deadline = new Deadline(Read("365d"), stop);

        Assert.False(stop.Token.WaitHandle.WaitOne(300));
    }

    private static TimeSpan Read(string text) => TimeLimit.Read(new Scalar(new Place("--time-limit", null), text));
}
