using System.Numerics;

namespace HardcoreSpins.Tests.Measurements;

public class HeightTests
{
    [Fact]
    public void Heights_are_the_spins_modulo_N_with_steps_of_at_most_half_the_window() => Configurations.ForAll(
        lattice =>
        {
            var (model, field) = (lattice.Point.Model, new HeightField(lattice));
            var turn = HeightField.Turn(model);
            var steepest = model.IsClock ? (model.PPrime.Value - 1) / 2.0 : model.DeltaOverPi * Math.PI + 1e-9;
            foreach (var (x, y) in lattice.Sites())
            {
                var staggering = model.Sense == Sense.Exclusion ? (x + y) % 2 / 2.0 : 0;
                Assert.Equal(0, Math.IEEERemainder(field[x, y] / turn - lattice.Direction(x, y) + staggering, 1), 1e-9);
                Assert.InRange(Continued(lattice, field, x + 1, y) - field[x, y], -steepest, steepest);
                Assert.InRange(Continued(lattice, field, x, y + 1) - field[x, y], -steepest, steepest);
            }
        },
        model => model.ForbidsDefects);

    [Fact]
    public void At_even_p_prime_the_odd_sublattice_has_half_integer_heights()
    {
        var lattice = Configurations.Stirred(Model.Clock(7, 4), 8, 8);
        var field = new HeightField(lattice);

        Assert.All(lattice.Sites(), site => Assert.Equal((site.X + site.Y) % 2 / 2.0, Math.Abs(field[site.X, site.Y] % 1)));
    }

    [Fact]
    public void A_uniform_twist_has_windings_and_is_otherwise_flat()
    {
        var lattice = Configurations.Of(new Point(Model.Clock(6, 3), new Torus(6, 12)), (x, y) => (uint)((x - y + 12) % 6));
        var (field, measured) = (new HeightField(lattice), lattice.Measured(Measure.Heights));

        Assert.Equal((1, -2), (field.WindingX, field.WindingY));
        Assert.Equal([1, 4], measured[..2]);
        Assert.All(measured[2..], value => Assert.Equal(0, value, 1e-20));
    }

    [Fact]
    public void The_structure_factor_is_the_power_of_the_untilted_heights() => Configurations.ForAll(
        lattice =>
        {
            var (size, flat) = (lattice.Size, Untilted(lattice));
            Complex Transform(double kx, double ky) => lattice.Sites()
                .Select(site => Complex.FromPolarCoordinates(flat(site.X, site.Y), kx * site.X + ky * site.Y))
                .Aggregate(Complex.Add);
            double Power(double kx, double ky) => Math.Pow(Transform(kx, ky).Magnitude, 2);

            Assert.All(lattice.Measured(Measure.Heights)[new HeightSlots(lattice.Point).SlopePower], (measured, index) =>
            {
                var k = Math.Tau * (index + 1) / size.Length;
                var power = size.IsSquare ? (Power(k, 0) + Power(0, k)) / 2 : Power(0, k);
                var scale = Math.Pow(lattice.Point.Model.DeltaOverPi, 2);
                Assert.Equal(Math.Pow(2 * Math.Sin(k / 2), 2) * power / size.Sites / scale, measured / scale, 1e-5);
            });
        },
        model => model.ForbidsDefects);

    [Fact]
    public void The_height_correlation_of_a_small_lattice_is_the_mean_over_all_its_pairs() => Configurations.ForAll(
        lattice =>
        {
            var flat = Untilted(lattice);
            double MeanSquare(int r) => lattice.Sites()
                .Average(site => Math.Pow(flat(site.X, (site.Y + r) % lattice.Size.Length) - flat(site.X, site.Y), 2));
            Assert.All(
                lattice.Measured(Measure.Heights)[new HeightSlots(lattice.Point).Correlation],
                (measured, index) => Assert.Equal(MeanSquare(index + 1), measured, 1e-12));
        },
        model => model.ForbidsDefects, maxWidth: 4, maxLength: 32);

    [Fact]
    public void A_model_with_defects_is_refused_with_the_condition_that_it_misses()
    {
        var point = new Point(Model.Clock(16, 9), Torus.Square(8));
        var schedule = Schedule.For(point) with { Measure = Measure.Heights };

        Assert.Contains(
            "N > 2(p' - 1) = 16", Assert.Throws<ModelException>(() => new Chain(new ChainSpec(1, point, schedule))).Message);
        Assert.Contains(
            "0.5pi", Assert.Throws<ModelException>(() => new HeightField(Configurations.Stirred(Model.XY(0.51), 4, 4))).Message);
    }

    private static double Continued(Lattice lattice, HeightField field, int x, int y)
    {
        var (width, length) = (lattice.Size.Width, lattice.Size.Length);
        return field[x % width, y % length]
            + HeightField.Turn(lattice.Point.Model) * (x / width * field.WindingX + y / length * field.WindingY);
    }

    private static Func<int, int, double> Untilted(Lattice lattice)
    {
        var (field, turn) = (new HeightField(lattice), HeightField.Turn(lattice.Point.Model));
        double tiltX = (double)field.WindingX / lattice.Size.Width, tiltY = (double)field.WindingY / lattice.Size.Length;
        return (x, y) => field[x, y] / turn - x * tiltX - y * tiltY;
    }
}
