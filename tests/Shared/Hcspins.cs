using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace HardcoreSpins.Testing;

/// <summary>
/// The built program as a real process, for test projects that reference HardcoreSpins.Cli. Disposing kills it.
/// </summary>
internal sealed class Hcspins : IDisposable
{
    /// <summary>How long a test waits for anything. Generous, because the machine may be busy.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();

    private Hcspins(ProcessStartInfo start)
    {
        _process = new Process { StartInfo = start };
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.Start();
        _process.StandardInput.Close();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>Standard output so far.</summary>
    public string Output => Read(_output);

    /// <summary>Standard error so far.</summary>
    public string Errors => Read(_errors);

    public static Hcspins Start(params string[] arguments) => Start(arguments, environment: null);

    /// <param name="shell">A line for sh in which <c>"$@"</c> stands for the program, to give it limits or redirections.</param>
    public static Hcspins Start(
        string[] arguments, Dictionary<string, string>? environment, string? workingDirectory = null, string? shell = null)
    {
        var program = Path.Combine(AppContext.BaseDirectory, "hcspins.dll");
        string[] line = [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", program, .. arguments];
        line = shell is null ? line : ["sh", "-c", shell, "sh", .. line];
        var start =
            new ProcessStartInfo(line[0], line[1..])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
                StandardErrorEncoding = Encoding.UTF8,
                WorkingDirectory = workingDirectory ?? Path.GetTempPath(),
            };
        // A killed process would leave its diagnostic socket behind.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        return new Hcspins(start);
    }

    public static Task<Finished> RunAsync(params string[] arguments) => RunAsync(arguments, environment: null);

    public static async Task<Finished> RunAsync(
        string[] arguments, Dictionary<string, string>? environment, string? workingDirectory = null)
    {
        using var running = Start(arguments, environment, workingDirectory);
        return await running.ExitAsync();
    }

    public static int FreePort() => Ports.Reserve();

    public async Task<Finished> ExitAsync()
    {
        await PollAsync(() => HasExited, "the process to end");
        await _process.WaitForExitAsync();
        return new Finished(_process.ExitCode, Output, Errors);
    }

    /// <summary>Waits for a condition, and fails with the process's messages if it ends first.</summary>
    public async Task WaitUntilAsync(Func<bool> condition, string what)
    {
        var met = false;
        await PollAsync(() => (met = condition()) || HasExited, what);
        if (met)
            return;
        var finished = await ExitAsync();
        if (!condition())
            throw new InvalidOperationException($"The process ended while waiting for {what}: {finished}");
    }

    public Task WaitForMessageAsync(string text) =>
        WaitUntilAsync(() => Errors.Contains(text, StringComparison.Ordinal), $"'{text}'");

    /// <summary>Sends a signal by its name: INT, TERM, STOP or CONT.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", string.Create(CultureInfo.InvariantCulture, $"kill -s {name} {Id}")]);
        kill.WaitForExit();
    }

    /// <summary>kill -9, and waits until the process is gone.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private async Task PollAsync(Func<bool> condition, string what)
    {
        var waited = Stopwatch.StartNew();
        while (!condition())
        {
            if (waited.Elapsed > Patience)
                throw new TimeoutException($"Gave up waiting for {what}. The process wrote:\n{Errors}");
            await Task.Delay(25);
        }
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
            text.Append(line is null ? "" : line + "\n");
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }
}

internal sealed record Finished(int ExitCode, string Output, string Errors)
{
    /// <summary>Fails, showing all that the process wrote, unless it ended with this code.</summary>
    public Finished Expect(int exitCode) =>
        ExitCode == exitCode ? this : throw new InvalidOperationException($"Expected exit code {exitCode}, but got {this}");
}
