namespace HardcoreSpins.Cli.Tests;

public sealed class SearchCommandTests
{
    private const string Text = """
        lattice = cubic, sizes = [6, 8, 10, 12], thermalization = 50, bin-size = 25, bins = 1e8, error = ERROR
        models = [{ delta { find = transition, from = 0.78pi, to = 0.82pi, error = ${error} } }, { delta = 0.8pi, bins = 9 }]
        """;

    private const string Error = "0.0015pi";

    [Fact]
    public async Task Three_nodes_with_kills_end_as_one_worker_does()
    {
        // It cannot end before it is given its real error, however slowly this test runs.
        using var cluster = new LoopbackCluster(Text.Replace("ERROR", "1e-9pi", StringComparison.Ordinal));
        var home = cluster.Workspace;
        Hcspins[] nodes = [cluster.Start(0), cluster.Start(1), cluster.Start(2)];
        foreach (var node in nodes)
            await node.WaitForMessageAsync("cubic XY, round");
        await nodes[0].WaitForMessageAsync("So far");
        nodes[0].Kill();
        await nodes[2].WaitForMessageAsync("So far: Δc");
        nodes[1].Kill();
        var ending = "name = scan\n" + Text.Replace("ERROR", Error, StringComparison.Ordinal);
        File.WriteAllText(home.PathOf("end.conf"), ending);
        (await home.CommandAsync("apply", "node2", "end.conf")).Expect(0);
        var output = (await nodes[2].ExitAsync()).Expect(0).Output;

        (await home.CommandAsync("run", "end.conf", "--out", "alone", "--workers", "1")).Expect(0);
        Assert.Equal(home.Tables("alone"), home.Tables("node2"));
        Assert.Contains($"the search met its error of {Error}", output);
        var status = await home.StatusAsync("node2");
        Assert.Equal("complete", status.GetProperty("state").GetString());
        Assert.Equal("found", status.GetProperty("searches")[0].GetProperty("outcome").GetString());
        Assert.Contains("The rounds of the search", File.ReadAllText(home.PathOf("node2", "report.html")));
        Assert.True(File.Exists(home.PathOf("node2", "figures", "search-cubic-xy.svg")));
    }
}
