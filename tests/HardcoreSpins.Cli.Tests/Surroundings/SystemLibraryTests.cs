using System.Buffers.Binary;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace HardcoreSpins.Cli.Tests;

/// <summary>Systems whose libraries are older than the program's, missing, or refuse what it asks.</summary>
public sealed class SystemLibraryTests : SmallSweep
{
    [Fact]
    public async Task Where_the_usual_SQLite_does_not_load_the_older_one_gives_the_same_run()
    {
        (await Workspace.RunAsync("--out", "usual")).Expect(0);
        var shell = WithUnloadableSqlite();

        (await CommandAsync(shell, "run", "scan.conf", "--out", "older", "--set", "bins=20")).Expect(0);
        Assert.True(WritingSqlite("older") < WritingSqlite("usual"));
        (await Workspace.RunAsync("--out", "older", "--set", "bins=30")).Expect(0);
        (await CommandAsync(shell, "run", "scan.conf", "--out", "older")).Expect(0);

        (await CommandAsync(shell, "verify", "older")).Expect(0);
        Assert.Equal(Workspace.Tables("usual"), Workspace.Tables("older"));
    }

    [Fact]
    public void A_C_library_that_is_too_old_is_named()
    {
        var refusal = new DllNotFoundException("cannot load SQLite: /lib64/libc.so.6: version `GLIBC_2.28' not found");

        var advice = LimitDiagnosis.Behind(new TypeInitializationException("SqliteConnection", refusal));

        Assert.Contains("needs glibc 2.28", advice);
        Assert.DoesNotContain("ulimit", advice);
    }

    [Theory]
    [InlineData("run scan.conf")]
    [InlineData("run scan.conf --dry-run --set lattice.edges=[[0,1]]")]
    [InlineData("serve --out pool")]
    [InlineData("key cluster.key")]
    public async Task A_missing_libssl_is_named(string command) =>
        Assert.StartsWith(
            "error: hcspins needs OpenSSL", (await CommandAsync(WithoutLibssl(), command.Split(' '))).Expect(1).Errors);

    [Theory]
    [InlineData("--version")]
    [InlineData("run --help")]
    [InlineData("run scan.conf --dry-run")]
    [InlineData("transfer --N 3 --p-prime 2 --widths 4")]
    [InlineData("describe --N 3 --p-prime 2")]
    public async Task What_needs_no_libssl_works_without(string command) =>
        Assert.NotEmpty((await CommandAsync(WithoutLibssl(), command.Split(' '))).Expect(0).Output);

    [Fact]
    public async Task A_priority_that_is_refused_is_one_warning()
    {
        using var tests = Process.GetCurrentProcess();
        Assert.SkipUnless(tests.PriorityClass == ProcessPriorityClass.Normal, "The tests may have a lower priority already.");
        string[] run = ["run", "scan.conf", "--nice", "1", "--workers", "2", "--set", "bins=4"];
        var library = Workspace.PathOf("refusing.so");
        var source = Repository.PathOf("tests", "HardcoreSpins.Cli.Tests", "Surroundings", "fixed_priority.c");
        CCompiler.BuildLibrary(source, library);

        var granted = await CommandAsync(Plainly, [.. run, "--out", "granted"]);
        var refused = await CommandAsync($"export LD_PRELOAD='{library}'; {Plainly}", [.. run, "--out", "refused"]);

        Assert.DoesNotContain("priority", granted.Expect(0).Errors);
        Assert.Single(Regex.Matches(refused.Expect(0).Errors, @"warning: .*lower the workers' priority \(Permission denied\)"));
    }

    /// <summary>The system gives up on a library at the first file of its name, even if that is none.</summary>
    private string WithoutLibssl()
    {
        foreach (var version in (string[])["3", "1.1", "1.0.2", "1.0.0", "10"])
            File.WriteAllText(Workspace.PathOf($"libssl.so.{version}"), "not a library");
        return $"export LD_LIBRARY_PATH='{Workspace.Root}'; {Plainly}";
    }

    /// <summary>Starts a copy of the program, made of links, whose usual SQLite is an empty file.</summary>
    private static string WithUnloadableSqlite() => """
        if [ ! -d program ]; then
          cp -rs "$(dirname "$2")" program
          cp --remove-destination "$2" program
          for library in program/runtimes/*/native/libe_sqlite3.so; do rm "$library"; touch "$library"; done
        fi
        dotnet=$1; shift 2; exec "$dotnet" program/hcspins.dll "$@"
        """;

    /// <summary>The header of a database has the version of the SQLite that last wrote it.</summary>
    private int WritingSqlite(string run) =>
        BinaryPrimitives.ReadInt32BigEndian(File.ReadAllBytes(Workspace.PathOf(run, "run.db")).AsSpan(96));
}
