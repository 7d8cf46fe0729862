using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Cli.Tests;

public class HoursTests
{
    private static readonly DateTime Monday = new(2027, 1, 4);

    [Theory]
    [InlineData("24-8", "0 7")]
    [InlineData("18-0", "18 23")]
    [InlineData(" 8:00 – 12:00 , 17-18", "8 17")]
    [InlineData("18:00-08:00", "0 7 18 23")]
    [InlineData("8-18", "8 12 17")]
    [InlineData("11:30-13,18-24", "12 18 23")]
    [InlineData("00:00-24:00", "0 7 8 12 17 18 23")]
    public void A_span_holds_its_start_and_not_its_end_and_may_cross_midnight(string text, string included) => Assert.Equal(
        included,
        string.Join(' ', ((int[])[0, 7, 8, 12, 17, 18, 23]).Where(hour => Read(text).Include(Monday.AddHours(hour)))));

    // From Monday to Sunday, each day at 03:00, 12:00 and 21:00.
    [Theory]
    [InlineData("Mon-Fri 18:00-08:00,Sat-Sun", "..x x.x x.x x.x x.x xxx xxx")]
    [InlineData("Mon-Fri@18:00-08:00,Sat-Sun", "..x x.x x.x x.x x.x xxx xxx")]
    [InlineData("sat - SUNDAY, monday-fri @ 18-8", "..x x.x x.x x.x x.x xxx xxx")]
    [InlineData("18:00-08:00,Sat-Sun", "x.x x.x x.x x.x x.x xxx xxx")]
    [InlineData("Sat,Sun,18-8", "x.x x.x x.x x.x x.x xxx xxx")]
    [InlineData("Sun 18-8", "x.. ... ... ... ... ... ..x")]
    [InlineData("Sat 18-8", "... ... ... ... ... ..x x..")]
    [InlineData("Fri-Mon", "xxx ... ... ... xxx xxx xxx")]
    [InlineData("Tues 11-13,Thu@0-24", "... .x. ... xxx ... ... ...")]
    public void A_span_belongs_to_the_day_on_which_it_begins(string text, string week)
    {
        var hours = Read(text);
        string Marks(DateTime day) =>
            string.Concat(((int[])[3, 12, 21]).Select(hour => hours.Include(day.AddHours(hour)) ? 'x' : '.'));

        Assert.Equal(week, string.Join(' ', Enumerable.Range(0, 7).Select(day => Marks(Monday.AddDays(day)))));
    }

    [Theory]
    [InlineData("", "not a span")]
    [InlineData("Mon@", "not a span")]
    [InlineData("@18-8", "not a span")]
    [InlineData("Mon- 18-8", "not a span")]
    [InlineData("18-8 Mon", "not a span")]
    [InlineData("Fri 18:00-Mon 08:00", "not a span")]
    [InlineData("Mo-Fr 18-8", "'Mo' is not a day of the week")]
    [InlineData("weekend", "'weekend' is not a day of the week")]
    [InlineData("Mon 8-8", "ends when it begins")]
    [InlineData("Sat,Sun 10-18", "as in Sat@10:00-18:00, or Sat@00:00-24:00")]
    [InlineData("Mon-Fri 12-13,18-24", "on which days 18-24 holds: give it days of its own, as in Mon-Fri@18:00-24:00")]
    [InlineData("25:00-08:00", "not a time of day")]
    [InlineData("18:60-08:00", "not a time of day")]
    [InlineData("18:00", "not a span")]
    [InlineData("18-8,", "not a span")]
    [InlineData("8-8", "ends when it begins")]
    public void Anything_else_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.ThrowsAny<BadInputException>(() => Read(text)).Message);

    private static Hours Read(string text) => Hours.Read(new Scalar(new Place("--hours", null), text));
}
