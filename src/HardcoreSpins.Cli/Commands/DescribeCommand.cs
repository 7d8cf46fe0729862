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
            Description = "An XY model's angle, with its unit: 0.5pi, 1.571rad or 90deg.",
        };
        var sense = new Option<string>("--sense")
        {
            Description = "inclusion or exclusion. [default: inclusion, where it exists]",
        };
        var command = new Command("describe", "Shows a model in every notation, with its family, defects and expected η.")
        {
            n, pPrime, delta, sense,
        };
        command.SetAction(parsed =>
        {
            Sense? chosen = parsed.Scalar(sense) is { } given ? Values.Choice<Sense>(given, "the sense") : null;
            var model = Read(parsed.Scalar(delta), parsed.Scalar(n), parsed.Scalar(pPrime), chosen);
            foreach (var (label, text) in ModelDescription.Of(model))
                Console.WriteLine($"{label,-14}{text}");
            return ExitCode.Complete;
        });
        return command;
    }

    private static Model Read(Scalar? delta, Scalar? n, Scalar? pPrime, Sense? sense) => (delta, n, pPrime) switch
    {
        (not null, null, null) => Model.XY(Angle.OverPi(delta), sense ?? Sense.Inclusion),
        (null, not null, not null) =>
            Model.Clock(Numbers.Count(n, "N", 2, Model.MaxN), Numbers.Count(pPrime, "p'", 1, Model.MaxN), sense),
        _ => throw new BadInputException("give --delta alone for an XY model, or both --N and --p-prime for a clock model"),
    };
}
