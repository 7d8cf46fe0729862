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
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<WebSocket, Task> _hangUps = [];

    public async Task AttendAsync(HttpContext context)
    {
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        var hangUp = _hangUps[socket] = socket.ReceiveAsync(new byte[1], context.RequestAborted);
        try
        {
            if (await Task.WhenAny(hangUp, _ended.Task) != hangUp)
                await socket.SendAsync(
                    "ended"u8.ToArray(), WebSocketMessageType.Text, endOfMessage: true, context.RequestAborted);
            await hangUp;
            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, context.RequestAborted);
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

    public Task LetCatchUpAsync()
    {
        _ended.TrySetResult();
        return Task.WhenAny(Task.WhenAll(_hangUps.Values), Task.Delay(Patience));
    }
}
