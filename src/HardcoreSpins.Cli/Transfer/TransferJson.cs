using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using HardcoreSpins.Analysis;
using HardcoreSpins.Transfer;

namespace HardcoreSpins.Cli;

/// <summary>Strict JSON: a value that is infinite or missing is null.</summary>
internal static class TransferJson
{
    private static readonly JsonSerializerOptions Style =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public static string Of(TransferResults results)
    {
        var json = new JsonObject
        {
            ["N"] = results.Model.N,
            ["p_prime"] = results.Model.PPrime,
            ["sense"] = results.Model.SenseName,
            ["widths"] = new JsonArray([.. results.Widths.Select(Width)]),
            ["fits"] = Fits(results.Fits),
        };
        if (results.Family.Count > 0)
        {
            var members = new JsonArray([.. results.Family.Select(Member)]);
            json["family"] = new JsonObject { ["members"] = members, ["fits"] = Fits(results.FamilyFits) };
        }

        return json.ToJsonString(Style) + "\n";
    }

    private static JsonObject Width(WidthResult result)
    {
        var spectrum = result.Spectrum;
        var json = new JsonObject
        {
            ["W"] = spectrum.Width,
            ["lambda1"] = spectrum.Lambda1,
            ["lambda2_modulus"] = spectrum.Lambda2.Magnitude,
            ["xi"] = Finite(spectrum.Xi),
            ["eta"] = Finite(spectrum.Eta),
            ["entropy"] = spectrum.Entropy,
            ["lambda2_real"] = spectrum.Lambda2.Real,
            ["lambda2_imaginary"] = spectrum.Lambda2.Imaginary,
            ["lambda2_charge"] = spectrum.Lambda2Sector.Charge,
            ["lambda2_winding"] = spectrum.Lambda2Sector.Winding,
            ["shifted"] = spectrum.IsShifted,
        };
        if (result.Torus is TorusSums torus)
        {
            json["configurations"] = JsonNode.Parse(torus.Configurations.ToString(CultureInfo.InvariantCulture));
            json["G"] = new JsonArray([.. torus.Correlation.Select(g => (JsonNode?)Finite(g))]);
        }

        return json;
    }

    private static JsonObject Member(MemberResult member) => new()
    {
        ["N"] = member.Model.N,
        ["W"] = member.Spectrum.Width,
        ["in_family"] = member.Model.ForbidsDefects,
        ["lambda1"] = member.Lambda1,
        ["shares_lambda1"] = member.IsShared,
        ["xi"] = Finite(member.Spectrum.Xi),
    };

    private static JsonObject Fits(IEnumerable<Fit> fits)
    {
        var json = new JsonObject();
        foreach (var fit in fits)
        {
            json.Add(
                fit.Name, new JsonObject { ["value"] = fit.Estimate?.Value, ["err"] = fit.Estimate?.Error, ["note"] = fit.Note });
        }
        return json;
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
