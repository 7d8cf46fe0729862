namespace HardcoreSpins.Sweeps.Tests;

public class SweepNamesTests
{
    // The right sides are Python's unicodedata.normalize("NFD", …).
    [Theory]
    [InlineData("plain", "plain")]
    [InlineData("kagom\u00e9", "kagome\u0301")]
    [InlineData("\u212b", "A\u030a")]
    [InlineData("\u1ec7", "e\u0323\u0302")]
    [InlineData("\u00ea\u0323x\u0301\u0316", "e\u0323\u0302x\u0316\u0301")]
    [InlineData("\u304b\u3054\u3081", "\u304b\u3053\u3099\u3081")]
    [InlineData("\uaca9\uc790", "\u1100\u1167\u11a8\u110c\u1161")]
    [InlineData("\u0394\U0001d6d1\u00b2", "\u0394\U0001d6d1\u00b2")]
    public void A_name_is_decomposed_as_Unicode_says(string name, string decomposed) =>
        Assert.Equal(decomposed, SweepNames.Decomposed(name));

    [Fact]
    public void The_same_spelling_comes_before_another_and_an_accent_makes_another_name()
    {
        string[] both = ["kagom\u00e9", "kagome\u0301"];

        Assert.Equal(both, both.Select(name => SweepNames.FindAmong(both, name)));
        Assert.Null(SweepNames.FindAmong(both, "kagome"));
    }
}
