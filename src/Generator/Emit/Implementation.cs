using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Emit;

/// <summary>The names that an emitter writes its code around.</summary>
/// <param name="ClassName">The name of the declaration's nested class, unique in its type.</param>
/// <param name="Arguments">All parameters of the method in order, as C# identifiers.</param>
internal sealed record MethodNames(string ClassName, EquatableArray<string> Arguments);

/// <summary>The C# 9 text of one declaration, with every type name qualified by <c>global::</c> until the file is written.</summary>
/// <param name="Body">The statements of the partial method.</param>
/// <param name="Members">The private nested class that they call.</param>
internal sealed record Implementation(string Body, string Members)
{
    /// <summary>Attributes for the method, such as inlining hints, without brackets.</summary>
    public EquatableArray<string> Attributes { get; init; }
}
