using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

/// <summary>Who holds a run, where locks cannot tell.</summary>
public sealed class LocalLockOwnerTests : SharedFileSystem
{
    private const string Waiting = "gives no sign of life";

    private string OwnerPath => Workspace.PathOf("run", OwnerFile.FileName);

    [Theory]
    [InlineData("process")]
    [InlineData("container")]
    [InlineData("machine")]
    public async Task A_restart_on_the_same_machine_does_not_wait(string killed)
    {
        await KillARunAsync(killed == "container" ? InContainer(Plainly) : Elsewhere());
        if (killed == "machine")
            Forge(ProcessIdentity.Current.Host, heartbeat: ProcessIdentity.BootTime!.Value.AddSeconds(-5));

        Assert.Equal("stopped", await StateAsync(Plainly));
        Assert.DoesNotContain(Waiting, (await RunAsync()).Expect(0).Errors);
        Assert.False(File.Exists(OwnerPath));
    }

    [Fact]
    public async Task A_copy_of_a_live_run_is_free_and_a_moved_one_is_once_its_process_has_ended()
    {
        using var run = await StartEndlessAsync();
        run.Signal("STOP");
        (await CommandAsync("cp -a run copy")).Expect(0);
        run.Signal("CONT");

        Assert.Equal("stopped", await StateAsync(Elsewhere(), "copy"));
        Assert.DoesNotContain(Waiting, (await ExpectAsync(0, Elsewhere(), "run scan.conf --out copy")).Errors);

        Directory.Move(Workspace.PathOf("run"), Workspace.PathOf("moved"));
        (await run.ExitAsync()).Expect(1);
        Assert.DoesNotContain(Waiting, (await ExpectAsync(0, Elsewhere(), "run scan.conf --out moved")).Errors);
    }

    [Fact]
    public async Task A_run_on_a_machine_with_another_name_is_running_and_named()
    {
        using var run = await StartEndlessAsync(InContainer(Elsewhere()));

        Assert.Equal("running", await StateAsync(Plainly));
        Assert.Contains("It is process 1 on far", (await RunAsync()).Expect(1).Errors);
        await ExpectAsync(0, Plainly, "stop run");
        (await run.ExitAsync()).Expect(3);
    }

    [Fact]
    public async Task A_run_on_a_machine_that_sees_other_inode_numbers_is_running()
    {
        await KillARunAsync(Plainly);
        Forge("far", heartbeat: DateTime.UtcNow);
        var owner = OwnerRecord.Read(OwnerPath)!.Owner!;
        File.WriteAllText(OwnerPath, (owner with { LockInode = owner.LockInode + 1 }).ToText());

        Assert.True(RunLock.IsHeldOutOfReach(Workspace.PathOf("run")));
        Assert.Equal("far", RunLock.HolderOf(Workspace.PathOf("run"))?.Host);
    }

    [Fact]
    public async Task A_holder_that_may_not_set_a_files_time_still_has_a_heartbeat()
    {
        using var run = await StartEndlessAsync($"export MAPPED_USERS=1; {Elsewhere()}");
        var record = File.ReadAllText(OwnerPath);

        File.SetLastWriteTimeUtc(OwnerPath, DateTime.UnixEpoch);

        await run.WaitUntilAsync(() => !OwnerRecord.Read(OwnerPath)!.LooksExpired, "a heartbeat");
        Assert.Equal(record, File.ReadAllText(OwnerPath));
    }

    [Fact]
    public async Task A_live_owner_whose_clock_is_a_day_behind_is_not_displaced()
    {
        await KillARunAsync(Plainly);
        var heartbeat = DateTime.UtcNow.AddDays(-1);
        Forge("far", heartbeat);

        using var second = Start(Plainly, "run", "scan.conf", "--out", "run");
        await second.WaitUntilAsync(() =>
        {
            heartbeat = heartbeat.AddSeconds(1);
            File.SetLastWriteTimeUtc(OwnerPath, heartbeat);
            return second.HasExited;
        }, "the refusal");

        Assert.Contains(" on far", (await second.ExitAsync()).Expect(1).Errors);
    }

    [Fact]
    public async Task A_dead_owner_on_another_machine_expires_and_one_of_three_starters_succeeds_it()
    {
        await KillARunAsync(Plainly);
        Forge("far", heartbeat: DateTime.UtcNow);
        Assert.True(RunLock.IsHeld(Workspace.PathOf("run")));
        Forge("far", heartbeat: DateTime.UtcNow - 2 * OwnerRecord.Expiry);
        Assert.Equal("stopped", await StateAsync(Plainly));

        await AssertOneOfThreeWinsAsync();
    }

