using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>What produced a report or an export. It holds no time or host, so equal runs give equal files.</summary>
/// <param name="DroppedBins">How many bins at the start of each chain the analysis left out.</param>
internal sealed record Provenance(Sweep Sweep, int DroppedBins = 0)
{
    public const string DroppedBinsName = "dropped_bins";

    private const string CommentOnOtherLattices =
        "# Other lattices than the square one choose the bounds that the sweep file leaves open: see each fit's note.";

    /// <summary>The columns of <see cref="Cells"/>.</summary>
    public static readonly string[] ScheduleColumns =
    [
        "update", "moves_per_step", "aimed_moves_per_step", "sweeps_per_step", "cluster_estimators", "start", "thermalization",
        "bin_size", "replicas", "measure",
    ];

    /// <summary>The version that analyses the bins.</summary>
    public static string Version => Product.Version;

    /// <summary>The versions that have worked on the run.</summary>
    public IReadOnlyList<string> RunVersions { get; init; } = [Version];

    /// <summary>The versions as one more fact. It is not among the <see cref="Facts"/>, because its column goes last.</summary>
    public (string Name, object Value) History => ("run_versions", string.Join(' ', RunVersions));

    /// <summary>The runs behind the results, by seed. Where there are several, <see cref="Sweep"/> is what they share.</summary>
    public IReadOnlyList<Sweep> Runs { get => field ?? [Sweep]; init; }

    /// <summary>The points that some of the pooled runs lack.</summary>
    public IReadOnlyList<Point> LeftOut { get; init; } = [];

    public bool IsPooled => Runs.Count > 1;

    public IEnumerable<string> Seeds => Runs.Select(run => FormattableString.Invariant($"{run.Seed}"));

    /// <summary>What all points share, by name. A value is text or a number.</summary>
    public IReadOnlyList<(string Name, object Value)> Facts =>
    [
        ("sweep", Sweep.Name), ("version", Version), ("kernel_version", Chain.KernelVersion), ("seed", Sweep.Seed),
        (DroppedBinsName, DroppedBins),
    ];

    /// <summary>The fit settings, as a sweep file would give them.</summary>
    public string FitSettings => IsAllOnSquareLattice ? FitBlock : $"{FitBlock}\n{CommentOnOtherLattices}";

    /// <summary>How each point was simulated: a row for each row of the results.</summary>
    public Table Schedules => new(
        "schedules",
        [.. ResultTables.PointColumns, .. ScheduleColumns, .. ResultTables.LatticeColumns, .. ResultTables.DilutionColumns],
        Sweep.Points.Select(ScheduleRow));

    private bool IsAllOnSquareLattice => Sweep.Points.All(point => point.Point.Model.Geometry == Geometry.Square);

    private string FitBlock => FormattableString.Invariant($$"""
        fit {
          min-size = {{Fit.MinSize}}, max-size = {{Fit.MaxSize}}
          min-delta = {{Fit.MinDeltaOverPi}}pi, max-delta = {{Fit.MaxDeltaOverPi}}pi
          min-p-prime = {{Fit.MinPPrime}}, max-p-prime = {{Fit.MaxPPrime}}
          cluster-min-size = {{Fit.ClusterMinSize}}
          flow-min-size = {{Fit.FlowMinSize}}
          flow-min-delta = {{Fit.FlowMinDeltaOverPi}}pi, flow-max-delta = {{Fit.FlowMaxDeltaOverPi}}pi
        }
        """);

    private FitSettings Fit => Sweep.Fit;

    /// <summary>A point's schedule, in the <see cref="ScheduleColumns"/>.</summary>
    public static object?[] Cells(SweepPoint point)
    {
        var schedule = point.Schedule;
        var step = schedule.Step;
        return
        [
            Lower(schedule.Update), step.Moves, step.AimedMoves, step.Sweeps, step.ClusterEstimators ? 1 : 0,
            Lower(schedule.Start), schedule.Thermalization, schedule.BinSize, point.Replicas,
            string.Join(' ', MeasureNames.Of(schedule.Measure)),
        ];
    }

    /// <summary>A point's name where a slash would begin a folder.</summary>
    public static string NameOf(Point point) => point.Key.Replace('/', '_');

    public static string Lower(Enum value) => value.ToString().ToLowerInvariant();

    public override string ToString()
    {
        var seedWord = IsPooled ? "pooled from seeds" : "seed";
        var text = $"Sweep {Sweep.Name}, {seedWord} {string.Join(", ", Seeds)}, HardcoreSpins {Version}";
        if (!RunVersions.SequenceEqual([Version]))
            text += $" (versions that worked on the run: {string.Join(", ", RunVersions)})";
        if (DroppedBins > 0)
            text += FormattableString.Invariant($", without the first {DroppedBins} bins of each chain");
        return text + ".";
    }

    private static object?[] ScheduleRow(SweepPoint point) =>
    [
        .. ResultTables.Cells(point.Point), .. Cells(point), .. ResultTables.LatticeCells(point.Point),
        .. ResultTables.DilutionCells(point.Point.Model.Geometry),
    ];
}
