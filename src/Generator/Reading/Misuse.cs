using Microsoft.CodeAnalysis;

namespace TransseriesDsl.Generator.Reading;

/// <summary>Why a method or its type cannot carry an attribute: the content of TSD1003.</summary>
/// <param name="Message">The cause.</param>
/// <param name="Location">The part of the declaration to change.</param>
/// <param name="LacksModifiers">Whether adding <c>static</c> and <c>partial</c> mends it.</param>
internal sealed record Misuse(string Message, Location Location, bool LacksModifiers = false);
