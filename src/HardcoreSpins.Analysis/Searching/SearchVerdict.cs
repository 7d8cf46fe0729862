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
            return (fits, NoTransition(search, reason, points, ordinary));

        var own = FitsOf(search, points, settings);
        var found = own is [] ? null : TransitionVerdict.OfSearch(system, own);
        if (found is null)
            return (fits, WithState(ordinary, search));
        return (Array.ConvertAll(fits, OwnOrOrdinary), WithState(found, search));

        Fit OwnOrOrdinary(Fit fit) =>
            Array.Find(own, one => one.Name == fit.Name) is { } namesake ? namesake with { System = system } : fit;
    }

    private static Transition NoTransition(
        SearchTrail search, string reason, Dictionary<Point, PointResult> points, Transition ordinary)
    {
        var goal = search.Goal;
        var range = Sentences.Angles(goal.From, goal.To);

        // Listed models of the same system may show the transition outside the range.
        var isOutsideRange = ordinary.DeltaOverPi?.Value is { } angle && (angle < goal.From || angle > goal.To);
        var hasListedModels = points.Keys.Any(point => !point.Model.IsClock && !search.Asked.ContainsKey(point));
        if (isOutsideRange && hasListedModels)
            return ordinary with { Basis = Sentences.Joined($"the search finds none {range}", ordinary.Basis) };
        return new Transition(goal.System, TransitionKind.None)
        {
            Method = "phases of the angles",
            Basis = $"there is none {range}, since {reason}",
            Flags = AtEnds(search, points).FlagsFor(Observables.XiOverL, Observables.Binder),
        };
    }

    private static Fit[] FitsOf(SearchTrail search, Dictionary<Point, PointResult> points, FitSettings settings)
    {
        PointResult[] fitted = [.. search.Fitted.Where(points.ContainsKey).Select(point => points[point])];
        if (fitted.Length > 0)
            return SearchStrategy.For(search.Goal)!.Fit(fitted, settings).Fits;
        return search.LastGood is { } earlier ? [.. earlier.Fits.Select(fit => Outdated(fit, earlier.Round))] : [];
    }

    private static Fit Outdated(Fit fit, int round) => fit.Estimate is null
        ? fit
        : fit with { Bias = Sentences.Joined(Invariant($"from round {round}, since the later fits failed"), fit.Bias) };

    /// <summary>The row, with the search's state before its own note.</summary>
    private static Transition WithState(Transition row, SearchTrail search)
    {
        // A fit with other settings or fewer bins may miss the target that the search's own has met.
        var target = search.Goal.Error;
        var meetsTarget = row.DeltaOverPi?.Widened(row.SystematicError).Error <= target;
        var state = search.Ending?.Outcome == SearchOutcome.Found && !meetsTarget
            ? Invariant($"this fit differs from the search's own, and misses its error of {target:0.############}pi")
            : search.State;
        return row with { Basis = Sentences.Joined(state, row.Basis) };
    }

    private static IEnumerable<PointResult> AtEnds(SearchTrail search, Dictionary<Point, PointResult> points)
    {
        var first = search.Asked.Keys.First().Model;
        var last = search.Asked.Keys.Last().Model;
        return points.Values.Where(result => result.Point.Model == first || result.Point.Model == last);
    }
}
