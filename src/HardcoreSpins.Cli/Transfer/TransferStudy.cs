using HardcoreSpins.Sweeps;
using HardcoreSpins.Transfer;

namespace HardcoreSpins.Cli;

/// <summary>All that one <c>transfer</c> command computes. Whatever cannot be done is refused before any of it starts.</summary>
internal sealed class TransferStudy
{
    private const double SameEigenvalue = 1e-10;

    private readonly Model _model;
    private readonly int[] _widths;
    private readonly int? _length;
    private readonly Model[] _members;

    /// <param name="family">The N to compare. Those that have no model at this p′ and sense are passed over.</param>
    public TransferStudy(Model model, int[] widths, int? length, int[] family)
    {
        (_model, _widths, _length) = (model, widths, length);
        _members = [.. family.Where(Exists).Select(Member)];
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
                widths.Add(
                    new(matrix.Solve(progress, stop), _length is { } length ? matrix.OnTorus(length, progress, stop) : null));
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
        var ofHeights = new TransferMatrix(SmallestWithHeights(), width).Solve(progress, stop).Lambda1;
        foreach (var member in _members)
        {
            var matrix = new TransferMatrix(member, width);
            var (spectrum, lambda1) = (matrix.Solve(progress, stop), matrix.Lambda1WithoutHeights(progress, stop));
            yield return new MemberResult(member, spectrum, lambda1, Math.Abs(lambda1 / ofHeights - 1) < SameEigenvalue);
        }
    }

    private Model SmallestWithHeights() => Member(Enumerable.Range(2 * _model.PPrime!.Value - 1, 3).First(Exists));

    private Model Member(int n) => Model.Clock(n, _model.PPrime!.Value, _model.Sense);

    private bool Exists(int n) =>
        n >= Math.Max(2, _model.PPrime!.Value) && (_model.Sense == Sense.Inclusion || (n - _model.PPrime) % 2 == 1);
}
