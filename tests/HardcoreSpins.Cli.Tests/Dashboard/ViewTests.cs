using System.Net;
using System.Net.NetworkInformation;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

public class ViewTests
{
    [Fact]
    public async Task The_page_of_a_stored_run_says_that_it_stopped_and_draws_its_lattice()
    {
        await using var browser = await Browser.LaunchAsync();
        using var directory = new TemporaryDirectory();
        var file = directory.PathOf(RunStore.FileName);
        var port = Hcspins.FreePort();
        File.Copy(Repository.PathOf("tests", "HardcoreSpins.Sweeps.Tests", "format-2", RunStore.FileName), file);
        File.SetLastWriteTime(file, new DateTime(2021, 3, 4, 12, 30, 0, DateTimeKind.Local));
        using var view = Hcspins.Start("view", directory.Root, "--port", $"{port}");
        await view.WaitForMessageAsync("Showing");

        await browser.Page.GoToAsync($"http://127.0.0.1:{port}/");

        await browser.UntilAsync("text('#state') === 'stopped' && text('#notice').includes('stopped before its end')");
        await browser.UntilAsync("/Last saved.*4 Mar 2021, 12:30/.test(text('#tiles')) && $('#nodes-card').hidden");
        await browser.UntilAsync("text('#spotlight').includes('Spin directions after 65 steps')");
        await browser.UntilAsync("$('#figures .plot') && ($('#figures .plot').scrollIntoView(), $('#figures .point'))");
        Assert.Empty(browser.Errors);
        Assert.Equal(
            [new IPEndPoint(IPAddress.Loopback, port)],
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(listener => listener.Port == port));
        view.Signal("TERM");
        (await view.ExitAsync()).Expect(0);
        Assert.Equal([file], Directory.GetFileSystemEntries(directory.Root));
    }
}
