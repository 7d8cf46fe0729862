using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Reports.Dashboard;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace HardcoreSpins.Cli;

/// <summary>One frame of the terminal display, cut to fit the window.</summary>
internal sealed class ProgressScreen
{
    private const char Filled = '━';
    private const char Unfilled = '─';

    private const int HeadlineWidth = 55;
    private const int ShortestBar = 10;
    private const int LongestBar = 40;
    private const int ChainBar = 12;

    /// <summary>Left free at the bottom of the window, so that a frame does not make it scroll.</summary>
    private const int SpareRows = 2;

    private readonly PointIndex _index = new();

    public IRenderable Draw(RunStatus status, bool stopping, int width, int height)
    {
        var headline = stopping ? "saving and stopping" : StatusText.Progress(status);
        var room = Math.Max(0, width - 1);
        var bar = Bar(status.Fraction, Math.Clamp(width - HeadlineWidth, ShortestBar, LongestBar));
        List<string> lines = ["", .. Window.Wrap($"{bar} {headline}", room)];

        List<IEnumerable<string>> tables =
        [
            FirstPart(StatusText.Nodes(status.Nodes.Count > 1 ? status.Nodes : []), room),
            FirstPart(Chains(status), room),
        ];
        var located = status.Results?.Transitions.Where(transition => transition.DeltaOverPi is not null).ToArray() ?? [];
        if (located.Length > 0)
            tables.Add(ResultText.Transitions(located, room));
        tables.Add(FirstPart(Exponents(status, height), room));

        // Each table may take an equal share of the rows that the ones before it left, less one for the gap above it.
        foreach (var (position, table) in tables.Index())
        {
            var share = (height - SpareRows - lines.Count) / (tables.Count - position);
            lines.AddRange(Shortened([.. table], rows: share - 1));
        }
        return new Rows(lines.Select(line => Coloured(Narrowed(line, room))));
    }

    private static IEnumerable<string> FirstPart<T>(TextTable<T> table, int width) => table.Parts(width).FirstOrDefault([]);

    // Cut at a space, because part of a number would be misread.
    private static string Narrowed(string line, int width) =>
        line.Length <= width ? line : line[..Math.Max(0, line.LastIndexOf(' ', width))];

    /// <summary>An empty line and as much of the table as fits the rows; nothing if too little does.</summary>
    private static List<string> Shortened(List<string> table, int rows)
    {
        if (table.Count == 0 || rows < 2)
            return [];
        if (table.Count <= rows)
            return ["", .. table];
        // An indented line may hold the caveat of the one above it, so the cut comes before a line that is not indented.
        var cut = Math.Max(0, table.FindLastIndex(rows - 1, line => !line.StartsWith(' ')));
        return ["", .. table[..cut], "…"];
    }

    private TextTable<RunningChain> Chains(RunStatus status)
    {
        var points = _index.Of(status);
        var running = status.Nodes.SelectMany(node => node.Running).Where(chain => points.ContainsKey(chain.PointKey));
        return new TextTable<RunningChain>([.. running])
            .With("running", chain => chain.Point)
            .With("", chain => Bar((double)chain.BinsDone / Math.Max(1, chain.BinsTotal), ChainBar))
            .With("bins", chain => BinsOf(chain, points[chain.PointKey].Asked.Schedule.Thermalization))
            .WithFlags("flags", chain => points[chain.PointKey].Result.FlagNames)
            .With("χ", chain => points[chain.PointKey].Result.Chi)
            .With("ξ/L", chain => points[chain.PointKey].Result.XiOverL);
    }

    private static string BinsOf(RunningChain chain, long thermalization) => chain.Steps < thermalization
        ? $"thermalizing {Units.Percent((double)chain.Steps / thermalization)}"
        : $"{chain.BinsDone}/{chain.BinsTotal}";

    private static TextTable<ModelResult> Exponents(RunStatus status, int most) =>
        ResultText.Exponents([.. (status.Results ?? SweepResults.Empty).Models.Where(model => model.Eta is not null).Take(most)]);

    private static string Bar(double fraction, int length) =>
        new string(Filled, (int)(Math.Clamp(fraction, 0, 1) * length)).PadRight(length, Unfilled);

    /// <summary>Colours the two parts of the line's bar, if it has one.</summary>
    private static Paragraph Coloured(string line)
    {
        var barStart = line.IndexOfAny([Filled, Unfilled]);
        if (barStart < 0)
            return new Paragraph(line == "" ? " " : line);
        var filledEnd = Math.Max(barStart, line.LastIndexOf(Filled) + 1);
        var barEnd = line.LastIndexOfAny([Filled, Unfilled]) + 1;
        return new Paragraph(line[..barStart])
            .Append(line[barStart..filledEnd], Color.Green)
            .Append(line[filledEnd..barEnd], Color.Grey)
            .Append(line[barEnd..]);
    }
}
