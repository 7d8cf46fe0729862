using HardcoreSpins.Sweeps;
using HardcoreSpins.Transfer;

namespace HardcoreSpins.Cli;

/// <summary>All that one <c>transfer</c> command computes. Whatever cannot be done is refused before any of it starts.</summary>
internal sealed class TransferStudy
{
    private const double SameEigenvalueTolerance = 1e-10;

    private readonly Model _model;
    private readonly int[] _widths;
    private readonly int? _length;
    private readonly Model[] _members;

    /// <param name="family">The N to compare. Those that have no model at this p′ and sense are passed over.</param>
    public TransferStudy(Model model, int[] widths, int? length, int[] family)
    {
        _model = model;
        _widths = widths;
        _length = length;
        _members = [.. family.Where(HasMember).Select(Member)];
        if (family.Length > 0 && _members.Length == 0)
            throw new BadInputException($"--family names no N that has an {model.SenseName} model with p' = {model.PPrime}");

        foreach (var width in widths)
        {
            var matrix = new TransferMatrix(model, width);
            if (length is not null)
                matrix.CheckTorus(length.Value);
            foreach (var member in _members)
                new TransferMatrix(member, width).CheckWithoutHeights();
        }
    }

    private int PPrime => _model.PPrime!.Value;

    public TransferResults Run(CancellationToken stop)
    {
        List<WidthResult> widths = [];
        List<MemberResult> family = [];
        using var progress = new TransferProgressLine();
        try
        {
            foreach (var width in _widths)
            {
                // The last width's vectors may be a large part of the memory.
                GC.Collect();
                var matrix = new TransferMatrix(_model, width);
                var spectrum = matrix.Solve(progress, stop);
                var torus = _length is { } length ? matrix.OnTorus(length, progress, stop) : null;
                widths.Add(new WidthResult(spectrum, torus));
                family.AddRange(CheckFamily(width, progress, stop));
            }
        }
        catch (OperationCanceledException)
        {
            progress.Dispose();
            Messages.Warning($"stopped after {widths.Count} of {_widths.Length} widths");
            return new TransferResults(_model, widths, family, IsComplete: false);
        }

        return new TransferResults(_model, widths, family, IsComplete: true);
    }

    private IEnumerable<MemberResult> CheckFamily(int width, TransferProgressLine progress, CancellationToken stop)
    {
        if (_members.Length == 0)
            yield break;
        var lambda1OfHeights = new TransferMatrix(SmallestWithHeights(), width).Solve(progress, stop).Lambda1;
        foreach (var member in _members)
        {
            var matrix = new TransferMatrix(member, width);
            var spectrum = matrix.Solve(progress, stop);
            var lambda1 = matrix.Lambda1WithoutHeights(progress, stop);
            var isShared = Math.Abs(lambda1 / lambda1OfHeights - 1) < SameEigenvalueTolerance;
            yield return new MemberResult(member, spectrum, lambda1, isShared);
        }
    }

    private Model SmallestWithHeights()
    {
        // Vortices are forbidden, and so there are heights, where N > 2(p′ − 1).
        var n = 2 * PPrime - 1;
        while (!HasMember(n))
            n++;
        return Member(n);
    }

    private Model Member(int n) => Model.Clock(n, PPrime, _model.Sense);

    /// <summary>Whether there is a model with this N at the study's p′ and sense.</summary>
    private bool HasMember(int n) => n >= Math.Max(2, PPrime) && (_model.Sense == Sense.Inclusion || (n - PPrime) % 2 == 1);
}
