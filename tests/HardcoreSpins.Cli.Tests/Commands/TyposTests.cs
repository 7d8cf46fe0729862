using System.CommandLine;

namespace HardcoreSpins.Cli.Tests;

public class TyposTests
{
    [Theory]
    [InlineData("stauts runs/a", "unknown command 'stauts'; did you mean 'hcspins status'?")]
    [InlineData("RUN a.conf", "unknown command 'RUN'; did you mean 'hcspins run'?")]
    [InlineData("version", "unknown command 'version'; did you mean 'hcspins --version'?")]
    [InlineData("--verison", "unknown option '--verison'; did you mean 'hcspins --version'?")]
    [InlineData("-s", "unknown option '-s'. The commands are run, status, merge")]
    [InlineData("run --version", "run has no option '--version'; did you mean 'hcspins --version'?")]
    [InlineData("scan.conf", "unknown command 'scan.conf'; did you mean 'hcspins run scan.conf'?")]
    [InlineData("simulate", "unknown command 'simulate'. The commands are run, status, merge")]
    [InlineData("--workers 2 run a.conf", "'--workers' goes after its command")]
    [InlineData("--json", "'--json' goes after its command: it is an option of status")]
    [InlineData("run a.conf --wokers 2", "run has no option '--wokers'; did you mean '--workers'?")]
    [InlineData("run --wokers=2 a.conf", "run has no option '--wokers'; did you mean '--workers'?")]
    [InlineData("run a.conf --dry", "run has no option '--dry'; did you mean '--dry-run'?")]
    [InlineData("run a.conf -out b", "run has no option '-out'; did you mean '--out'?")]
    [InlineData("run a.conf —out b", "run has no option '—out'; did you mean '--out'?")]
    [InlineData("run a.conf --hlep", "run has no option '--hlep'; did you mean '--help'?")]
    [InlineData("run a.conf --quickly", "run has no option '--quickly'")]
    [InlineData("status --jsno", "status has no option '--jsno'; did you mean '--json'?")]
    [InlineData("status a --workers 2", "status has no option '--workers': it belongs to run")]
    [InlineData("merge a b --anyname --out c", "merge has no option '--anyname'; did you mean '--any-name'?")]
    [InlineData("run a.conf --bins 50", "run has no option '--bins'; did you mean '--set bins=VALUE'?")]
    [InlineData("run a.conf bins=50", "a setting needs --set before it; did you mean '--set bins=50'?")]
    [InlineData("run seed=1", null)]
    [InlineData("run a.conf --workers -1", null)]
    [InlineData("run a.conf --out --wokers", null)]
    [InlineData("run a.conf b.conf", null)]
    [InlineData("status -- --jsno", null)]
    [InlineData("--version", null)]
    public void A_slip_is_named_with_what_was_meant_and_nothing_else_is(string line, string? message)
    {
        RootCommand root = [RunCommand.Create(), StatusCommand.Create(), MergeCommand.Create()];

        Assert.Equal(message, Typos.In(root.Parse(line.Split(' '))));
    }

    [Theory]
    [InlineData("report a --pdf", "report has no option '--pdf'; did you mean '--figures pdf'?")]
    [InlineData("report a --quickly", "report has no option '--quickly'")]
    [InlineData("report a fit.min-size=8", "a setting needs --set before it; did you mean '--set fit.min-size=8'?")]
    [InlineData("report a delta=0.5", null)]
    public void A_slip_does_not_pass_for_another_run_to_pool(string line, string? message) =>
        Assert.Equal(message, Typos.In(new RootCommand { ReportCommand.Create() }.Parse(line.Split(' '))));

    [Fact]
    public async Task Help_may_be_written_as_a_command() =>
        Assert.Contains("--dry-run", (await Hcspins.RunAsync("help", "run")).Expect(0).Output);
}
