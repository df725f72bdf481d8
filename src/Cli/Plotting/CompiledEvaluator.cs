using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using PeterO.Numbers;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Generator.Output;

namespace TransseriesDsl.Cli.Plotting;

/// <summary>Compiles the generator's file for an evaluator, so that a plot measures the code that a user would run.</summary>
internal static class CompiledEvaluator
{
    /// <summary>What a consumer references: the framework, the runtime and PeterO.Numbers.</summary>
    public static IEnumerable<string> Libraries =>
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal))
            .Concat([typeof(Transseries).Assembly.Location, typeof(EDecimal).Assembly.Location]);

    public static Func<double, double> Load(Declaration declaration, Plan plan, CancellationToken cancellation)
    {
        declaration = declaration with { Name = "F" };
        string definition = $"partial class Formulas {{ {MethodShape.Default(declaration).Header}; }}";
        var parsing = new CSharpParseOptions(LanguageVersion.Latest, preprocessorSymbols: ["NET", "NET8_0_OR_GREATER"]);
        var compilation = CSharpCompilation.Create(
            "Evaluator",
            new[] { definition, GeneratedFile.Write(declaration, plan) }.Select(text =>
                CSharpSyntaxTree.ParseText(text, parsing, cancellationToken: cancellation)
            ),
            Libraries.Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release)
        );

        using var image = new MemoryStream();
        EmitResult result = compilation.Emit(image, cancellationToken: cancellation);
        if (!result.Success)
        {
            throw new InvalidOperationException(
                $"The generated code does not compile: {result.Diagnostics.First(item => item.Severity == DiagnosticSeverity.Error)}"
            );
        }

        image.Position = 0;
        return new AssemblyLoadContext(null)
            .LoadFromStream(image)
            .GetType("Formulas")!
            .GetMethod(declaration.Name)!
            .CreateDelegate<Func<double, double>>();
    }
}
