namespace HardcoreSpins.Analysis;

/// <summary>The row of transitions.csv of a system that is searched.</summary>
internal static class SearchVerdict
{
    /// <summary>
    /// The search's fit is made again, since the points may have grown, been pooled or lost their first bins. Where it gives
    /// nothing, the ordinary verdict stands.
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
            if (ordinary.DeltaOverPi is not null && !points.Keys.All(search.Asked.ContainsKey))
                return (fits, ordinary with { Basis = Sentences.Joined($"the search finds none {range}", ordinary.Basis) });
            return (fits, new Transition(system, TransitionKind.None)
            {
                Method = "phases of the angles",
                Basis = $"there is none {range}, since {reason}",
                Flags = AtEnds(search, points).FlagsFor(Observables.XiOverL, Observables.Binder),
            });
        }

        PointResult[] fitted = [.. search.Fitted.Where(points.ContainsKey).Select(point => points[point])];
        Fit[] own = fitted is [] ? [] : [.. Hunt.For(search.Goal)!.Fit(fitted, settings).Fits];
        if (own is [] || TransitionVerdict.OfSearch(system, own) is not { } found)
            return (fits, ordinary with { Basis = Sentences.Joined(search.State, ordinary.Basis) });
        return (
            [.. fits.Select(fit => Array.Find(own, one => one.Name == fit.Name) is { } one ? one with { System = system } : fit)],
            found with { Basis = Sentences.Joined(search.State, found.Basis) });
    }

    private static IEnumerable<PointResult> AtEnds(SearchTrail search, Dictionary<Point, PointResult> points)
    {
        var (first, last) = (search.Asked.Keys.First().Model, search.Asked.Keys.Last().Model);
        return points.Values.Where(result => result.Point.Model == first || result.Point.Model == last);
    }
}
