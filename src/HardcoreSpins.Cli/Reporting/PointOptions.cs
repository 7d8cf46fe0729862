using System.CommandLine;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>The arguments that name one point of a stored run, and perhaps one of its replicas.</summary>
internal sealed class PointOptions
{
    private const int MostListed = 20;

    private readonly RunArgument<string> _directory = new() { Description = RunDirectory.Help };

    private readonly Option<string> _point = new("--point")
    {
        Description = "The point's key, as in xy/inclusion/0.5/24x24, or its name in the exports. A run of one point needs none.",
        HelpName = "KEY",
    };

    private readonly Option<string> _replica = new("--replica")
    {
        Description = "The replica, counted from 0. [default: 0, or all samples of a lattice with disorder]",
        HelpName = "R",
    };

    public PointOptions(Command command)
    {
        command.Add(_directory);
        command.Add(_point);
        command.Add(_replica);
    }

    public RunStore OpenStore(ParseResult parsed) =>
        RunStore.OpenReadOnly(RunDirectory.Find(parsed.GetRequiredValue(_directory)));

    /// <summary>The run, and the point as its results show it.</summary>
    public (RunAnalysis Run, SweepPoint Point) Find(ParseResult parsed, RunStore store)
    {
        var run = new RunAnalysis(new Provenance(store.Sweep) { RunVersions = RunVersions.Of(store) }, store);
        var points = run.Provenance.Sweep.Points;
        var key = parsed.GetValue(_point);
        SweepPoint[] named =
            [.. points.Where(point => key is null || key == point.Point.Key || key == Provenance.NameOf(point.Point))];
        if (named is [var only])
            return (run, only);

        var problem = key is null
            ? $"{_point.Name} is needed, since {store.Directory} has {Units.Count(points.Count, "point")}"
            : $"{_point.Name}: {store.Directory} has no point {Place.Quote(key)}";
        var listed = string.Concat(points.Take(MostListed).Select(point => $"\n  {point.Point.Key}"));
        var rest = points.Count > MostListed ? $"\n  and {points.Count - MostListed:N0} more, which 'status --json' lists" : "";
        throw new BadInputException($"{problem}. Its keys are:{listed}{rest}");
    }

    public int? ReplicaOf(ParseResult parsed, SweepPoint point) =>
        parsed.Scalar(_replica) is { } replica ? Numbers.Count(replica, "the replica", 0, point.Replicas - 1) : null;
}
