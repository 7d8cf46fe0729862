using System.CommandLine;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps.Reading;
using HardcoreSpins.Transfer;

namespace HardcoreSpins.Cli;

internal static class TransferCommand
{
    public static Command Create()
    {
        var n = new Option<string>("--N", "-N", "--n") { Description = "The number of clock states.", Required = true };
        var pPrime =
            new Option<string>("--p-prime") { Description = "The states that one neighbour leaves open.", Required = true };
        var widths =
            new Option<string>("--widths") { Description = "The cylinders' widths: 4..16, 4,6,8 or 7.", Required = true };
        var sense =
            new Option<string>("--sense") { Description = "inclusion or exclusion. [default: inclusion, where it exists]" };
        var length = new Option<string>("--length") { Description = "Also give counts and G(r) on tori of this length." };
        var family = new Option<string>("--family") { Description = "Also compare these N at the same p′: 3..9 or 3,5,7." };
        var json = new Option<bool>("--json") { Description = "Print JSON instead of tables." };
        var figure =
            new Option<string>("--figure") { Description = "Also draw ξ(W)/N² into this SVG or PDF file.", HelpName = "FILE" };
        var command = new Command("transfer", "Finds a clock model's exponents and entropy from its transfer matrix.")
        {
            n, pPrime, widths, sense, length, family, json, figure,
        };
        command.SetAction(parsed =>
        {
            var model = Model.Clock(
                Numbers.Count(parsed.Scalar(n)!, "N", 2, Model.MaxN),
                Numbers.Count(parsed.Scalar(pPrime)!, "p'", 1, Model.MaxN),
                parsed.Scalar(sense) is { } chosen ? Values.Choice<Sense>(chosen, "the sense") : null);
            var cylinderWidths =
                CountList.Read(parsed.Scalar(widths)!, "a width", TransferMatrix.MinWidth, TransferMatrix.MaxWidth);
            int? torusLength =
                parsed.Scalar(length) is { } rows ? Numbers.Count(rows, "the length", Torus.MinSide, Torus.MaxSide) : null;
            var familyNs = parsed.Scalar(family) is { } members ? CountList.Read(members, "N", 2, Model.MaxN) : [];
            var study = new TransferStudy(model, cylinderWidths, torusLength, familyNs);
            var figureFile =
                parsed.GetValue(figure) is { } path ? OutputFile.Checked(path, figure.Name, ReportFiles.FigureExtensions) : null;

            using var signals = new StopSignals();
            var results = study.Run(signals.Token);
            Console.Write(parsed.GetValue(json) ? TransferJson.Of(results) : TransferText.Of(results));
            if (figureFile is not null)
                Draw(results, figureFile);
            return results.IsComplete ? ExitCode.Complete : ExitCode.Stopped;
        });
        return command;
    }

    private static void Draw(TransferResults results, string file)
    {
        var figure = TransferFigure.Of(
        [
            .. results.Widths.Select(width => (results.Model, width.Spectrum)),
            .. results.Family.Select(member => (member.Model, member.Spectrum)),
        ]);
        if (figure.Drawable().HasData)
            ReportFiles.WriteFigure(figure, $"HardcoreSpins {Provenance.Version}.", file);
        else
            Messages.Warning($"no width has a finite ξ, so {file} was not written");
    }
}
