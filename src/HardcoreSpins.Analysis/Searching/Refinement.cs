using static System.FormattableString;
using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// What a search does after a round of its fit: it ends, or chooses the next sizes, angles and lengths. One of these is made for
/// each round, and does not change.
/// </summary>
internal sealed class Refinement
{
    private const double Sigmas = 3;

    // A fit must look wrong in so many rounds running before its smallest size is blamed. Chance does it now and then.
    private const int SuspectRounds = 3;

    // An error that lacks some of its refits meets the target only if it is this many times smaller.
    private const double SafetyWithoutRefits = 3;

    // Without a ceiling from the user, it gives up when its longest point has this many steps and there is still no fit.
    private const double MostStepsWithoutFit = 4e6;

    // It also gives up after this many steps, if the variance would still be this many times too large at the ceiling.
    private const double FewestStepsInVain = 1e5;
    private const double HopelessVarianceRatio = 4;

    // Where noise is a smaller share of the variance, more bins buy next to nothing.
    private const double LeastNoise = 0.15;

    private const int MostRounds = 200;

    // The trail, with what the round that has just ended has found.
    private readonly SearchTrail _trail;
    private readonly SearchStrategy _strategy;

    // The results of all the trail's points, also of those that have left the fit.
    private readonly PointResult[] _all;
    private readonly SearchFit _fit;

    // The sizes in the fit, ascending.
    private readonly int[] _sizes;

    // The fit's points with their present lengths.
    private readonly RoundBudget _present;

    /// <param name="all">The results of all the trail's points.</param>
    public Refinement(SearchTrail trail, SearchStrategy strategy, PointResult[] all)
    {
        var results = all.ToDictionary(result => result.Point);
        _strategy = strategy;
        _all = all;
        _fit = strategy.Fit(Array.ConvertAll(trail.Focus, point => results[point]));
        _sizes = [.. trail.Focus.Select(point => point.Size.Length).Distinct()];
        _present = new(trail.Goal, [.. trail.Focus.Select(point => (point, trail.Asked[point]))], _fit.Guide);
        trail = Angle.Estimate is null
            ? trail with { Fitted = [] }
            : trail with { Fitted = trail.Focus, LastGood = (trail.Rounds.Count, _fit.Fits) };
        _trail = trail.Finding(round => round with
        {
            DeltaOverPi = Angle.Estimate,
            SystematicError = Angle.SystematicError,
            IsSuspect = Angle.IsPoor || ShiftBeyondNoise() > Angle.Estimate?.Error,
            Note = NoteOnFit(),
        });
    }

    private SearchGoal Goal => _trail.Goal;

    private Fit Angle => _fit.Angle;

    private double? TotalError => Angle.WithTotalError?.Error;

    private bool MeetsTarget => TotalError <= Goal.Error;

    private int? NextSize => _strategy.Ladder.Cast<int?>().FirstOrDefault(size => size > _sizes[^1]);

    /// <summary>Whether the fit has the sizes that its refits need, or all that it can get.</summary>
    private bool HasItsSizes => _strategy.IsEnough(_sizes) || NextSize is null;

    private bool CanDropSize => _strategy.IsEnough([.. _strategy.Ladder.Where(size => size > _sizes[0])]);

    /// <summary>Of the statistical variance. The rest comes from corrections that so few sizes cannot fix.</summary>
    private double NoiseShare =>
        Angle.Estimate?.Error is double error and > 0 ? Angle.Shares.Sum(share => share.Variance) / Square(error) : 1;

    /// <summary>The error where more bins would hardly lower it, and else 0.</summary>
    private double IrreducibleError =>
        NoiseShare < LeastNoise ? Angle.Estimate!.Value.Error!.Value : _strategy.ErrorFromSizes(_fit);

    /// <summary>Whether a refit is missing that the sizes would allow.</summary>
    private bool LacksRefits => Angle.Variations.Count(refit => refit.Estimate is null) > (_strategy.IsEnough(_sizes) ? 0 : 1);

