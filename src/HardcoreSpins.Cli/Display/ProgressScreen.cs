using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Reports.Dashboard;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace HardcoreSpins.Cli;

/// <summary>One frame of the terminal display, cut to fit the window.</summary>
internal sealed class ProgressScreen
{
    private const char Done = '━';
    private const char Left = '─';

    private readonly PointIndex _index = new();

    public IRenderable Draw(RunStatus status, bool stopping, int width, int height)
    {
        var headline = stopping ? "saving and stopping" : StatusText.Progress(status);
        var room = Math.Max(0, width - 1);
        List<string> lines = ["", .. Window.Wrap($"{Bar(status.Fraction, Math.Clamp(width - 55, 10, 40))} {headline}", room)];
        // Each table may take an equal share of the rows that the ones before it left.
        List<IEnumerable<string>> tables =
        [
            FirstPart(StatusText.Nodes(status.Nodes.Count > 1 ? status.Nodes : []), room), FirstPart(Chains(status), room),
            FirstPart(Exponents(status, height), room),
        ];
        if (status.Results?.Transitions.Where(one => one.DeltaOverPi is not null).ToArray() is [_, ..] located)
            tables.Insert(2, ResultText.Transitions(located, room));
        foreach (var (position, table) in tables.Index())
            lines.AddRange(Shortened([.. table], (height - 2 - lines.Count) / (tables.Count - position) - 1));
        return new Rows(lines.Select(line => Coloured(Narrowed(line, room))));
    }

    private static IEnumerable<string> FirstPart<T>(TextTable<T> table, int width) => table.Parts(width).FirstOrDefault([]);

    // Cut at a space, because part of a number would be misread.
    private static string Narrowed(string line, int width) =>
        line.Length <= width ? line : line[..Math.Max(0, line.LastIndexOf(' ', width))];

    // An indented line may hold the caveat of the one above it, so they go together.
    private static List<string> Shortened(List<string> table, int rows) =>
        table.Count == 0 || rows < 2 ? []
        : table.Count <= rows ? ["", .. table]
        : ["", .. table[..Math.Max(0, table.FindLastIndex(rows - 1, line => !line.StartsWith(' ')))], "…"];

    private TextTable<RunningChain> Chains(RunStatus status)
    {
        var points = _index.Of(status);
        return new TextTable<RunningChain>(
            [.. status.Nodes.SelectMany(node => node.Running).Where(chain => points.ContainsKey(chain.PointKey))])
            .With("running", chain => chain.Point)
            .With("", chain => Bar((double)chain.BinsDone / Math.Max(1, chain.BinsTotal), 12))
            .With("bins", chain => chain.Steps < points[chain.PointKey].Asked.Schedule.Thermalization
                ? $"thermalizing {Units.Percent((double)chain.Steps / points[chain.PointKey].Asked.Schedule.Thermalization)}"
                : $"{chain.BinsDone}/{chain.BinsTotal}")
            .WithFlags("flags", chain => points[chain.PointKey].Result.FlagNames)
            .With("χ", chain => points[chain.PointKey].Result.Chi)
            .With("ξ/L", chain => points[chain.PointKey].Result.XiOverL);
    }

    private static TextTable<ModelResult> Exponents(RunStatus status, int most) =>
        ResultText.Exponents([.. (status.Results ?? SweepResults.Empty).Models.Where(model => model.Eta is not null).Take(most)]);

    private static string Bar(double fraction, int length) =>
        new string(Done, (int)(Math.Clamp(fraction, 0, 1) * length)).PadRight(length, Left);

    private static Paragraph Coloured(string line)
    {
        var start = line.IndexOfAny([Done, Left]);
        if (start < 0)
            return new Paragraph(line == "" ? " " : line);
        var (middle, end) = (Math.Max(start, line.LastIndexOf(Done) + 1), line.LastIndexOfAny([Done, Left]) + 1);
        return new Paragraph(line[..start]).Append(line[start..middle], Color.Green).Append(line[middle..end], Color.Grey)
            .Append(line[end..]);
    }
}
