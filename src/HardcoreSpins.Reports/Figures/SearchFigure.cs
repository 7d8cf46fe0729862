using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>A search's estimate closing in, round by round.</summary>
internal static class SearchFigure
{
    public static Figure Of(SearchTrail? search)
    {
        var empty = new Figure("search", "The search for Δc", new Axis("Round", IsWhole: true), []);
        if (search is null)
            return empty;

        var estimates = search.Rounds.SelectMany(round => Mark.IfEstimated(round.Number, round.WithTotalError, round.Choice));
        Series[] errors =
        [
            ErrorsOf(style: 1, "total error", round => round.WithTotalError),
            ErrorsOf(style: 2, "statistical", round => round.DeltaOverPi),
        ];
        var target = new ReferenceLine(search.Goal.Error, "target");
        return empty with
        {
            Panels =
            [
                new Panel(new Axis("Δc/π"), [Series.Data(0, "estimate", estimates)]),
                new Panel(new Axis("Error/π", IsLog: true), errors) { ReferenceLines = [target] },
            ],
            Caption = "The estimate after each round that gave one, with its statistical and systematic error together. "
                + "Later rounds include the bins of earlier ones, so the values are not independent.",
        };

        // A mark at NaN is not drawn.
        Series ErrorsOf(int style, string label, Func<SearchRound, Estimate?> estimateOf)
        {
            var marks = search.Rounds.Select(round => new Mark(round.Number, estimateOf(round)?.Error ?? double.NaN));
            return Series.Data(style, label, marks).Joined();
        }
    }
}
