using System.Net;
using System.Net.Sockets;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>The web server behind the page of a run or a pool.</summary>
internal sealed class DashboardServer(WebApplication web, Routes routes, OpenPages pages, string url) : IAsyncDisposable
{
    private const int MostConnections = 200;

    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(1);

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
            kestrel.Limits.MaxConcurrentConnections = MostConnections;
            kestrel.Limits.MaxConcurrentUpgradedConnections = MostConnections;
        });

        var web = builder.Build();
        var pages = new OpenPages();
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

        var host = address.IsWildcard ? Dns.GetHostName() : address.Host;
        var port = new Uri(web.Urls.First()).Port;
        return new DashboardServer(web, routes, pages, $"http://{host}:{port}/");
    }

    public void Show(SweepRun run) => Show(new LiveRun(run));

    public void Show(IShownRun run) => routes.Data = new DashboardData(run);

    public void Show(PoolData pool) => routes.Pool = pool;

    /// <summary>Waits briefly while open pages fetch the run's final state.</summary>
    public Task LetPagesCatchUpAsync() => pages.AnnounceEndAndWaitAsync();

    public async ValueTask DisposeAsync()
    {
        using var timeout = new CancellationTokenSource(StopTimeout);
        await web.StopAsync(timeout.Token);
        await web.DisposeAsync();
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the run, which must save before anything ends.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
