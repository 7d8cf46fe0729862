using System.Net;
using System.Net.NetworkInformation;
using System.Net.WebSockets;
using System.Text.Json;

namespace HardcoreSpins.Cli.Tests;

public class RouteTests
{
    private const string Key = "clock/exclusion/3/2/8x8";

    [Fact]
    public async Task The_routes_serve_the_runs_data_on_loopback_to_local_names_and_change_nothing()
    {
        using var workspace = new Workspace("""
            sizes = 8, thermalization = 10, bin-size = 50
            models = [{ N = 3, p-prime = 2, bins = 40, replicas = 2 }, { delta = 0.5pi, bins = 1e8 }]
            """);
        using var run = workspace.Start("--out", "run", "--workers", "1", "--dashboard", "0");
        using var client = await run.DashboardClientAsync();
        var port = client.BaseAddress.Port;

        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Where(listener => listener.Port == port);
        Assert.Equal([new IPEndPoint(IPAddress.Loopback, port)], listeners);
        Assert.Equal(HttpStatusCode.OK, Send(client, HttpMethod.Get, "/", "localhost:9999"));
        Assert.Equal(HttpStatusCode.Forbidden, Send(client, HttpMethod.Get, "/", "elsewhere.example"));
        Assert.Equal(HttpStatusCode.Forbidden, Send(client, HttpMethod.Get, "/api/status", $"localhost.example:{port}"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, Send(client, HttpMethod.Post, "/api/status"));
        Assert.All(
            ["/run.db", "/api/nothing", "/api/point?key=none", $"/api/point?key={Key}&observable=none", "/api/lattice"], path =>
            Assert.Equal(HttpStatusCode.NotFound, Send(client, HttpMethod.Get, path)));

        await AssertForeignSocketIsRefusedAsync(port);

        await run.WaitUntilAsync(
            () => Get(client, "api/points").GetProperty("rows")[1].GetProperty("complete").GetBoolean(), "a point to finish");
        AssertTables(client, await workspace.StatusAsync("run"));
        AssertPoint(client);

        var second = (await workspace.RunAsync("--out", "other", "--dashboard", $"{port}")).Expect(2);
        Assert.Contains($"cannot listen on 127.0.0.1:{port}", second.Errors);
        Assert.False(Directory.Exists(workspace.PathOf("other")));
    }

    private static async Task AssertForeignSocketIsRefusedAsync(int port)
    {
        using var socket = new ClientWebSocket { Options = { Proxy = null, CollectHttpResponseDetails = true } };
        socket.Options.SetRequestHeader("Origin", "http://elsewhere.example");
        await Assert.ThrowsAsync<WebSocketException>(
            () => socket.ConnectAsync(new Uri($"ws://127.0.0.1:{port}/ending"), default));
        Assert.Equal(HttpStatusCode.Forbidden, socket.HttpStatusCode);
    }

    private static void AssertTables(HttpClient client, JsonElement status)
    {
        var points = Get(client, "api/points");
        Assert.Equal("running", Get(client, "api/status").GetProperty("state").GetString());
        Assert.Equal(2, points.GetProperty("rows").GetArrayLength());
        Assert.Equal(2, Get(client, "api/exponents").GetProperty("rows").GetArrayLength());
        Assert.Equal(Key, status.GetProperty("points")[1].GetProperty("key").GetString());
        Assert.DoesNotContain(Key, Get(client, $"api/points?since={points.GetProperty("version")}").ToString());
    }

    private static void AssertPoint(HttpClient client)
    {
        var point = Get(client, $"api/point?key={Key}");
        var bins = point.GetProperty("history").GetProperty("data").EnumerateArray()
            .SelectMany(replica => replica.GetProperty("y").EnumerateArray().Select(bin => bin.GetDouble())).ToList();
        Assert.Equal(80, bins.Count);
        Assert.Equal(point.GetProperty("result").GetProperty("chi").GetDouble(), bins.Average(), 9);

        var lattice = Get(client, $"api/lattice?key={Key}");
        Assert.Equal(
            (64, 10 + 40 * 50),
            (lattice.GetProperty("hues").GetBytesFromBase64().Length, lattice.GetProperty("steps").GetInt32()));
    }

    private static JsonElement Get(HttpClient client, string path)
    {
        using var response = client.Send(new HttpRequestMessage(HttpMethod.Get, path));
        using var json = JsonDocument.Parse(response.EnsureSuccessStatusCode().Content.ReadAsStream());
        return json.RootElement.Clone();
    }

    private static HttpStatusCode Send(HttpClient client, HttpMethod method, string path, string? host = null)
    {
        using var response = client.Send(new HttpRequestMessage(method, path) { Headers = { Host = host } });
        return response.StatusCode;
    }
}
