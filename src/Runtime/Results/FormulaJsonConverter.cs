#if NET
using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Stores an expansion, or a part of one, as the formula that it prints. The runtime has no parser, so it reads none back.
/// It is public for the serializer's source generator.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FormulaJsonConverter : JsonConverter<object>
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => true;

    /// <inheritdoc/>
    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("This is stored as a formula: read it as a string, which TransseriesDsl.Dynamic can expand.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, object value, JsonSerializerOptions options) =>
        writer.WritePropertyName(value.ToString()!);
}
#endif
