using static System.FormattableString;
using static HardcoreSpins.Analysis.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>What a search does after a round of its fit: it ends, or chooses the next sizes, angles and lengths.</summary>
internal sealed class Refinement
{
    private const double Sigmas = 3;

    // A fit must look wrong in so many rounds running before its smallest size is blamed. Chance does it now and then.
    private const int SuspectRounds = 3;

    // An error that lacks some of its refits meets the target only if it is this many times smaller.
    private const double SafetyWithoutRefits = 3;

    // Without a ceiling from the user, it gives up when its longest point has this many steps: the first if there is no fit,
    // and the second if the target is clearly out of reach.
    private const double MostStepsWithoutFit = 4e6, FewestStepsInVain = 1e5;

    // Where noise is a smaller share of the variance, more bins buy next to nothing.
    private const double LeastNoise = 0.15;

    private const int MostRounds = 200;

    private readonly SearchTrail _trail;
    private readonly Hunt _hunt;
    private readonly PointResult[] _all;
    private readonly Survey _survey;
    private readonly int[] _sizes;
    private readonly RoundBudget _present;

    /// <param name="all">The results of all the trail's points.</param>
    public Refinement(SearchTrail trail, Hunt hunt, PointResult[] all)
    {
        var results = all.ToDictionary(result => result.Point);
        (_hunt, _all, _survey) = (hunt, all, hunt.Fit(Array.ConvertAll(trail.Focus, point => results[point])));
        _sizes = [.. trail.Focus.Select(point => point.Size.Length).Distinct()];
        _present = new(trail.Goal, [.. trail.Focus.Select(point => (point, trail.Asked[point]))], _survey.Guide);
        trail = Angle.Estimate is null
            ? trail with { Fitted = [] }
            : trail with { Fitted = trail.Focus, LastGood = (trail.Rounds.Count, _survey.Fits) };
        _trail = trail.Finding(round => round with
        {
            DeltaOverPi = Angle.Estimate,
            SystematicError = Angle.SystematicError,
            IsSuspect = Angle.IsPoor || FirmShift > Angle.Estimate?.Error,
            Note = Angle.Estimate is not null ? Angle.Bias
                : _survey.Guide is { } margin ? $"πβ − 2 is {margin.WithTotalError} where vortices first fit"
                : "too few data for the fit",
        });
    }

    private SearchGoal Goal => _trail.Goal;

    private Fit Angle => _survey.Angle;

    private double? Error => Angle.WithTotalError?.Error;

    private bool IsMet => Error <= Goal.Error;

    private int? NextSize => _hunt.Ladder.Cast<int?>().FirstOrDefault(size => size > _sizes[^1]);

    private bool HasSizes => _hunt.IsEnough(_sizes) || NextSize is null;

    private bool CanDropSize => _hunt.IsEnough([.. _hunt.Ladder.Where(size => size > _sizes[0])]);

    /// <summary>The largest shift of a refit that its own noise cannot explain. More bins would not remove it.</summary>
    private double FirmShift => Angle.Variations.Select(refit => (refit.Estimate, Angle.Estimate) switch
    {
        ((var other, { } wider), (var value, { } error)) =>
            Math.Abs(other - value) - Sigmas * Math.Sqrt(Math.Max(0, Square(wider) - Square(error))),
        _ => 0,
    }).Append(0).Max();

    /// <summary>Of the statistical variance. The rest comes from corrections that so few sizes cannot fix.</summary>
    private double NoiseShare =>
        Angle.Estimate?.Error is double error and > 0 ? Angle.Shares.Sum(share => share.Variance) / Square(error) : 1;

    /// <summary>The statistical error where more bins would hardly lower it, and else 0.</summary>
    private double FirmError => NoiseShare < LeastNoise ? Angle.Estimate!.Value.Error!.Value : 0;

    /// <summary>Whether a refit is missing that the sizes would allow.</summary>
    private bool LacksRefits => Angle.Variations.Count(refit => refit.Estimate is null) > (_hunt.IsEnough(_sizes) ? 0 : 1);

    private bool IsSmallestSuspect => _trail.Rounds.TakeLast(SuspectRounds).All(round => round.IsSuspect);

