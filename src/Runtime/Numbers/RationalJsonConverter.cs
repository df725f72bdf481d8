#if NET
using System.Buffers;
using System.ComponentModel;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TransseriesDsl;

[JsonConverter(typeof(RationalJsonConverter))]
public readonly partial struct Rational;

/// <summary>
/// Stores a <see cref="Rational"/> as the string <c>"p/q"</c>, or <c>"p"</c> for an integer, and also reads a JSON number exactly.
/// It applies by itself, and is public for the serializer's source generator.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RationalJsonConverter : JsonConverter<Rational>
{
    /// <inheritdoc/>
    public override Rational Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        string? text = reader.TokenType switch
        {
            JsonTokenType.String or JsonTokenType.PropertyName => reader.GetString(),
            JsonTokenType.Number => Encoding.UTF8.GetString(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan),
            _ => null,
        };
        return Rational.TryParse(text, out Rational value) ? value : throw new JsonException("A Rational is a string such as \"1/6\", or a number.");
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, Rational value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());

    /// <inheritdoc/>
    public override Rational ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Read(ref reader, typeToConvert, options);

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, Rational value, JsonSerializerOptions options) =>
        writer.WritePropertyName(value.ToString());
}
#endif
