using System.Text.Json;

namespace HardcoreSpins.Testing;

/// <summary>Expected values from independent programs; see tests/reference/README.md.</summary>
internal static class Reference
{
    public static JsonElement[] Read(string name) =>
        [.. File.ReadLines(Repository.PathOf("tests", "reference", name + ".jsonl")).Select(line => JsonElement.Parse(line))];

    public static TheoryData<int> Rows(string name) => [.. Enumerable.Range(0, Read(name).Length)];

    public static Model ModelOf(JsonElement row)
    {
        Sense? sense = row.TryGetProperty("sense", out var given) ? Enum.Parse<Sense>(given.GetString(), ignoreCase: true) : null;
        var components = row.TryGetProperty("components", out var count) ? count.GetInt32() : 2;
        var model = row.GetProperty("N").ValueKind == JsonValueKind.Null
            ? Model.Vector(components, row.GetProperty("delta_over_pi").GetDouble(), sense ?? Sense.Inclusion)
            : Model.Clock(row.GetProperty("N").GetInt32(), row.GetProperty("p_prime").GetInt32(), sense);
        return row.TryGetProperty("lattice", out var lattice) ? model.On(Geometry.Named(lattice.GetString())) : model;
    }

    public static Point PointOf(JsonElement row) =>
        new(ModelOf(row), ModelOf(row).Geometry.TorusOf(row.GetProperty("L").GetInt32()));
}