    private bool IsSmallestSizeSuspect => _trail.Rounds.TakeLast(SuspectRounds).All(round => round.IsSuspect);

    /// <summary>Whether the smallest size spoils the fit, and the refits cannot do without it.</summary>
    private bool MustKeepSuspectSize => IsSmallestSizeSuspect && !CanDropSize;

    public SearchTrail Next()
    {
        var whyNoTransition = _strategy.WhyNoTransition(_all, _fit) ?? WhyOutsideRange();
        if (whyNoTransition is not null)
            return _trail.Ended(SearchOutcome.NoTransition, whyNoTransition);
        if (MeetsTarget && IsErrorTrusted() && AreAnglesInPlace())
            return Found();
        if (!MeetsTarget && AdviceIfHopeless() is { } advice)
            return Limited(advice);

        var next = WithRound(NextSizes());
        if (next.Rounds[^1].Bins == 0 && NextSize is { } larger)
            next = WithRound([.. _sizes, larger]);
        var changesAnything = next.Rounds[^1].Bins > 0 || !next.Focus.SequenceEqual(_trail.Focus);
        if (changesAnything && next.Rounds.Count <= MostRounds)
            return next;

        if (!MeetsTarget)
            return Limited(Advice());
        return IsErrorTrusted() ? Found() : Limited(WhyErrorIsNotTrusted());
    }

    private string NoteOnFit()
    {
        if (Angle.Estimate is not null)
            return Angle.Bias;
        return _fit.Guide is { } margin
            ? $"πβ − 2 is {margin.WithTotalError} where vortices first fit"
            : "too few data for the fit";
    }

    /// <summary>The largest shift of a refit that its own noise cannot explain. More bins would not remove it.</summary>
    private double ShiftBeyondNoise()
    {
        if (Angle.Estimate is not (var value, { } error))
            return 0;
        return Angle.Variations.Select(ShiftOf).Append(0).Max();

        double ShiftOf(Fit refit)
        {
            if (refit.Estimate is not (var other, { } otherError))
                return 0;
            var noise = Math.Sqrt(Math.Max(0, Square(otherError) - Square(error)));
            return Math.Abs(other - value) - Sigmas * noise;
        }
    }

    private bool AreAnglesInPlace() => _strategy.NextPoints(_fit, _sizes).SequenceEqual(_trail.Focus);

    private string? WhyOutsideRange()
    {
        if (Angle is not { Bias: "", WithTotalError: (var value, > 0 and var error) } || !_strategy.IsEnough(_sizes))
            return null;
        if (value + Sigmas * error < Goal.From)
            return Invariant($"the transition lies below {Goal.From}pi: lower 'from'");
        if (value - Sigmas * error > Goal.To)
            return Invariant($"the transition lies above {Goal.To}pi: raise 'to'");
        return null;
    }

    /// <summary>Whether the error can be trusted, or at least as far as this search can make it so.</summary>
    private bool IsErrorTrusted()
    {
        var hasRefitsOrMargin = !LacksRefits || SafetyWithoutRefits * TotalError <= Goal.Error;
        var cannotImproveFit = MustKeepSuspectSize && NextSize is null;
        return HasItsSizes && hasRefitsOrMargin && (!Angle.IsPoor || cannotImproveFit);
    }

    /// <summary>What to raise, where further rounds would be wasted. The sizes and a given ceiling are used up first.</summary>
    private string? AdviceIfHopeless()
    {
        if (NextSize is not null)
            return null;
        if (TotalError is null && _strategy.AdviceOnRange(_fit) is { } advice)
            return advice;
        var errorFromSizes = Math.Max(MustKeepSuspectSize ? ShiftBeyondNoise() : 0, IrreducibleError);
        if (errorFromSizes > Goal.Error)
            return Invariant($"add sizes above {_sizes[^1]}, since more bins would not remove what these leave open");
        if (Goal.GivenBins is not null || !IsOutOfReach())
            return null;
        return TotalError is null ? Advice() : $"{Advice()}; it gave up early, and goes on if you set bins";
    }

