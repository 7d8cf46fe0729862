using System.Collections.Concurrent;
using PuppeteerSharp;

namespace HardcoreSpins.Cli.Tests;

/// <summary>One page in a real Chromium, with a record of its errors and requests.</summary>
internal sealed class Browser(IBrowser chromium, IPage page) : IAsyncDisposable
{
    private const string PathVariable = "HCSPINS_CHROMIUM";
    private static readonly int Patience = (int)Hcspins.Patience.TotalMilliseconds;

    private readonly ConcurrentQueue<string> _addresses = [];

    public IPage Page => page;

    public ConcurrentQueue<string> Errors { get; } = [];

    /// <summary>Every address asked for, but for data: addresses, which hold their own contents.</summary>
    public IEnumerable<string> Requests => _addresses.Where(address => !address.StartsWith("data:", StringComparison.Ordinal));

    /// <summary>Skips the test if there is no Chromium, except in CI, where that is a failure.</summary>
    public static async Task<Browser> LaunchAsync()
    {
        var path = Find();
        const string Missing =
            $"The browser tests need Chromium: install it (apt-get install chromium), or set {PathVariable} to its path.";
        Assert.False(path is null && Environment.GetEnvironmentVariable("CI") == "true", Missing);
        Assert.SkipWhen(path is null, Missing);

        var chromium = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = path,
            Timeout = Patience,
            ProtocolTimeout = Patience,
            DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-component-update",
                // The arguments are joined into one line, so this one needs its own quotes.
                "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                // Chromium's sandbox does not start as root.
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        var browser = new Browser(chromium, await chromium.NewPageAsync());
        browser.Listen();
        return browser;
    }

    /// <summary>Waits until a JavaScript expression is true. <c>text(selector)</c> is an element's text.</summary>
    public async Task UntilAsync(string condition)
    {
        try
        {
            await page.WaitForExpressionAsync(
                WithHelpers($"Boolean({condition})"), new WaitForFunctionOptions { PollingInterval = 200 });
        }
        catch (WaitTaskTimeoutException)
        {
            var shown = await ReadAsync<string>("document.body.innerText");
            Assert.Fail($"Gave up waiting for {condition}\n{string.Join('\n', Errors)}\n{shown}");
        }
    }

    public Task<T> ReadAsync<T>(string expression) => page.EvaluateExpressionAsync<T>(WithHelpers(expression));

    public Task ClickAsync(string selector) =>
        page.EvaluateFunctionAsync("selector => document.querySelector(selector).click()", selector);

    public ValueTask DisposeAsync() => chromium.DisposeAsync();

    private static string WithHelpers(string expression) =>
        $"(($, text) => {expression})(s => document.querySelector(s), s => document.querySelector(s)?.textContent ?? '')";

    private static string? Find() => Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } given
        ? given
        : (from directory in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
           from name in new[] { "chromium", "chromium-browser", "google-chrome" }
           select Path.Combine(directory, name)).FirstOrDefault(File.Exists);

    private void Listen()
    {
        page.DefaultTimeout = page.DefaultNavigationTimeout = Patience;
        page.Request += (_, sent) => _addresses.Enqueue(sent.Request.Url);
        page.PageError += (_, thrown) => Errors.Enqueue(thrown.Message);
        page.Dialog += (_, opened) => Errors.Enqueue($"A dialog opened: {opened.Dialog.Message}");
        page.Console += (_, logged) =>
        {
            if (logged.Message.Type == ConsoleType.Error)
                Errors.Enqueue(logged.Message.Text);
        };
    }
}
