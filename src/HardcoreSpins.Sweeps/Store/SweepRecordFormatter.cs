using MessagePack;
using MessagePack.Formatters;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Packs a record as an array of its fields. Editions and queues hold hashes of these bytes, so a record without
/// <see cref="SweepRecord.Rules"/> must pack as it always did: the versions are left out while they are the first, and the
/// edge files while there are none.
/// </summary>
internal sealed class SweepRecordFormatter : IMessagePackFormatter<SweepRecord?>
{
    private const int FieldsWithoutRules = 9;
    private const int FieldsWithRules = 11;
    private const int FieldsWithEdgeFiles = 12;

    public void Serialize(ref MessagePackWriter writer, SweepRecord? value, MessagePackSerializerOptions options)
    {
        if (value is null)
        {
            writer.WriteNil();
            return;
        }
        var fields = FieldsOf(value);
        writer.WriteArrayHeader(fields);
        writer.Write(value.Name);
        writer.Write(value.Seed);
        writer.Write(value.KernelVersion);
        writer.Write(value.Revision);
        writer.Write(value.EditedAtUnixMilliseconds);
        writer.Write(value.FileName);
        writer.Write(value.Text);
        FormatterOf<string[]>(options).Serialize(ref writer, value.Overrides, options);
        FormatterOf<ScheduleRecord[]>(options).Serialize(ref writer, value.Schedules, options);
        if (fields >= FieldsWithRules)
        {
            writer.Write(value.Rules.Search);
            writer.Write(value.Rules.Step);
        }
        if (fields >= FieldsWithEdgeFiles)
            FormatterOf<EdgeFile[]>(options).Serialize(ref writer, value.EdgeFiles, options);
    }

    public SweepRecord? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.TryReadNil())
            return null;
        var fields = reader.ReadArrayHeader();
        if (fields != FieldsWithoutRules && fields < FieldsWithRules)
            throw new MessagePackSerializationException("This is not the record of a sweep.");

        // A missing value stays null, as in every other message. Whoever takes a record from another node checks for that.
        var record = new SweepRecord(
            Name: reader.ReadString()!,
            Seed: reader.ReadInt64(),
            KernelVersion: reader.ReadInt32(),
            Revision: reader.ReadInt32(),
            EditedAtUnixMilliseconds: reader.ReadInt64(),
            FileName: reader.ReadString()!,
            Text: reader.ReadString()!,
            Overrides: FormatterOf<string[]>(options).Deserialize(ref reader, options),
            Schedules: FormatterOf<ScheduleRecord[]>(options).Deserialize(ref reader, options));
        if (fields == FieldsWithoutRules)
            return record;

        var rules = new RuleVersions(Search: reader.ReadInt32(), Step: reader.ReadInt32());
        var edgeFiles = fields >= FieldsWithEdgeFiles ? FormatterOf<EdgeFile[]>(options).Deserialize(ref reader, options) : [];
        for (var unknown = FieldsWithEdgeFiles; unknown < fields; unknown++)
            reader.Skip();
        return record with { Rules = rules, EdgeFiles = edgeFiles };
    }

    private static int FieldsOf(SweepRecord record)
    {
        if (record.EdgeFiles is not [])
            return FieldsWithEdgeFiles;
        return record.Rules == RuleVersions.First ? FieldsWithoutRules : FieldsWithRules;
    }

    private static IMessagePackFormatter<T> FormatterOf<T>(MessagePackSerializerOptions options) =>
        options.Resolver.GetFormatterWithVerify<T>();
}
