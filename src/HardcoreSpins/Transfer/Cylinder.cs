namespace HardcoreSpins.Transfer;

/// <summary>A clock model on a cylinder, and the closed loops of steps round it that are the transfer matrix's states.</summary>
internal sealed class Cylinder
{
    /// <summary>Far beyond any memory. Counting so many paths exactly would only delay the refusal.</summary>
    private const double MostCountedPaths = 1e20;

    public Cylinder(Model model, int width)
    {
        if (!model.IsClock)
            throw new ModelException("the transfer matrix needs a clock model: XY spins have infinitely many states");
        if (model.PPrime > TransferMatrix.MaxPPrime)
            throw new ModelException($"p' = {model.PPrime} is beyond the transfer matrix's limit of {TransferMatrix.MaxPPrime}");
        if (width is < TransferMatrix.MinWidth or > TransferMatrix.MaxWidth)
        {
            throw new ModelException(
                $"width {width} is out of range: it must lie between {TransferMatrix.MinWidth} and {TransferMatrix.MaxWidth}");
        }

        Model = model;
        Width = width;
        N = model.N!.Value;
        PPrime = model.PPrime!.Value;
        Chains = new StepChains(PPrime, model.ForbidsDefects ? StepChains.Unwrapped : N);
    }

    public Model Model { get; }

    public int Width { get; }

    public int N { get; }

    public int PPrime { get; }

    public StepChains Chains { get; init; }

    /// <summary>Whether the last site of a row is joined to the first of the next, which keeps an odd width bipartite.</summary>
    public bool IsShifted => Model.Sense == Sense.Exclusion && Width % 2 == 1;

    /// <summary>A loop round the shifted cylinder takes one step along it.</summary>
    public int LoopSteps => IsShifted ? Width + 1 : Width;

    /// <summary>The largest winding that a loop can have and keep. With defects all windings mix, and count as 0.</summary>
    public int MaxWinding => Model.ForbidsDefects ? LoopSum(0) / N : 0;

    /// <summary>The sum of a loop's steps. The step between two equal spins counts as (p′ − 1)/2.</summary>
    public int LoopSum(int winding) => LoopSteps * (PPrime - 1) / 2 + winding * N;

    /// <summary>The number of loops with this winding: the dimension of its sector.</summary>
    public double States(int winding) => Paths(LoopSteps, LoopSum(winding));

    /// <summary>The paths held while a row is half laid.</summary>
    public double WorkingStates(int winding) => IsShifted
        ? States(winding)
        : Enumerable.Range(0, PPrime).Max(step => Paths(Width + 1, LoopSum(winding) + step));

    private double Paths(int steps, int sum)
    {
        var withAnySum = Math.Pow(PPrime, steps);
        if (withAnySum <= MostCountedPaths)
            return Chains.Count(steps, sum);
        // An estimate: the sums spread as a Gaussian, or evenly over N values if that is narrower.
        var gaussianWidth = Math.Sqrt(Math.Tau * steps * (PPrime * PPrime - 1) / 12);
        return withAnySum / Math.Min(N, gaussianWidth);
    }
}
