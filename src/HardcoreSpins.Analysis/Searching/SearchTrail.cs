using System.Collections.Immutable;
using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>
/// A search up to the round that it is waiting for, or up to its end. It is all that a search remembers. A search first brackets
/// (<see cref="Focus"/> is empty), then fits, and at last has an <see cref="Ending"/>. From one round to the next no point leaves
/// <see cref="Asked"/> or gets shorter, and the points of <see cref="Focus"/> and <see cref="Fitted"/> are among them.
/// </summary>
internal sealed record SearchTrail(SearchGoal Goal)
{
    /// <summary>The points of all rounds, each with the length that the latest asked for.</summary>
    public ImmutableSortedDictionary<Point, Effort> Asked { get; private init; } =
        ImmutableSortedDictionary.Create<Point, Effort>(Point.Order);

    /// <summary>Oldest first. Until the search has ended, the last is waiting for its bins and has no result.</summary>
    public ImmutableList<SearchRound> Rounds { get; private init; } = [];

    /// <summary>The points that the next fit will use, by size and angle. There are none while it brackets.</summary>
    public Point[] Focus { get; init; } = [];

    /// <summary>The points behind the latest estimate. There are none if the latest fit gave no estimate.</summary>
    public Point[] Fitted { get; init; } = [];

    /// <summary>The last fits that gave an estimate. They stand in where the latest gives none.</summary>
    public (int Round, Fit[] Fits)? LastGood { get; init; }

    /// <summary>Null while it goes on. No round follows an ending.</summary>
    public SearchEnding? Ending { get; init; }

    /// <summary>How many times the work of <see cref="Asked"/> the whole search may take; null while that is unknown.</summary>
    public double? Growth { get; init; }

    /// <summary>In a line: the round that it is in, or how it ended.</summary>
    public string State => Ending?.Text ?? Invariant($"the search is in round {Rounds.Count}");

    /// <summary>A line for the log: what is known, and what it does next.</summary>
    public string News => (Ending, Rounds) switch
    {
        ({ Outcome: SearchOutcome.NoTransition }, _) => $"{Goal.System}: no transition in the range, since {Ending.Text}",
        (not null, [.., { DeltaOverPi: not null } last]) => $"{Goal.System}: {last.Result}; {Ending.Text}",
        (not null, _) => $"{Goal.System}: {Ending.Text}",
        _ => Invariant($"{Goal.System}, round {Rounds.Count}: {Rounds[^1].Plan}")
            + (Rounds is [.., var last, _] ? $". So far: {last.Result}" : ""),
    };

    /// <summary>With a further round. A point that is already as long stays as it is.</summary>
    /// <param name="choice">What the round is for, in words.</param>
    public SearchTrail Asking(IEnumerable<(Point Point, Effort Effort)> wanted, string choice)
    {
        var more = wanted.Where(one => one.Effort.Total > Asked.GetValueOrDefault(one.Point).Total).ToArray();
        var bins = more.Sum(one => one.Effort.Total - Asked.GetValueOrDefault(one.Point).Total);
        return this with
        {
            Asked = Asked.SetItems(more.Select(one => KeyValuePair.Create(one.Point, one.Effort))),
            Rounds = Rounds.Add(new(Rounds.Count + 1, choice, [.. more.Select(one => one.Point)], bins)),
        };
    }

    /// <summary>With what the last round has found.</summary>
    public SearchTrail Finding(Func<SearchRound, SearchRound> found) =>
        this with { Rounds = Rounds.SetItem(Rounds.Count - 1, found(Rounds[^1])) };

    /// <summary>For bins that are pooled with those of other seeds. Of all endings, only "no transition" still applies.</summary>
    public SearchTrail Pooled(SearchEnding? shared) => this with
    {
        Rounds = [],
        LastGood = null,
        Ending = shared is { Outcome: SearchOutcome.NoTransition }
            ? shared
            : new(SearchOutcome.Limited, "from the points that the searches of all seeds have in common"),
    };

    public SearchTrail Ended(SearchOutcome outcome, string text) => this with { Ending = new(outcome, text), Growth = 1 };
}

/// <param name="Choice">What the round is for, in words.</param>
/// <param name="Points">Those that it begins or lengthens.</param>
/// <param name="Bins">Those that it adds.</param>
internal sealed record SearchRound(int Number, string Choice, IReadOnlyList<Point> Points, long Bins)
{
    /// <summary>Δc/π after the round, with its statistical error.</summary>
    public Estimate? DeltaOverPi { get; init; }

    public double? SystematicError { get; init; }

    /// <summary>Whether the fit was poor, or a refit moved it by more than noise explains.</summary>
    public bool IsSuspect { get; init; }

    /// <summary>What the round has shown where it gives no estimate, or what is wrong with the one that it gives.</summary>
    public string Note { get; init; } = "";

    public Estimate? WithTotalError => DeltaOverPi?.Widened(SystematicError);

    /// <summary>Empty until the round is over.</summary>
    public string Result => Sentences.Joined(WithTotalError is { } angle ? $"Δc = {angle}π" : "", Note);

    public string Plan => Invariant($"{Choice} ({Points.Count} point{(Points.Count == 1 ? "" : "s")}, {Bins:n0} bins)");
}

internal enum SearchOutcome
{
    /// <summary>The error has met its target.</summary>
    Found,

    /// <summary>The data exclude a transition in the range.</summary>
    NoTransition,

    /// <summary>The sizes or the ceiling of bins allow neither.</summary>
    Limited,
}

/// <param name="Text">Why it ended, and what to raise where that would help.</param>
internal sealed record SearchEnding(SearchOutcome Outcome, string Text);
