using System;
using System.Collections.Immutable;
using System.IO;
using System.Linq;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

// Compiles as csc does, on the version of Roslyn that this program is built with. Arguments: a response file and the output.
CSharpCommandLineArguments command = CSharpCommandLineParser.Default.Parse(new[] { "@" + args[0] }, Environment.CurrentDirectory, null);
AnalyzerFileReference[] extensions = command
    .AnalyzerReferences.Where(reference => reference.FilePath.Contains("transseriesdsl"))
    .Select(reference => new AnalyzerFileReference(reference.FilePath, new Loader()))
    .ToArray();
var input = CSharpCompilation.Create(
    command.CompilationName,
    command.SourceFiles.Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file.Path), command.ParseOptions, file.Path)),
    command.MetadataReferences.Select(reference => MetadataReference.CreateFromFile(reference.Reference)),
    command.CompilationOptions
);

CSharpGeneratorDriver
    .Create(extensions.SelectMany(extension => extension.GetGenerators(LanguageNames.CSharp)), parseOptions: command.ParseOptions)
    .RunGeneratorsAndUpdateCompilation(input, out Compilation output, out ImmutableArray<Diagnostic> generated);
ImmutableArray<Diagnostic> analysed = await output
    .WithAnalyzers(extensions.SelectMany(extension => extension.GetAnalyzers(LanguageNames.CSharp)).ToImmutableArray())
    .GetAnalyzerDiagnosticsAsync();
using FileStream image = File.Create(args[1]);
Diagnostic[] problems = generated
    .Concat(analysed)
    .Concat(output.Emit(image).Diagnostics)
    .Where(found => found.Severity >= DiagnosticSeverity.Warning)
    .ToArray();

Console.WriteLine($"Roslyn {typeof(Compilation).Assembly.GetName().Version}");
Array.ForEach(problems, Console.WriteLine);
return problems.Length;

internal sealed class Loader : IAnalyzerAssemblyLoader
{
    public void AddDependencyLocation(string fullPath) { }

    public Assembly LoadFromPath(string fullPath) => Assembly.LoadFrom(fullPath);
}
