namespace HardcoreSpins.Cli.Tests;

public class TextTableTests
{
    private static readonly TextTable<int> Table = new TextTable<int>([8, 16])
        .With("model", _ => "XY")
        .With("L", size => size, alignRight: true)
        .With("χ", size => $"{size}.1234(56)")
        .With("U", _ => "0.66395(33)")
        .WithFlags("flags", size => size == 8 ? ["few_bins"] : [])
        .WithNote("note", size => size == 16 ? "biased high by 0.01 ± 0.002 or more" : "");

    [Fact]
    public void With_room_a_row_is_one_line() => Assert.Equal(
        """
        model   L  χ            U            flags     note
        XY      8  8.1234(56)   0.66395(33)  few_bins
        XY     16  16.1234(56)  0.66395(33)            biased high by 0.01 ± 0.002 or more
        """,
        string.Join('\n', Table.Lines(Window.Unlimited)));

    [Fact]
    public void A_note_goes_below_its_row_before_the_numbers_are_parted() => Assert.Equal(
        """
        model   L  χ            U            flags
        XY      8  8.1234(56)   0.66395(33)  few_bins
        XY     16  16.1234(56)  0.66395(33)
          note: biased high by 0.01 ± 0.002 or more
        """,
        string.Join('\n', Table.Lines(45)));

    [Fact]
    public void Each_part_of_a_wide_table_names_its_rows_and_repeats_their_flags() => Assert.Equal(
        """
        model   L  χ
        XY      8  8.1234(56)
          flags: few_bins
        XY     16  16.1234(56)
          note: biased high by
            0.01 ± 0.002 or more

        model   L  U
        XY      8  0.66395(33)
          flags: few_bins
        XY     16  0.66395(33)
        """,
        string.Join('\n', Table.Lines(29)));

    [Fact]
    public void No_width_breaks_a_number()
    {
        foreach (var width in Enumerable.Range(0, 90))
        {
            var text = string.Join('\n', Table.Lines(width));
            Assert.All(["16.1234(56)", "0.66395(33)", "0.01 ± 0.002"], number => Assert.Contains(number, text));
            Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, Math.Max(16, width)));
        }
    }
}