    /// <summary>Whether it is already clear that the default ceiling of bins would not do.</summary>
    private bool IsOutOfReach()
    {
        var steps = _trail.Focus.Max(point => (double)_trail.Asked[point].Total * Goal.BinSize);
        if (_fit.Guide is null)
            return steps >= MostStepsWithoutFit && _trail.Rounds[^2].DeltaOverPi is null;
        if (steps < FewestStepsInVain || LacksRefits || Angle.Estimate?.Error is not { } error)
            return false;
        return Square(error / Goal.Error) > HopelessVarianceRatio * _present.GainAtCeiling;
    }

    private int[] NextSizes()
    {
        var kept = IsSmallestSizeSuspect && CanDropSize ? _sizes[1..] : _sizes;
        if (NextSize is not { } larger)
            return kept;
        var isNeeded = !_strategy.IsEnough(kept) || IsSmallestSizeSuspect || IrreducibleError > 0;

        // A larger size tests the fit, and joins as soon as that costs no more than a round.
        var cost = _strategy.NextPoints(_fit, [larger]).Sum(point => Goal.CostOf(point, _strategy.FirstEffort));
        var isCheap = cost <= RoundBudget.Growth * _present.Spent;
        return isNeeded || isCheap ? [.. kept, larger] : kept;
    }

    /// <summary>The trail with a further round, whose fit has these sizes.</summary>
    private SearchTrail WithRound(int[] sizes)
    {
        var focus = _strategy.NextPoints(_fit, sizes);
        (Point Point, Effort Effort)[] kept = [.. focus.Intersect(_trail.Focus).Select(point => (point, _trail.Asked[point]))];

        // Until the fit has its sizes, its shares say little.
        var grown = HasItsSizes ? new RoundBudget(Goal, kept, _fit.Guide).Next(point => _strategy.IsTooShort(_fit, point)) : kept;
        var joining = focus.Except(_trail.Focus).Select(point => (point, EffortOnJoining(point)));
        var next = (_trail with { Focus = focus }).Asking(grown.Concat(joining), DescribeRound(focus, sizes, grown));
        return next with { Growth = ExpectedGrowth(next, smallestSize: sizes[0]) };
    }

    /// <summary>For <see cref="SearchTrail.Growth"/>. The error is taken to fall as one over the root of the work.</summary>
    private double? ExpectedGrowth(SearchTrail next, int smallestSize)
    {
        if (TotalError is not { } error)
            return null;
        var costToTarget = Square(error / Goal.Error) * CostOf(_trail);
        var remaining = _strategy.NextPoints(_fit, [.. _strategy.Ladder.Where(size => size >= smallestSize)]);
        var costToCeiling = CostOf(next) + remaining.Sum(CostLeft);
        return Math.Max(1, Math.Min(costToTarget, costToCeiling) / CostOf(next));

        double CostOf(SearchTrail trail) => trail.Asked.Sum(one => Goal.CostOf(one.Key, one.Value));

        double CostLeft(Point point) =>
            Math.Max(0, Goal.CostOf(point, Goal.Enough(Goal.Ceiling)) - Goal.CostOf(point, next.Asked.GetValueOrDefault(point)));
    }

    // An angle that moves in starts as long as the shortest of its size. One that returns keeps all its chains.
    private Effort EffortOnJoining(Point point)
    {
        var shortest = _trail.Focus.Where(other => other.Size == point.Size).Select(other => _trail.Asked[other])
            .DefaultIfEmpty(_strategy.FirstEffort).MinBy(effort => effort.Total);
        var old = _trail.Asked.GetValueOrDefault(point);
        var joined = new Effort(Math.Max(old.Bins, shortest.Bins), Math.Max(old.Replicas, shortest.Replicas));
        return joined.Total <= Goal.Ceiling ? joined : old;
    }

