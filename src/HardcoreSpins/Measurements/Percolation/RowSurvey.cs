using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The survey of a <see cref="Geometry.IsTuned"/> lattice, which needs only a bit for each bond. It relies on all rows being
/// alike, and on no bond leading further than the next cell.
/// </summary>
internal sealed class RowSurvey : IBondSurvey
{
    private readonly HullWalker? _hulls;

    public RowSurvey(Point point)
    {
        if (!point.Model.Geometry.IsTuned)
            throw new NotSupportedException($"The {point.Model.Geometry} lattice needs a {nameof(ListSurvey)}.");
        Bonds = new(point);
        _hulls = point.Size.Dimensions == 2 ? new(Bonds) : null;
    }

    public OccupiedBonds Bonds { get; }

    public int PresentSites => Bonds.Sites.Width * Bonds.Sites.Rows;

    public void Decide(Lattice lattice, ref RandomStream random) => lattice.DecideBonds(Bonds, ref random);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void JoinClusters(ClusterCensus census)
    {
        var width = Bonds.Sites.Width;
        for (var i = 0; i < Bonds.Rows.Length; i++)
        {
            var (bond, row, otherRow, (turnsY, turnsZ)) = Bonds.Rows[i];
            var words = Bonds[i];
            for (var word = 0; word < words.Length; word++)
            {
                for (var bits = words[word]; bits != 0; bits &= bits - 1)
                {
                    var x = 64 * word + BitOperations.TrailingZeroCount(bits);
                    var crossesEnd = x + bond.To.X == width;
                    var otherX = crossesEnd ? 0 : x + bond.To.X;
                    var turns = ClusterCensus.Turns(crossesEnd ? 1 : 0, turnsY, turnsZ);
                    census.Join(row * width + x, otherRow * width + otherX, turns);
                }
            }
        }
    }

    public int LongestHull() => _hulls!.Longest();
}
