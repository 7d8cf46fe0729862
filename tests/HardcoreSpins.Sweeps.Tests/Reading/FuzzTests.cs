using System.Text;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Sweeps.Tests.Reading;

public class FuzzTests
{
    private const int Cases = 6000;

    private static readonly string[] Pieces =
    [
        "{", "}", "[", "]", ",", "=", ":", "+=", ".", "..", "\"", "'", "“", "\\", "\\u", "\\ud800", "\n", "\r", " ", "#", "//",
        "${", "${a}",
        "${sizes}", "${fit.min-size}", "${models}", "a = ", "a.a", "null", "0", "-1", "1e9", "1e999", "9223372036854775808",
        "0,5", "pi", "x",
        "%", "/", "*", "from", "step", "factor", "N", "delta", "heights", "exclusion", "target-error", "fit", "\0", "\uFEFF", "𝜋",
        "\u2028", "\f", "-", "_", ".0", "[0]", "${L}", "${fit} ${fit}",
    ];

    [Theory(Timeout = 240_000)]
    [InlineData(1)]
    [InlineData(2)]
    public Task A_damaged_file_gives_a_sweep_or_a_message_that_says_where(int seed) => Task.Run(
        () =>
        {
            var random = new Random(seed);
            var accepted = Enumerable.Range(0, Cases)
                .Count(_ => IsAccepted(Damaged(random), random.Next(8) == 0 ? [Noise(random)] : []));

            // Both outcomes must be common, or the damage would not be reaching the whole reader.
            Assert.InRange(accepted, Cases / 50, Cases - Cases / 50);
        },
        TestContext.Current.CancellationToken);

    private static bool IsAccepted(byte[] bytes, string[] overrides)
    {
        try
        {
            Assert.NotEmpty(SweepFile.Parse(new SweepSource("f.conf", TextDecoder.Decode(bytes, "f.conf"), overrides)).Points);
            return true;
        }
        catch (BadInputException refusal)
        {
            Assert.Matches(@"^(f\.conf:[1-9][0-9]*: |f\.conf: this is not a text file|--set )", refusal.Message);
            return false;
        }
        catch (Exception crash)
        {
            throw new InvalidOperationException(
                $"Crashed on:\n{Encoding.UTF8.GetString(bytes)}\n{string.Concat(overrides)}", crash);
        }
    }

    private static byte[] Damaged(Random random)
    {
        var bytes = Encoding.UTF8.GetBytes(Sample.Text).ToList();
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var (at, from) = (random.Next(bytes.Count), random.Next(bytes.Count));
            var insertion = random.Next(4) switch
            {
                0 => [(byte)random.Next(256)],
                1 => bytes.Skip(from).Take(random.Next(40)).ToArray(),
                2 => Encoding.UTF8.GetBytes(Noise(random)),
                _ => [],
            };
            bytes.RemoveRange(at, Math.Min(random.Next(3) * random.Next(4), bytes.Count - at));
            bytes.InsertRange(at, insertion);
        }
        return [.. bytes];
    }

    private static string Noise(Random random) => string.Concat(random.GetItems(Pieces, random.Next(1, 5)));
}
