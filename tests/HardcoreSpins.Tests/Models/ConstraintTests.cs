using System.Runtime.Intrinsics;

namespace HardcoreSpins.Tests.Models;

/// <summary>Every form of each constraint, at the edges of the window, where random moves hardly ever test it.</summary>
public class ConstraintTests
{
    [Fact]
    public void All_forms_of_the_ring_constraint_end_the_window_at_the_same_points()
    {
        AssertEdges<FullRing<uint>>(Model.XY(0.3));
        AssertEdges<FullRing<uint>>(Model.XY(0.7, Sense.Exclusion).On(Geometry.Triangular));
        AssertEdges<PartialRing<uint>>(Model.Clock(15, 7));
        AssertEdges<PartialRing<uint>>(Model.Clock(12, 7, Sense.Exclusion).On(Geometry.Kagome));
    }

    [Theory]
    [InlineData(Sense.Inclusion, -1e-6)]
    [InlineData(Sense.Inclusion, 1e-6)]
    [InlineData(Sense.Exclusion, -1e-6)]
    [InlineData(Sense.Exclusion, 1e-6)]
    public void All_forms_of_the_vector_constraint_end_the_window_at_delta(Sense sense, double beyond)
    {
        var constraint = new VectorConstraint(Model.Vector(3, 0.4, sense).On(Geometry.Triangular));
        var angle = (sense == Sense.Exclusion ? Math.PI : 0) + 0.4 * Math.PI + beyond;
        double[] spin = [0, 1, 0], neighbour = [0, Math.Cos(angle), Math.Sin(angle)];
        var inLanes = new VectorConstraint<Lanes128<double>>(constraint);
        var overlaps = Lanes128<double>.Broadcast(Math.Cos(angle));
        var isAllowed = beyond < 0;

        Assert.Equal(isAllowed, constraint.Allows(spin, neighbour));
        Assert.Equal(isAllowed, !constraint.IsTooFar(spin, neighbour));
        Assert.Equal(isAllowed ? 0b11UL : 0, inLanes.AllowedBits(overlaps));
        Assert.Equal(isAllowed ? 0 : 0b11UL, inLanes.ForbiddenBits(overlaps));
    }

    private static void AssertEdges<TRing>(Model model) where TRing : struct, IRingArithmetic<uint>
    {
        var ring = Ring.Of(model);
        var size = (uint)ring.Size;
        var width = RingConstraint.Width(ring.HalfWindow);
        var minusReach = ring.Subtract(0, RingConstraint.Reach(ring));
        long half = ring.HalfWindow;
        foreach (var spin in new uint[] { 0, 1, (uint)(ring.Size / 2), size - 1 })
        {
            var edge = RingConstraint<uint, TRing>.Edge(spin, minusReach, size);
            foreach (var distance in new[] { -half - 1, -half, 0, half, half + 1 })
            {
                var middle = spin + (model.IsFrustrated ? (long)ring.Size / 2 : 0);
                var neighbour = (uint)((middle + distance + (long)ring.Size) % (long)ring.Size);
                var isAllowed = Math.Abs(distance) <= half;
                var bits = RingConstraint<uint, TRing>.ForbiddenBits(
                    Lanes(edge ^ TRing.SignOffset), Lanes(neighbour), Lanes(width ^ TRing.SignOffset), Lanes(size));
                var mask = RingConstraint<uint, TRing>.ForbiddenLanes(
                    Vector256.Create(edge), Vector256.Create(neighbour), Vector256.Create(width), Vector256.Create(size));

                Assert.Equal(isAllowed, ring.Allows(spin, neighbour));
                Assert.Equal(isAllowed, RingConstraint<uint, TRing>.Room(edge, neighbour, width, size) >= 0);
                Assert.Equal(isAllowed, bits == 0);
                Assert.Equal(isAllowed, mask == Vector256<uint>.Zero);
                if (model.IsXY)
                {
                    var wideMask = RingConstraint.ForbiddenLanes(
                        Vector512.Create(edge), Vector512.Create(neighbour), Vector512.Create(width));
                    Assert.Equal(isAllowed, wideMask == Vector512<uint>.Zero);
                }
            }
        }

        static Lanes128<uint> Lanes(uint value) => Lanes128<uint>.Broadcast(value);
    }
}
