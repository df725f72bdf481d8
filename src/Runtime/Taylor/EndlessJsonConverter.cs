#if NET
using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TransseriesDsl.CompilerServices;

/// <summary>Refuses to store a series, which the serializer would enumerate for ever. It is public for the serializer's source generator.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class EndlessJsonConverter : JsonConverter<object>
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => true;

    /// <inheritdoc/>
    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw Refusal();

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) => throw Refusal();

    private static NotSupportedException Refusal() => new("A series has no end: store its first coefficients, such as series.Take(10).");
}
#endif
