using System.CommandLine;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

internal static class DescribeCommand
{
    public static Command Create()
    {
        var n = new Option<string>("--N", "-N", "--n") { Description = "A clock model's number of states." };
        var pPrime = new Option<string>("--p-prime")
        {
            Description = "The number of states that one neighbour leaves open to a spin.",
        };
        var delta = new Option<string>("--delta")
        {
            Description = "The angle of continuous spins, with its unit: 0.5pi, 1.571rad or 90deg.",
        };
        var sense = new Option<string>("--sense")
        {
            Description = "inclusion or exclusion. [default: inclusion, where it exists]",
        };
        var lattice = new Option<string>("--lattice")
        {
            Description = $"{string.Join(", ", Geometry.All)}. [default: {Geometry.Square}]",
        };
        var components = new Option<string>("--components") { Description = "Of a continuous spin: 2, 3 or 4. [default: 2]" };
        var command = new Command("describe", "Shows a model in every notation, with its family, vortices and expected η.")
        {
            n, pPrime, delta, sense, lattice, components,
        };
        command.SetAction(parsed =>
        {
            Sense? chosenSense = parsed.Scalar(sense) is { } given ? Values.Choice<Sense>(given, "the sense") : null;
            var componentCount =
                parsed.Scalar(components) is { } asked ? Numbers.Count(asked, "components", 2, Model.MaxComponents) : 2;
            var model = ReadModel(parsed.Scalar(delta), parsed.Scalar(n), parsed.Scalar(pPrime), chosenSense, componentCount)
                .On(ReadLattice(parsed.GetValue(lattice)));
            foreach (var (label, text) in ModelDescription.Of(model))
                Console.WriteLine($"{label,-14}{text}");
            return ExitCode.Complete;
        });
        return command;
    }

    private static Geometry ReadLattice(string? name)
    {
        if (name is null)
            return Geometry.Square;
        return Geometry.Named(name)
            ?? throw new BadInputException($"there is no lattice '{name}': choose one of {string.Join(", ", Geometry.All)}");
    }

    private static Model ReadModel(Scalar? delta, Scalar? n, Scalar? pPrime, Sense? sense, int components)
    {
        if (delta is not null && n is null && pPrime is null)
            return Model.Vector(components, Angle.OverPi(delta), sense ?? Sense.Inclusion);
        if (delta is not null || n is null || pPrime is null)
            throw new BadInputException("give --delta alone for an XY model, or both --N and --p-prime for a clock model");
        if (components > 2)
            throw new BadInputException($"clock spins have 2 components: give --delta for spins with {components}");
        return Model.Clock(Numbers.Count(n, "N", 2, Model.MaxN), Numbers.Count(pPrime, "p'", 1, Model.MaxN), sense);
    }
}
