using HardcoreSpins.Analysis;
using HardcoreSpins.Transfer;

namespace HardcoreSpins.Cli;

/// <param name="Torus">Null unless a length was given.</param>
internal sealed record WidthResult(Spectrum Spectrum, TorusSums? Torus);

/// <summary>One width of one model in the family check.</summary>
/// <param name="Lambda1">From the clock states modulo N, with no use of heights.</param>
/// <param name="IsShared">Whether that is the Λ1 of the family's heights.</param>
internal sealed record MemberResult(Model Model, Spectrum Spectrum, double Lambda1, bool IsShared);

/// <param name="IsComplete">False if a signal stopped the work, which leaves the widths that were finished.</param>
internal sealed record TransferResults(
    Model Model, IReadOnlyList<WidthResult> Widths, IReadOnlyList<MemberResult> Family, bool IsComplete)
{
    public IReadOnlyList<Fit> Fits => TransferFits.Of(Model, Widths.Select(width => width.Spectrum));

    public IReadOnlyList<Fit> FamilyFits => TransferFits.OfFamily(Family.Select(member => (member.Model, member.Spectrum)));
}
