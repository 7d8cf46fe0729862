using System.Collections.Concurrent;
using System.Net.WebSockets;
using Microsoft.AspNetCore.Http;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>
/// Lets open pages fetch the final results before the process ends. Each holds a socket, because a browser all but stops
/// the timers of a tab in the background. It gets one message when the run ends, and hangs up when it has what it needs.
/// </summary>
internal sealed class OpenPages
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    // Completes when the run has ended.
    private readonly TaskCompletionSource _runEnded = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // For each open socket, a task that completes when its page hangs up.
    private readonly ConcurrentDictionary<WebSocket, Task> _hangUps = [];

    /// <summary>Accepts a page's socket, and serves it until the page hangs up.</summary>
    public async Task ServeSocketAsync(HttpContext context)
    {
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        var aborted = context.RequestAborted;

        // A page sends nothing, so the first thing that arrives is its hanging up.
        Task hangUp = socket.ReceiveAsync(new byte[1], aborted);
        _hangUps[socket] = hangUp;
        try
        {
            var first = await Task.WhenAny(hangUp, _runEnded.Task);
            if (first != hangUp)
                await socket.SendAsync("ended"u8.ToArray(), WebSocketMessageType.Text, endOfMessage: true, aborted);
            await hangUp;
            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, aborted);
        }
        catch (Exception gone) when (gone is WebSocketException or OperationCanceledException)
        {
            // A page that vanished needs nothing more.
        }
        finally
        {
            _hangUps.TryRemove(socket, out _);
        }
    }

    /// <summary>Tells every page that the run has ended, and waits a limited time until all have hung up.</summary>
    public Task AnnounceEndAndWaitAsync()
    {
        _runEnded.TrySetResult();
        return Task.WhenAny(Task.WhenAll(_hangUps.Values), Task.Delay(LongestWait));
    }
}
