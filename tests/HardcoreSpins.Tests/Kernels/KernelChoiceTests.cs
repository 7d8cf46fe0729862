namespace HardcoreSpins.Tests.Kernels;

public class KernelChoiceTests
{
    // The kernels' bits differ, so stored runs depend on this choice.
    [Theory]
    [MemberData(nameof(PeriodicCases.Lattices), MemberType = typeof(PeriodicCases))]
    public void Only_XY_and_clock_spins_on_the_square_lattice_run_on_the_square_kernel(string name)
    {
        var geometry = Geometry.Named(name);
        Kernel forRings = name == "square" ? Kernel.Square : Kernel.Periodic;

        Assert.Same(forRings, KernelOf(Model.XY(0.5)));
        Assert.Same(forRings, KernelOf(Model.Clock(7, 4)));
        Assert.Same(Kernel.Periodic, KernelOf(Model.Vector(3, 0.5)));
        Assert.Same(Kernel.Periodic, KernelOf(Model.Vector(4, 0.5, Sense.Exclusion)));

        Kernel KernelOf(Model model) => Kernel.For(new(model.On(geometry), geometry.TorusOf(6)));
    }

    [Fact]
    public void A_grid_whose_type_does_not_suit_its_ring_is_refused_when_it_is_made()
    {
        var error = Assert.Throws<InvalidOperationException>(() => new SpinGrid<byte>(Torus.Square(8), Ring.Of(Model.XY(0.5))));

        Assert.Contains("Bytes == sizeof(T)", error.Message);
    }
}
