using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>The row of transitions.csv of a system that is searched.</summary>
internal static class SearchVerdict
{
    /// <summary>
    /// The search's fit is made again, since the points may have grown, been pooled or lost their first bins. Where it gives
    /// nothing, the ordinary verdict stands. If the search's own last fit failed, that of an earlier round comes first.
    /// </summary>
    /// <param name="fits">The ordinary fits. They come back with the search's in place of their namesakes.</param>
    public static (Fit[] Fits, Transition Transition) Of(
        SearchTrail search, ModelResult[] models, Fit[] fits, Transition ordinary, FitSettings settings)
    {
        var system = search.Goal.System;
        var points = models.SelectMany(model => model.Points).ToDictionary(result => result.Point);
        if (search.Ending is { Outcome: SearchOutcome.NoTransition, Text: var reason })
        {
            var range = Sentences.Angles(search.Goal.From, search.Goal.To);
            // Listed models of the same system may show the transition outside the range.
            if (ordinary.DeltaOverPi?.Value is { } angle && (angle < search.Goal.From || angle > search.Goal.To)
                && points.Keys.Any(point => !point.Model.IsClock && !search.Asked.ContainsKey(point)))
                return (fits, ordinary with { Basis = Sentences.Joined($"the search finds none {range}", ordinary.Basis) });
            return (fits, new Transition(system, TransitionKind.None)
            {
                Method = "phases of the angles",
                Basis = $"there is none {range}, since {reason}",
                Flags = AtEnds(search, points).FlagsFor(Observables.XiOverL, Observables.Binder),
            });
        }

        PointResult[] fitted = [.. search.Fitted.Where(points.ContainsKey).Select(point => points[point])];
        Fit[] own = fitted is not [] ? [.. Hunt.For(search.Goal)!.Fit(fitted, settings).Fits]
            : search.LastGood is var (round, earlier) ? [.. earlier.Select(fit => Outdated(fit, round))]
            : [];
        if (own is [] || TransitionVerdict.OfSearch(system, own) is not { } found)
            return (fits, ordinary with { Basis = Sentences.Joined(StateBeside(ordinary, search), ordinary.Basis) });
        return (
            [.. fits.Select(fit => Array.Find(own, one => one.Name == fit.Name) is { } one ? one with { System = system } : fit)],
            found with { Basis = Sentences.Joined(StateBeside(found, search), found.Basis) });
    }

    private static Fit Outdated(Fit fit, int round) => fit.Estimate is null
        ? fit
        : fit with { Bias = Sentences.Joined(Invariant($"from round {round}, since the later fits failed"), fit.Bias) };

    /// <summary>A fit with other settings or fewer bins may miss the target that the search's own has met.</summary>
    private static string StateBeside(Transition row, SearchTrail search) =>
        search.Ending?.Outcome != SearchOutcome.Found || row.DeltaOverPi?.Widened(row.SystematicError).Error <= search.Goal.Error
            ? search.State
            : Invariant($"this fit differs from the search's own, and misses its error of {search.Goal.Error:0.############}pi");

    private static IEnumerable<PointResult> AtEnds(SearchTrail search, Dictionary<Point, PointResult> points)
    {
        var (first, last) = (search.Asked.Keys.First().Model, search.Asked.Keys.Last().Model);
        return points.Values.Where(result => result.Point.Model == first || result.Point.Model == last);
    }
}
