using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>A search's estimate closing in, round by round.</summary>
internal static class SearchFigure
{
    public static Figure Of(SearchTrail? search)
    {
        var figure = new Figure("search", "The search for Δc", new Axis("Round", IsWhole: true), []);
        if (search is null)
            return figure;
        var angles = Series.Data(
            0, "estimate", search.Rounds.SelectMany(round => Mark.Of(round.Number, round.WithTotalError, round.Choice)));
        return figure with
        {
            Panels =
            [
                new Panel(new Axis("Δc/π"), [angles]),
                new Panel(
                    new Axis("Error/π", IsLog: true),
                    [Errors(1, "total error", one => one.WithTotalError), Errors(2, "statistical", one => one.DeltaOverPi)])
                {
                    Levels = [new Level(search.Goal.Error, "target")],
                },
            ],
            Caption = "The estimate after each round that gave one, with its statistical and systematic error together. "
                + "Later rounds include the bins of earlier ones, so the values are not independent.",
        };

        Series Errors(int n, string label, Func<SearchRound, Estimate?> of) => Series.Data(
            n, label, search.Rounds.Select(round => new Mark(round.Number, of(round)?.Error ?? double.NaN))).Joined();
    }
}
