using System.CommandLine;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

internal static class DescribeCommand
{
    private const string ChoiceOfModels = "give --delta alone for an XY model, or both --N and --p-prime for a clock model";

    private static string LatticeNames => string.Join(", ", LatticeFacts.Names);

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
            Description = $"{LatticeNames}. [default: {Geometry.Square}]",
        };
        var components = new Option<string>("--components") { Description = "Of a continuous spin: 2, 3 or 4. [default: 2]" };
        var sweepFile = new Argument<string>("SWEEP.conf")
        {
            Description = "A sweep file or a run's directory, whose lattices and models are described.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var overrides = new Option<string[]>("--set")
        {
            Description = "Replaces a setting of the sweep file. May be repeated.",
            HelpName = "KEY=VALUE",
        };
        var figure = new Option<string>("--figure") { Description = "Draws each lattice, as SVG or PDF.", HelpName = "FILE.svg" };
        var command = new Command("describe", "Shows a model in every notation and what to expect of it, or a sweep's lattices.")
        {
            sweepFile, n, pPrime, delta, sense, lattice, components, overrides, figure,
        };
        Option[] modelOptions = [n, pPrime, delta, sense, components];
        command.SetAction(parsed =>
        {
            var figurePath = parsed.GetValue(figure);
            if (figurePath is not null)
                OutputFile.Checked(figurePath, figure.Name, ReportFiles.FigureExtensions);

            // Users' lattices, samples and PDF files all need hashes.
            var given = parsed.GetValue(sweepFile);
            if (given is not null || figurePath is not null)
                OpenSslLibrary.Require();
            var lattices = given is null ? DescribeOptions(parsed) : DescribeSweep(parsed, given);
            if (figurePath is not null)
                WriteFigure(figurePath, lattices);
            return ExitCode.Complete;
        });
        return command;

        IReadOnlyList<SweepLattice> DescribeSweep(ParseResult parsed, string given)
        {
            if (modelOptions.Append(lattice).FirstOrDefault(option => parsed.GetResult(option) is not null) is { } option)
                throw new BadInputException($"give either '{given}' or {option.Name}, not both: --set changes a sweep file");
            var (sweep, _) = RunCommand.Read(given, parsed.GetValue(overrides) ?? []);
            foreach (var warning in sweep.Warnings)
                Messages.Warning(warning);
            Print(SweepDescription.Of(sweep));
            return SweepLattice.Of(sweep);
        }

        IReadOnlyList<SweepLattice> DescribeOptions(ParseResult parsed)
        {
            if (parsed.GetResult(overrides) is not null)
                throw new BadInputException($"{overrides.Name} changes a sweep file, and none is given");
            var named = new SweepLattice(ReadLattice(parsed.GetValue(lattice)), Points: []);
            var hasModel = modelOptions.Any(option => parsed.GetResult(option) is not null);
            if (!hasModel && parsed.GetResult(lattice) is null)
                throw new BadInputException($"{ChoiceOfModels}. A sweep file, or --lattice alone, describes lattices");
            Print(hasModel ? ModelDescription.Of(ModelOf(parsed).On(named.Geometry)) : LatticeFacts.Of(named));
            return [named];
        }

        Model ModelOf(ParseResult parsed)
        {
            Sense? chosenSense = parsed.Scalar(sense) is { } given ? Values.Choice<Sense>(given, "the sense") : null;
            var componentCount =
                parsed.Scalar(components) is { } asked ? Numbers.Count(asked, "components", 2, Model.MaxComponents) : 2;
            return ReadModel(parsed.Scalar(delta), parsed.Scalar(n), parsed.Scalar(pPrime), chosenSense, componentCount);
        }
    }

    private static void Print(IEnumerable<(string Label, string Text)> lines)
    {
        foreach (var (label, text) in lines)
            Console.WriteLine(Messages.Printable($"{label,-14}{text}".TrimEnd()));
    }

    private static void WriteFigure(string path, IReadOnlyList<SweepLattice> lattices)
    {
        var title = string.Join(", ", lattices.Select(lattice => lattice.Geometry.Name));
        ReportFiles.WritePicture(LatticeSheet.Of(lattices), title, $"HardcoreSpins {Provenance.Version}", path);
        Messages.Progress($"Wrote {path}");
        foreach (var lattice in lattices.Where(lattice => lattice.Geometry.IsGraph))
        {
            if (GraphScene.WhyNotDrawn(lattice.Sizes[0]) is { } reason)
                Messages.Warning($"{lattice.Geometry} has no picture. {reason}");
        }
    }

    private static Geometry ReadLattice(string? name)
    {
        if (name is null)
            return Geometry.Square;
        return Geometry.Named(name)
            ?? throw new BadInputException($"there is no lattice '{name}': choose one of {LatticeNames}");
    }

    private static Model ReadModel(Scalar? delta, Scalar? n, Scalar? pPrime, Sense? sense, int components)
    {
        if (delta is not null && n is null && pPrime is null)
            return Model.Vector(components, Angle.OverPi(delta), sense ?? Sense.Inclusion);
        if (delta is not null || n is null || pPrime is null)
            throw new BadInputException(ChoiceOfModels);
        if (components > 2)
            throw new BadInputException($"clock spins have 2 components: give --delta for spins with {components}");
        return Model.Clock(Numbers.Count(n, "N", 2, Model.MaxN), Numbers.Count(pPrime, "p'", 1, Model.MaxN), sense);
    }
}
