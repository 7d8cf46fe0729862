using System.CommandLine;
using HardcoreSpins.Analysis;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

internal sealed class SampleCommand
{
    private const string StandardOutput = "-";

    // Their product, with the steps of a run, fits into 64 bits.
    private const long MostConfigurations = 1_000_000_000;
    private const long MostStepsApart = 1_000_000_000;

    /// <summary>The flags that doubt a chain's equilibrium, and not only the errors of its bins.</summary>
    private const Warnings Doubts = Warnings.Unconverged | Warnings.Drift | Warnings.ReplicasDisagree | Warnings.NotErgodic;

    private readonly Command _command =
        new("sample", "Makes equilibrium configurations of one point, and changes nothing in the run.");

    private readonly PointOptions _point;

    private readonly Option<string> _count = new("--count")
    {
        Description = "The number of configurations.",
        HelpName = "N",
        Required = true,
    };

    private readonly Option<string> _every = new("--every")
    {
        Description = "The steps from one configuration to the next. [default: 1]",
        HelpName = "K",
    };

    private readonly Option<string> _output = new("--out")
    {
        Description = "The HDF5 file to write, or - for a stream of raw numbers on standard output.",
        HelpName = "FILE.h5",
        Required = true,
    };

    private readonly Option<string> _seed = new("--seed")
    {
        Description = "Another number gives other configurations. [default: 0]",
        HelpName = "S",
    };

    private readonly Option<bool> _fresh = new("--fresh")
    {
        Description = "Thermalizes anew, also where the run's last checkpoint would do.",
    };

    private readonly Option<bool> _stack = new("--stack")
    {
        Description = "Writes a chain's configurations as one array, in place of a group for each.",
    };

    private readonly Option<bool> _bonds = new("--bonds")
    {
        Description = "Puts each chain's bonds into the stream, before its configurations. A file always has them.",
    };

    private SampleCommand()
    {
        _point = new PointOptions(_command);
        foreach (var option in new Option[] { _count, _every, _output, _seed, _fresh, _stack, _bonds })
            _command.Add(option);
        _command.SetAction(Run);
    }

    public static Command Create() => new SampleCommand()._command;

    private int Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(_output);
        var file = path == StandardOutput ? null : OutputFile.Checked(path, _output.Name);
        if (file is null && !Console.IsOutputRedirected)
            throw new BadInputException($"{_output.Name} {StandardOutput} writes raw numbers: send them to a pipe or a file");

        using var store = _point.OpenStore(parsed);
        var (run, point) = _point.Find(parsed, store);
        var request = ReadRequest(parsed, point);
        var isStacked = parsed.GetValue(_stack);
        if (file is not null)
        {
            OutputFile.RefuseFilesOf(store, file, _output.Name);
            if (!isStacked)
                CheckGroups(request.Count);
        }

        WarnOfFlags(run, point);
        var chains = SampleChain.For(store, request);
        if (chains.Any(chain => !chain.StartsAtCheckpoint))
            Messages.Progress($"Thermalizing anew for {Units.Count(point.Schedule.Thermalization, "step")}");
        if (file is null)
        {
            Stream(point.Point, chains, parsed.GetValue(_bonds));
            return ExitCode.Complete;
        }
        AtomicFile.Write(file, stream => SampleFile.Write(stream, run, request, chains, isStacked));
        Messages.Progress($"Wrote {Units.Count(request.Count, "configuration")} of {point.Point} to {file}");
        return ExitCode.Complete;
    }

    private SampleRequest ReadRequest(ParseResult parsed, SweepPoint point)
    {
        var count = Numbers.Whole(parsed.Scalar(_count)!, "the count", 1, MostConfigurations);
        var every = parsed.Scalar(_every) is { } steps ? Numbers.Whole(steps, "the number of steps", 1, MostStepsApart) : 1;
        return new(point, count, every)
        {
            Replica = _point.ReplicaOf(parsed, point),
            Seed = parsed.Scalar(_seed) is { } seed ? Numbers.Whole(seed, "the seed", long.MinValue, long.MaxValue) : 0,
            IsFresh = parsed.GetValue(_fresh),
        };
    }

    private void CheckGroups(long count)
    {
        var advice = $"add {_stack.Name}, which writes the configurations as one array";
        if (count > SampleFile.MostGroups)
            throw new BadInputException($"a file can have at most {SampleFile.MostGroups:N0} groups: {advice}");
        if (count > SampleFile.ManyGroups)
            Messages.Warning($"a file with {count:N0} groups is slow to read: {advice}");
    }

    private static void WarnOfFlags(RunAnalysis run, SweepPoint point)
    {
        var result = run.Accumulate(point).Result;
        var doubted = result with { Flags = result.Flags & Doubts };
        if (doubted.Flags != Warnings.None)
        {
            var flags = string.Join(' ', doubted.FlagNames);
            Messages.Warning($"{point.Point} is flagged {flags}, so these configurations may not be in equilibrium");
        }
    }

    private static void Stream(Point point, SampleChain[] chains, bool withBonds)
    {
        try
        {
            using var stream = StandardStream.OutputUntilUnread();
            SampleStream.Write(stream, point, chains, withBonds);
        }
        catch (ReaderGoneException)
        {
            // The reader has all that it wants.
        }
    }
}