    public SearchTrail Next()
    {
        if ((_hunt.Exclusion(_all, _survey) ?? Outside()) is { } reason)
            return _trail.Ended(SearchOutcome.NoTransition, reason);
        if (IsMet && IsSound() && _hunt.Refocus(_survey, _sizes).SequenceEqual(_trail.Focus))
            return Found();
        if (!IsMet && Obstacle() is { } obstacle)
            return Limited(obstacle);

        var next = Round(NextSizes());
        if (next.Rounds[^1].Bins == 0 && NextSize is { } larger)
            next = Round([.. _sizes, larger]);
        var goesOn = (next.Rounds[^1].Bins > 0 || !next.Focus.SequenceEqual(_trail.Focus)) && next.Rounds.Count <= MostRounds;
        return goesOn ? next : !IsMet ? Limited(Advice()) : IsSound() ? Found() : Limited(Doubt());
    }

    private string? Outside()
    {
        if (Angle is not { Bias: "", WithTotalError: (var value, > 0 and var error) } || !_hunt.IsEnough(_sizes))
            return null;
        return value + Sigmas * error < Goal.From ? Invariant($"the transition lies below {Goal.From}pi: lower 'from'")
            : value - Sigmas * error > Goal.To ? Invariant($"the transition lies above {Goal.To}pi: raise 'to'")
            : null;
    }

    /// <summary>Whether the error can be trusted, or at least as far as this search can make it so.</summary>
    private bool IsSound() => HasSizes && (!LacksRefits || SafetyWithoutRefits * Error <= Goal.Error)
        && (!Angle.IsPoor || (IsSmallestSuspect && !CanDropSize && NextSize is null));

    /// <summary>What to raise, where further rounds would be wasted. The sizes and a given ceiling are used up first.</summary>
    private string? Obstacle()
    {
        if (NextSize is not null)
            return null;
        var firm = Math.Max(IsSmallestSuspect && !CanDropSize ? FirmShift : 0, FirmError);
        if (firm > Goal.Error)
            return Invariant($"add sizes above {_sizes[^1]}, since more bins would not remove what these leave open");
        if (Goal.GivenBins is not null)
            return null;
        var steps = _trail.Focus.Max(point => (double)_trail.Asked[point].Total * Goal.BinSize);
        var isHopeless = _survey.Guide is null
            ? steps >= MostStepsWithoutFit && _trail.Rounds[^2].DeltaOverPi is null
            : steps >= FewestStepsInVain && !LacksRefits && Angle.Estimate?.Error is { } error
                && Square(error / Goal.Error) > 4 * _present.GainAtCeiling;
        return !isHopeless ? null : Error is null ? Advice() : $"{Advice()}; it gave up early, and goes on if you set bins";
    }

    private int[] NextSizes()
    {
        int[] kept = IsSmallestSuspect && CanDropSize ? _sizes[1..] : _sizes;
        if (NextSize is not { } larger)
            return kept;
        // A larger size tests the fit, and joins as soon as that costs no more than a round.
        var isCheap = _hunt.Refocus(_survey, [larger]).Sum(point => Goal.CostOf(point, _hunt.Entry))
            <= RoundBudget.Growth * _present.Spent;
        return !_hunt.IsEnough(kept) || IsSmallestSuspect || FirmError > 0 || isCheap ? [.. kept, larger] : kept;
    }

    private SearchTrail Round(int[] sizes)
    {
        var focus = _hunt.Refocus(_survey, sizes);
        (Point Point, Effort Effort)[] kept = [.. focus.Intersect(_trail.Focus).Select(point => (point, _trail.Asked[point]))];
        // Until the fit has its sizes, its shares say little.
        var grown = HasSizes ? new RoundBudget(Goal, kept, _survey.Guide).Next(point => _hunt.IsStarved(_survey, point)) : kept;
        var wanted = grown.Concat(focus.Except(_trail.Focus).Select(point => (point, Joining(point))));
        var next = (_trail with { Focus = focus }).Asking(wanted, Choice(focus, sizes, grown));
        var (before, after) = (Cost(_trail), Cost(next));
        var work = Error is { } error ? Math.Min(Square(error / Goal.Error) * before, after + Room()) : (double?)null;
        return next with { Growth = work is { } whole ? Math.Max(1, whole / after) : null };

        double Cost(SearchTrail trail) => trail.Asked.Sum(one => Goal.CostOf(one.Key, one.Value));

        // What it could add before every point of every size that is left had reached the ceiling.
        double Room() => _hunt.Refocus(_survey, [.. _hunt.Ladder.Where(size => size >= sizes[0])]).Sum(point => Math.Max(
            0, Goal.CostOf(point, Goal.Enough(Goal.Ceiling)) - Goal.CostOf(point, next.Asked.GetValueOrDefault(point))));
    }

