using System.Diagnostics;

namespace HardcoreSpins.Transfer;

/// <summary>
/// All paths of a given number of steps and a given sum, in lexicographic order. A step is the difference between two
/// neighbouring spins, counted from 0 to p′ − 1, so the global rotation never appears. Paths that share their first
/// steps are contiguous, and what follows those steps is again a <see cref="StepChain"/>.
/// </summary>
internal sealed class StepChain
{
    public StepChain(int steps, int count, StepChain?[] tails, int modulus)
    {
        Steps = steps;
        Count = count;
        Tails = tails;
        Starts = new int[tails.Length];
        for (var step = 1; step < tails.Length; step++)
            Starts[step] = Starts[step - 1] + (tails[step - 1]?.Count ?? 0);
        Corners = steps < 2 ? [] : FindCorners(modulus);
        Branches = [.. Enumerable.Range(0, tails.Length).Where(step => tails[step] is { IsRigid: false })];

        // CornerSweep follows these through pointers.
        Debug.Assert(steps == 0 || tails.Sum(tail => tail?.Count ?? 0) == count);
        Debug.Assert(Corners.All(corner => corner.Starts.All(start => start + corner.Length <= count)));
    }

    public int Steps { get; }

    /// <summary>The number of paths.</summary>
    public int Count { get; }

    /// <summary>The paths that follow each first step; null where there are none.</summary>
    public StepChain?[] Tails { get; }

    /// <summary>The index of the first path with each first step.</summary>
    public int[] Starts { get; }

    /// <summary>The ways to move the spin between the first two steps.</summary>
    public Corner[] Corners { get; }

    /// <summary>The first steps after which some spin can still move.</summary>
    public int[] Branches { get; }

    private bool IsRigid => Corners.Length == 0 && Branches.Length == 0;

    /// <summary>The indices of the paths that end in <paramref name="last"/>, in the order of what precedes that step.</summary>
    /// <param name="count">How many there are.</param>
    public int[] EndingIn(int last, int count)
    {
        var indices = new int[count];
        var found = 0;
        Collect(this, 0);
        return indices;

        void Collect(StepChain chain, int start)
        {
            if (chain.Steps == 1)
            {
                if (chain.Tails[last] is not null)
                    indices[found++] = start;
                return;
            }

            for (var step = 0; step < chain.Tails.Length; step++)
            {
                if (chain.Tails[step] is { } tail)
                    Collect(tail, start + chain.Starts[step]);
            }
        }
    }

    private Corner[] FindCorners(int modulus)
    {
        // Moving a spin keeps the sum of the steps on its two sides, modulo N. So the runs with one sum form a corner.
        var bySum = RunsByFirstTwoSteps().GroupBy(run => run.Sum % modulus).Where(runs => runs.Count() > 1);
        return [.. bySum.Select(runs => new Corner([.. runs.Select(run => run.Start)], runs.First().Length))];
    }

    /// <summary>For each pair of first steps: its sum, and the run of paths that begin with it.</summary>
    private IEnumerable<(int Sum, int Start, int Length)> RunsByFirstTwoSteps()
    {
        for (var first = 0; first < Tails.Length; first++)
        {
            if (Tails[first] is not { } tail)
                continue;
            for (var second = 0; second < Tails.Length; second++)
            {
                if (tail.Tails[second] is { } rest)
                    yield return (first + second, Starts[first] + tail.Starts[second], rest.Count);
            }
        }
    }
}

/// <summary>Runs of <paramref name="Length"/> paths that differ from each other in one spin only.</summary>
internal readonly record struct Corner(int[] Starts, int Length);
