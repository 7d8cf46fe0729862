using System.Globalization;
using HardcoreSpins.Analysis;
using Microsoft.AspNetCore.Http;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>Answers requests. Nothing here changes the run.</summary>
internal sealed class Routes(DashboardAddress address, OpenPages pages)
{
    // Plotly sets styles inline, and saves a picture through a blob.
    private const string SecurityPolicy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Null until the run has started, which on joining a cluster may take long.</summary>
    public DashboardData? Data { get; set; }

    /// <summary>With a pool, the first page is its queue, and each sweep has the routes under <c>/sweeps/NAME/</c>.</summary>
    public PoolData? Pool { get; set; }

    public Task AnswerAsync(HttpContext context)
    {
        var request = context.Request;
        var response = context.Response;
        response.Headers.ContentSecurityPolicy = SecurityPolicy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";

        if (!address.AnswersTo(request.Host.Host))
        {
            return RefuseAsync(
                response, StatusCodes.Status403Forbidden, "This dashboard answers only to localhost and loopback addresses.");
        }
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            response.Headers.Allow = "GET, HEAD";
            return RefuseAsync(response, StatusCodes.Status405MethodNotAllowed, "This dashboard is read-only.");
        }

        var (sweep, path) = Resolve(request.Path);
        if (path == "/ending" && context.WebSockets.IsWebSocketRequest)
            return ServeSocketAsync(context);
        if (path.StartsWithSegments("/api"))
            return SendDataAsync(context, sweep, path);
        if (sweep is not null && Pool!.SweepIn(sweep) is null)
            return RefuseAsync(response, StatusCodes.Status404NotFound, "The pool has no such sweep.");
        return SendFileAsync(response, path);
    }

    /// <summary>The directory of the pool's sweep that a path names, if it names one, and the path within that sweep.</summary>
    private (string? Sweep, PathString Path) Resolve(PathString path)
    {
        if (Pool is null)
            return (null, path);
        if (path.Value?.Split('/', 4) is ["", "sweeps", var directory, var rest])
            return (directory, new PathString("/" + rest));
        var isFirstPage = path.Value is "/" or "/index.html";
        return (null, isFirstPage ? new PathString("/pool.html") : path);
    }

    // Unlike a fetch, a socket may be opened by any site's page, which could then delay the end of the process.
    private Task ServeSocketAsync(HttpContext context)
    {
        var origin = context.Request.Headers.Origin.ToString();
        var isOwnPage = origin.EndsWith($"://{context.Request.Host}", StringComparison.OrdinalIgnoreCase);
        return isOwnPage
            ? pages.ServeSocketAsync(context)
            : RefuseAsync(context.Response, StatusCodes.Status403Forbidden, "This socket is for the dashboard's own page.");
    }

    private static async Task SendFileAsync(HttpResponse response, PathString path)
    {
        if (PageFiles.Open(path.Value ?? "") is not { } file)
        {
            await RefuseAsync(response, StatusCodes.Status404NotFound, "There is no such page.");
            return;
        }
        await using var content = file.Content;
        response.ContentType = file.ContentType;
        response.ContentLength = content.Length;
        await content.CopyToAsync(response.Body);
    }

    private async Task SendDataAsync(HttpContext context, string? sweep, PathString path)
    {
        var response = context.Response;
        try
        {
            var json = JsonAt(sweep, path.Value, name => context.Request.Query[name].FirstOrDefault());
            if (json is null)
            {
                await RefuseAsync(response, StatusCodes.Status404NotFound, "There is no such route, point or observable.");
                return;
            }
            response.ContentType = "application/json; charset=utf-8";
            response.ContentLength = json.Length;
            await response.Body.WriteAsync(json);
        }
        catch (Exception failure) when (!response.HasStarted)
        {
            await RefuseAsync(response, StatusCodes.Status500InternalServerError, failure.Message);
        }
    }

    /// <summary>Null if there is nothing at this path.</summary>
    private byte[]? JsonAt(string? sweep, string? path, Func<string, string?> query)
    {
        var data = sweep is null ? Data : Pool!.SweepIn(sweep);
        var since = long.TryParse(query("since"), CultureInfo.InvariantCulture, out var version) ? version : 0;
        return path switch
        {
            "/api/status" when sweep is null && data is null => Pool?.Status() ?? Json.Bytes(new { State = "waiting" }),
            "/api/status" => data?.Status(),
            "/api/points" => data?.Points(since),
            "/api/exponents" => data?.Exponents(since),
            "/api/figures" => data?.Figures(narrow: query("narrow") == "true"),
            "/api/point" => data?.Point(query("key") ?? "", query("observable") ?? Observables.Chi),
            "/api/lattice" => data?.Lattice(query("key") ?? ""),
            _ => null,
        };
    }

    private static Task RefuseAsync(HttpResponse response, int status, string reason)
    {
        response.StatusCode = status;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(reason + "\n");
    }
}