    private string DescribeRound(Point[] focus, int[] sizes, (Point Point, Effort Effort)[] grown)
    {
        var newAngles = focus.Except(_trail.Focus).Where(point => _sizes.Contains(point.Size.Length)).ToList();
        var moved = focus.Where(point => newAngles.Exists(one => one.Size == point.Size)).ToList();
        var costliest = grown.Where(one => AddedCost(one) > 0).OrderByDescending(AddedCost).FirstOrDefault().Point;
        return Sentences.Joined(
            sizes[0] > _sizes[0] ? Invariant($"drops L = {_sizes[0]}") : "",
            sizes[^1] > _sizes[^1] ? Invariant($"adds L = {sizes[^1]}") : "",
            moved is [] ? "" : $"moves to {Sentences.Near(moved)}",
            costliest is null ? "" : Invariant($"runs longer, most at {Sentences.Near([costliest])} and L = {costliest.Size}"));

        double AddedCost((Point Point, Effort Effort) one) =>
            Goal.CostOf(one.Point, one.Effort) - Goal.CostOf(one.Point, _trail.Asked[one.Point]);
    }

    /// <summary>What to raise, the likelier cure first.</summary>
    /// <param name="safety">The error must be this many times smaller than the target.</param>
    private string Advice(double safety = 1)
    {
        var bins = Goal.Ceiling / Goal.Replicas;
        var addSizes = NextSize is null ? Invariant($"add sizes above {_sizes[^1]}") : null;
        if (TotalError is not { } error)
            return Goal.GivenBins is null ? Either(addSizes, "set bins") : Either(Invariant($"raise bins from {bins}"), addSizes);

        var needed = RoundedUp(bins * Math.Max(2, Square(safety * error / Goal.Error) / _present.GainAtCeiling));
        var raiseBins = Invariant($"raise bins from {bins} to about {needed:g7} or more");
        var isMostlyNoise = _strategy.IsEnough(_sizes) && NoiseShare > 0.5 && ShiftBeyondNoise() == 0;
        return isMostlyNoise ? Either(raiseBins, addSizes) : Either(addSizes, raiseBins);

        static string Either(params string?[] cures) => string.Join(", or ", cures.OfType<string>());
    }

    /// <summary>Why an error that is small enough does not count, and what to raise.</summary>
    private string WhyErrorIsNotTrusted() => Angle.IsPoor
        ? $"its fit is poor, so its error does not count; {Advice()}"
        : $"its estimate lacks some refits, so only a third of that counts; {Advice(SafetyWithoutRefits)}";

    private SearchTrail Found() => _trail.Ended(SearchOutcome.Found, Sentences.Joined(
        Invariant($"the search met its error of {Goal.Error:0.############}pi in {_trail.Rounds.Count} rounds"), HowToCheck()));

    /// <summary>Empty where the estimate has had every check.</summary>
    private string HowToCheck()
    {
        if (!_strategy.IsEnough(_sizes))
            return $"add sizes to check it: the refits need {_strategy.SizesNeeded}";
        if (Angle.IsPoor)
            return Invariant($"add sizes above {_sizes[^1]} to check it");
        var hasFailedRefit = Angle.Variations.Any(refit => refit.Estimate is null);
        return hasFailedRefit ? "a smaller error or more bins would allow every refit" : "";
    }

    private SearchTrail Limited(string advice) => _trail.Ended(SearchOutcome.Limited, TotalError is null
        ? $"the search has too few data for its fit: {advice}"
        : Invariant($"the search missed its error of {Goal.Error:0.############}pi: {advice}"));

    /// <summary>To one digit.</summary>
    private static double RoundedUp(double value) =>
        value < 10 || !double.IsFinite(value) ? Math.Ceiling(value) : 10 * RoundedUp(value / 10);
}
