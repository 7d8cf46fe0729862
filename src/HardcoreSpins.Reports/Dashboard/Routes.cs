using System.Globalization;
using HardcoreSpins.Analysis;
using Microsoft.AspNetCore.Http;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>Answers requests. Nothing here changes the run.</summary>
internal sealed class Routes(DashboardAddress address, OpenPages pages)
{
    // Plotly sets styles inline, and saves a picture through a blob.
    private const string Policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Null until the run has started, which on joining a cluster may take long.</summary>
    public DashboardData? Data { get; set; }

    /// <summary>With a pool, the first page is its queue, and each sweep has the routes under <c>/sweeps/NAME/</c>.</summary>
    public PoolData? Pool { get; set; }

    public Task AnswerAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";

        if (!address.AnswersTo(request.Host.Host))
            return RefuseAsync(
                response, StatusCodes.Status403Forbidden, "This dashboard answers only to localhost and loopback addresses.");
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            response.Headers.Allow = "GET, HEAD";
            return RefuseAsync(response, StatusCodes.Status405MethodNotAllowed, "This dashboard is read-only.");
        }
        string? sweep = null;
        if (Pool is not null && request.Path.Value?.Split('/', 4) is ["", "sweeps", var directory, var rest])
            (sweep, request.Path) = (directory, new PathString("/" + rest));
        else if (Pool is not null && request.Path.Value is "/" or "/index.html")
            request.Path = "/pool.html";
        if (request.Path == "/ending" && context.WebSockets.IsWebSocketRequest)
        {
            // Unlike a fetch, a socket may be opened by any site's page, which could then delay the end of the process.
            return request.Headers.Origin.ToString().EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase)
                ? pages.AttendAsync(context)
                : RefuseAsync(response, StatusCodes.Status403Forbidden, "This socket is for the dashboard's own page.");
        }
        if (request.Path.StartsWithSegments("/api"))
            return SendDataAsync(request, response, sweep);
        return sweep is null || Pool!.SweepIn(sweep) is not null
            ? SendFileAsync(request, response)
            : RefuseAsync(response, StatusCodes.Status404NotFound, "The pool has no such sweep.");
    }

    private static async Task SendFileAsync(HttpRequest request, HttpResponse response)
    {
        if (PageFiles.Open(request.Path.Value ?? "") is not var (content, type))
        {
            await RefuseAsync(response, StatusCodes.Status404NotFound, "There is no such page.");
            return;
        }
        (response.ContentType, response.ContentLength) = (type, content.Length);
        await using (content)
            await content.CopyToAsync(response.Body);
    }

    private async Task SendDataAsync(HttpRequest request, HttpResponse response, string? sweep)
    {
        try
        {
            if (Find(sweep, request.Path.Value, name => request.Query[name].FirstOrDefault()) is not { } json)
            {
                await RefuseAsync(response, StatusCodes.Status404NotFound, "There is no such route, point or observable.");
                return;
            }
            (response.ContentType, response.ContentLength) = ("application/json; charset=utf-8", json.Length);
            await response.Body.WriteAsync(json);
        }
        catch (Exception failure) when (!response.HasStarted)
        {
            await RefuseAsync(response, StatusCodes.Status500InternalServerError, failure.Message);
        }
    }

    private byte[]? Find(string? sweep, string? path, Func<string, string?> query)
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
        (response.StatusCode, response.ContentType) = (status, "text/plain; charset=utf-8");
        return response.WriteAsync(reason + "\n");
    }
}
