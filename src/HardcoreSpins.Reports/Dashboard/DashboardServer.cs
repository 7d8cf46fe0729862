using System.Net;
using System.Net.Sockets;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>Serves a run's page.</summary>
internal sealed class DashboardServer(WebApplication web, Routes routes, OpenPages pages, string url) : IAsyncDisposable
{
    private const int MostConnections = 200;

    public string Url => url;

    /// <exception cref="BadInputException">The address is in use, or is not one of this machine's.</exception>
    public static async Task<DashboardServer> StartAsync(DashboardAddress address)
    {
        // The empty builder reads no settings file and no ASPNETCORE_URLS, so nothing else can make it listen elsewhere.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(address.EndPoint);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = kestrel.Limits.MaxConcurrentUpgradedConnections = MostConnections;
        });

        var (web, pages) = (builder.Build(), new OpenPages());
        var routes = new Routes(address, pages);
        web.UseWebSockets().Run(routes.AnswerAsync);
        try
        {
            await web.StartAsync();
        }
        catch (Exception refused) when (refused is IOException or SocketException)
        {
            await web.DisposeAsync();
            throw new BadInputException(
                $"{address.Option}: cannot listen on {address.EndPoint}: {refused.GetBaseException().Message}", refused);
        }

        var everywhere = address.EndPoint.Address.Equals(IPAddress.Any) || address.EndPoint.Address.Equals(IPAddress.IPv6Any);
        return new DashboardServer(
            web, routes, pages, $"http://{(everywhere ? Dns.GetHostName() : address.Host)}:{new Uri(web.Urls.First()).Port}/");
    }

    public void Show(SweepRun run) => Show(new LiveRun(run));

    public void Show(IShownRun run) => routes.Data = new DashboardData(run);

    public void Show(PoolData pool) => routes.Pool = pool;

    /// <summary>Waits briefly while open pages fetch the run's final state.</summary>
    public Task LetPagesCatchUpAsync() => pages.LetCatchUpAsync();

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await web.StopAsync(patience.Token);
        await web.DisposeAsync();
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the run, which must save before anything ends.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