    [Fact]
    public Task Of_three_machines_that_begin_a_run_at_once_one_does() => AssertOneOfThreeWinsAsync();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_frozen_owner_that_wakes_after_a_takeover_changes_nothing(bool isInCommit)
    {
        using var frozen = await StartEndlessAsync(Elsewhere());
        if (isInCommit)
            File.Create(Workspace.PathOf("freeze-in-commit")).Dispose();
        else
            frozen.Signal("STOP");
        await frozen.WaitUntilAsync(() => IsStopped(frozen), "the freeze");
        File.SetLastWriteTimeUtc(OwnerPath, DateTime.UtcNow - 2 * OwnerRecord.Expiry);

        using var successor = await StartEndlessAsync(Elsewhere());
        // The successor stands still with its journal open, which is when the other could harm it most.
        File.Create(Workspace.PathOf("freeze-in-commit")).Dispose();
        await successor.WaitUntilAsync(() => IsStopped(successor), "the second freeze");
        var files = StoreFiles("run.db*");
        frozen.Signal("CONT");

        Assert.Contains("another process has taken over", (await frozen.ExitAsync()).Expect(1).Errors);
        Assert.Equal(files, StoreFiles("run.db*"));
        successor.Signal("CONT");
        await MoreBinsAsync(successor);
        await ExpectAsync(0, Plainly, "stop run");
        (await successor.ExitAsync()).Expect(3);
        await AssertUndisturbedAsync("run");

    }

    [Fact]
    public async Task A_release_that_knows_only_the_lock_is_seen_and_is_kept_out()
    {
        await KillARunAsync(Plainly);
        using (LockAsTheReleaseDoes())
        {
            Assert.Equal("running", await StateAsync(Plainly));
            Assert.EndsWith("choose another --out\n", (await RunAsync()).Expect(1).Errors);
        }

        using var run = await StartEndlessAsync();
        Assert.Throws<IOException>(LockAsTheReleaseDoes);

        FileStream LockAsTheReleaseDoes() =>
            new(Workspace.PathOf("run", RunLock.FileName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
    }

    private static bool IsStopped(Hcspins process) => Directory.GetDirectories($"/proc/{process.Id}/task")
        .Select(thread => FileErrors.OrElse(() => File.ReadAllText($"{thread}/stat"), ""))
        .All(status => status.Contains(") T ", StringComparison.Ordinal));

    private async Task KillARunAsync(string shell)
    {
        (await StartEndlessAsync(shell)).Dispose();
        // The process in a container ends a moment after the container.
        Assert.True(SpinWait.SpinUntil(() => !RunLock.IsHeld(Workspace.PathOf("run")), Hcspins.Patience));
        Assert.True(File.Exists(OwnerPath));
    }

    /// <summary>Makes the record that of a process under another kernel.</summary>
    private void Forge(string host, DateTime heartbeat)
    {
        var owner = Owner.Parse(File.ReadAllText(OwnerPath))!;
        var process = owner.Process with { Host = host, BootId = "another boot" };
        File.WriteAllText(OwnerPath, (owner with { Process = process }).ToText());
        File.SetLastWriteTimeUtc(OwnerPath, heartbeat);
    }

    private async Task AssertOneOfThreeWinsAsync()
    {
        string[] line = ["run", "scan.conf", "--out", "run", "--workers", "1", "--set", Workspace.Endless];
        var shell = Elsewhere();
        using var first = Start(shell, line);
        using var second = Start(shell, line);
        using var third = Start(shell, line);
        Hcspins[] starters = [first, second, third];
        Assert.True(SpinWait.SpinUntil(() => starters.Count(starter => starter.HasExited) >= 2, Hcspins.Patience));

        var winner = Assert.Single(starters, starter => !starter.HasExited);
        foreach (var loser in starters.Except([winner]))
            Assert.Contains($"It is process {winner.Id} on ", (await loser.ExitAsync()).Expect(1).Errors);
        await MoreBinsAsync(winner);
        await ExpectAsync(0, Plainly, "stop run");
        (await winner.ExitAsync()).Expect(3);
        await ExpectAsync(0, Plainly, "verify run");
    }
}
