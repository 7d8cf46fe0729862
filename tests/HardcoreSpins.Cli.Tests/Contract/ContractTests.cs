using System.Security.Cryptography;
using System.Text;

namespace HardcoreSpins.Cli.Tests;

/// <summary>What users' scripts and programs rely on. It may grow, but nothing in it may go or move.</summary>
public class ContractTests
{
    [Fact]
    public async Task The_program_offers_all_that_the_release_did()
    {
        var offered = await Survey.TakeAsync();
        File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, "offered.txt"), offered.Lines);

        var broken = offered.Lacking(File.ReadLines(Survey.PathOf("released.txt"))).ToList();

        Assert.True(broken.Count == 0, $"These no longer hold:\n{string.Join('\n', broken)}");
    }

    [Theory]
    [InlineData("a,b", true)]
    [InlineData("a,b,new", true)]
    [InlineData("a", false)]
    [InlineData("b,a", false)]
    [InlineData("a,new,b", false)]
    [InlineData("a,b_err", false)]
    public void A_table_may_only_gain_columns_at_its_end(string columns, bool kept)
    {
        var (released, offered) = (new Facts(), new Facts());
        released.AddColumns("table", ["a", "b"]);
        offered.AddColumns("table", columns.Split(','));

        Assert.Equal(kept, !offered.Lacking(released.Lines).Any());
    }

    // The analyzer would accept a member's removal from the code and the list together, or a *REMOVED* line.
    [Fact]
    public void The_list_of_the_released_API_is_as_it_was_released()
    {
        IEnumerable<string> Listed(string file) => Directory.GetDirectories(Repository.PathOf("src"))
            .Select(project => Path.Combine(project, file)).Where(File.Exists).SelectMany(File.ReadLines)
            .Where(line => line is not ("" or ['#', ..]));
        var shipped = string.Join('\n', Listed("PublicAPI.Shipped.txt").Order(StringComparer.Ordinal));

        Assert.Equal("547574A8BC2C5599", Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(shipped)))[..16]);
        Assert.DoesNotContain(Listed("PublicAPI.Unshipped.txt"), line => line.StartsWith("*REMOVED*", StringComparison.Ordinal));
    }
}