    // An angle that moves in starts as long as the shortest of its size. One that returns keeps all its chains.
    private Effort Joining(Point point)
    {
        var shortest = _trail.Focus.Where(other => other.Size == point.Size).Select(other => _trail.Asked[other])
            .DefaultIfEmpty(_hunt.Entry).MinBy(effort => effort.Total);
        var old = _trail.Asked.GetValueOrDefault(point);
        var joined = new Effort(Math.Max(old.Bins, shortest.Bins), Math.Max(old.Replicas, shortest.Replicas));
        return joined.Total <= Goal.Ceiling ? joined : old;
    }

    private string Choice(Point[] focus, int[] sizes, (Point Point, Effort Effort)[] grown)
    {
        Point[] moved = [.. focus.Except(_trail.Focus).Where(point => _sizes.Contains(point.Size.Length))];
        var favourite = grown.Select(one => (one.Point, Cost: Goal.CostOf(one.Point, one.Effort) - CostSoFar(one.Point)))
            .Where(one => one.Cost > 0).OrderByDescending(one => one.Cost).FirstOrDefault().Point;
        return Sentences.Joined(
            sizes[0] > _sizes[0] ? Invariant($"drops L = {_sizes[0]}") : "",
            sizes[^1] > _sizes[^1] ? Invariant($"adds L = {sizes[^1]}") : "",
            moved is [] ? "" : $"moves to {Sentences.Near(focus.Where(point => moved.Any(one => one.Size == point.Size)))}",
            favourite is null ? "" : Invariant($"runs longer, most at {Sentences.Near([favourite])} and L = {favourite.Size}"));

        double CostSoFar(Point point) => Goal.CostOf(point, _trail.Asked[point]);
    }

    /// <summary>What to raise, the likelier cure first.</summary>
    /// <param name="safety">The error must be this many times smaller than the target.</param>
    private string Advice(double safety = 1)
    {
        var (bins, sizes) = (Goal.Ceiling / Goal.Replicas, NextSize is null ? Invariant($"add sizes above {_sizes[^1]}") : null);
        if (Error is not { } error)
            return Goal.GivenBins is null ? Either(sizes, "set bins") : Either(Invariant($"raise bins from {bins}"), sizes);
        var needed = RoundedUp(bins * Math.Max(2, Square(safety * error / Goal.Error) / _present.GainAtCeiling));
        var longer = Invariant($"raise bins from {bins} to about {needed:g7} or more");
        return _hunt.IsEnough(_sizes) && NoiseShare > 0.5 && FirmShift == 0 ? Either(longer, sizes) : Either(sizes, longer);

        static string Either(params string?[] cures) => string.Join(", or ", cures.OfType<string>());
    }

    /// <summary>Why an error that is small enough does not count, and what to raise.</summary>
    private string Doubt() => Angle.IsPoor
        ? $"its fit is poor, so its error does not count; {Advice()}"
        : $"its estimate lacks some refits, so only a third of that counts; {Advice(SafetyWithoutRefits)}";

    private SearchTrail Found() => _trail.Ended(SearchOutcome.Found, Sentences.Joined(
        Invariant($"the search met its error of {Goal.Error:0.############}pi in {_trail.Rounds.Count} rounds"),
        !_hunt.IsEnough(_sizes) ? $"add sizes to check it: the refits need {_hunt.SizesNeeded}"
        : Angle.IsPoor ? Invariant($"add sizes above {_sizes[^1]} to check it")
        : Angle.Bias != "" ? "a smaller error or more bins would allow every refit"
        : ""));

    private SearchTrail Limited(string advice) => _trail.Ended(SearchOutcome.Limited, Error is null
        ? $"the search has too few data for its fit: {advice}"
        : Invariant($"the search missed its error of {Goal.Error:0.############}pi: {advice}"));

    /// <summary>To one digit.</summary>
    private static double RoundedUp(double value) =>
        value < 10 || !double.IsFinite(value) ? Math.Ceiling(value) : 10 * RoundedUp(value / 10);
}
