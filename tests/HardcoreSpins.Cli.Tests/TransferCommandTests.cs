using System.Text.Json;

namespace HardcoreSpins.Cli.Tests;

public class TransferCommandTests
{
    [Fact]
    public async Task The_json_has_the_widths_the_fits_and_exact_counts()
    {
        var json = await JsonAsync("--N 3 --p-prime 2 --widths 8,4..6 --length 40");
        var widths = json.GetProperty("widths");

        Assert.Equal([4, 5, 6, 8], widths.EnumerateArray().Select(width => width.GetProperty("W").GetInt32()));
        Assert.All(["lambda1", "lambda2_modulus", "xi", "eta", "entropy"], name =>
            Assert.True(widths[0].GetProperty(name).GetDouble() > 0));
        Assert.Equal(1, widths[0].GetProperty("lambda2_charge").GetInt32());
        Assert.Matches("^[0-9]{62}$", widths[3].GetProperty("configurations").GetRawText());
        Assert.Equal(21, widths[0].GetProperty("G").GetArrayLength());
        Assert.All(["eta_linear", "eta_inverse_square", "eta", "central_charge", "entropy"], name =>
            Assert.True(json.GetProperty("fits").GetProperty(name).GetProperty("err").GetDouble() > 0));
    }

    [Fact]
    public async Task An_infinite_correlation_length_is_null()
    {
        var json = await JsonAsync("--N 4 --p-prime 1 --sense exclusion --widths 4..6");

        Assert.Equal(JsonValueKind.Null, json.GetProperty("widths")[0].GetProperty("xi").ValueKind);
        Assert.Equal(JsonValueKind.Null, json.GetProperty("fits").GetProperty("eta").GetProperty("value").ValueKind);
    }

    [Fact]
    public async Task The_family_check_finds_the_same_eigenvalue_exactly_where_defects_are_forbidden()
    {
        var members = (await JsonAsync("--N 5 --p-prime 3 --widths 6 --family 2..7")).GetProperty("family")
            .GetProperty("members");

        Assert.Equal(
            [(3, false), (4, false), (5, true), (6, true), (7, true)],
            members.EnumerateArray()
                .Select(one => (one.GetProperty("N").GetInt32(), one.GetProperty("shares_lambda1").GetBoolean())));
    }

    [Fact]
    public async Task The_tables_name_the_sector_and_the_boundary()
    {
        var finished = (await RunAsync("--N 3 --p-prime 2 --widths 4..5 --length 4 --family 3,5")).Expect(0);

        Assert.Matches(@"\n5 +9\.5433752427 +-7\.8603433696 +charge 1 .* shifted\n", finished.Output);
        Assert.Matches(@"\n4 +2970\n", finished.Output);
    }

    [Theory]
    [InlineData("--N 3 --p-prime 2 --widths 4..64", "would need")]
    [InlineData("--N 1001 --p-prime 255 --widths 64", "would need")]
    [InlineData("--N 3 --p-prime 2 --widths 16..4", "smaller end first")]
    [InlineData("--N 3 --p-prime 2 --widths 4,x", "whole number")]
    [InlineData("--N 3 --p-prime 2 --widths 4 --length 5", "even length")]
    [InlineData("--N 3 --p-prime 2 --widths 4 --family 4,6", "names no N")]
    public async Task Bad_input_is_refused_before_any_work(string arguments, string cause)
    {
        var finished = (await RunAsync(arguments)).Expect(2);

        Assert.Contains(cause, finished.Errors);
        Assert.Empty(finished.Output);
    }

    [Fact]
    public async Task A_long_job_shows_progress_and_keeps_the_finished_widths_when_it_is_stopped()
    {
        using var running = Hcspins.Start("transfer --N 3 --p-prime 2 --widths 4,18 --length 4 --json".Split(' '));
        await running.WaitForMessageAsync("W = 18");
        running.Signal("TERM");
        var finished = (await running.ExitAsync()).Expect(3);

        Assert.Equal(
            4, JsonElement.Parse(finished.Output).GetProperty("widths").EnumerateArray().Single().GetProperty("W").GetInt32());
    }

    private static Task<Finished> RunAsync(string arguments) => Hcspins.RunAsync(["transfer", .. arguments.Split(' ')]);

    private static async Task<JsonElement> JsonAsync(string arguments) =>
        JsonElement.Parse((await RunAsync(arguments + " --json")).Expect(0).Output);
}
