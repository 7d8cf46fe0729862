using System.Text.Json;

namespace HardcoreSpins.Testing;

/// <summary>Expected values from independent programs; see tests/reference/README.md.</summary>
internal static class Reference
{
    public static JsonElement[] Read(string name) =>
        [.. File.ReadLines(Repository.PathOf("tests", "reference", name + ".jsonl")).Select(line => JsonElement.Parse(line))];

    public static TheoryData<int> Rows(string name) => [.. Enumerable.Range(0, Read(name).Length)];

    public static Model ModelOf(JsonElement row) => row.GetProperty("N").ValueKind == JsonValueKind.Null
        ? Model.XY(row.GetProperty("delta_over_pi").GetDouble())
        : Model.Clock(row.GetProperty("N").GetInt32(), row.GetProperty("p_prime").GetInt32());
}
