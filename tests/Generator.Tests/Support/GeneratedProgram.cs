using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;

namespace TransseriesDsl.Generator.Tests.Support;

/// <summary>C# source that went through the generator and the analyzers, compiled and loaded.</summary>
/// <example>
/// <c>GeneratedProgram.OfMembers("""[Expansion("x")] public static partial double F(double x);""").Call&lt;double&gt;("F", 2.0)</c>
/// </example>
internal sealed class GeneratedProgram
{
    private const BindingFlags Statics = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private GeneratedProgram(Assembly assembly, string generatedCode) => (Assembly, GeneratedCode) = (assembly, generatedCode);

    public Assembly Assembly { get; }

    /// <summary>All generated files, one after the other.</summary>
    public string GeneratedCode { get; }

    /// <summary>Compiles whole files. Any error or warning fails the test, unless its id is allowed.</summary>
    /// <param name="source">The C# text.</param>
    /// <param name="portable">Whether to compile as a netstandard2.0 consumer does: C# 9, without <c>NET8_0_OR_GREATER</c>.</param>
    /// <param name="allowed">Ids of diagnostics to let pass.</param>
    public static GeneratedProgram Compile(string source, bool portable = false, params string[] allowed) => Compile([source], portable, allowed);

    /// <summary>The same for several files.</summary>
    public static GeneratedProgram Compile(IEnumerable<string> sources, bool portable = false, params string[] allowed)
    {
        GeneratorRun run = GeneratorRun.Of(TestCompilation.Create(sources, portable));
        Diagnostic[] unexpected =
        [
            .. run.Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning && !allowed.Contains(diagnostic.Id)),
        ];
        Assert.True(unexpected.Length == 0, string.Join("\n", unexpected.Select(GeneratorRun.Describe)));

        using var image = new MemoryStream();
        Assert.True(run.Output.Emit(image).Success);
        image.Position = 0;
        return new(new AssemblyLoadContext(null).LoadFromStream(image), run.GeneratedCode);
    }

    /// <summary>Compiles members of a static partial class <c>Formulas</c>, with the usual namespaces in scope.</summary>
    public static GeneratedProgram OfMembers(string members, bool portable = false, params string[] allowed) =>
        Compile(TestCompilation.InClass(members), portable, allowed);

    /// <summary>The errors and warnings of the generator, the analyzers and the compiler.</summary>
    public static IReadOnlyList<Diagnostic> Diagnose(string source) =>
        [.. GeneratorRun.Of(TestCompilation.Create([source])).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)];

    /// <summary>Calls the static method named <c>Method</c> or <c>Type.Method</c> that takes these arguments.</summary>
    public T Call<T>(string name, params object[] arguments)
    {
        MethodInfo method = Methods(name)
            .Single(candidate =>
                candidate.GetParameters().Length == arguments.Length
                && candidate.GetParameters().Zip(arguments).All(pair => pair.First.ParameterType.IsInstanceOfType(pair.Second))
            );
        return (T)method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
    }

    /// <summary>A static method as a delegate, for spans and for many calls.</summary>
    public TDelegate Method<TDelegate>(string name)
        where TDelegate : Delegate =>
        Methods(name).Select(method => Delegate.CreateDelegate(typeof(TDelegate), method, throwOnBindFailure: false)).OfType<TDelegate>().Single();

    private IEnumerable<MethodInfo> Methods(string name) =>
        Assembly
            .GetTypes()
            .Where(type => !type.FullName!.Contains("+__", StringComparison.Ordinal))
            .SelectMany(type => type.GetMethods(Statics))
            .Where(method => method.Name == name || $"{method.DeclaringType!.Name}.{method.Name}" == name);
}
