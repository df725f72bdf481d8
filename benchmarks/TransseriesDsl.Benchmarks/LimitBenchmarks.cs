using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;
using BenchmarkDotNet.Attributes;
using TransseriesDsl.Engine;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Benchmarks;

/// <summary>The 24 limits of Gruntz's thesis: the engine's whole plan for each, beside the limit commands of giac and SymPy.</summary>
public class LimitBenchmarks
{
    private const string SymPyScript = """
        import sys, sympy
        x = sympy.Symbol('x', positive=True)
        for line in sys.stdin:
            try:
                print(sympy.gruntz(sympy.sympify(line, {'x': x, 'max': sympy.Max, 'min': sympy.Min}), x, sympy.oo))
            except NotImplementedError as refusal:
                print(refusal)
        """;

    private readonly string[] formulas =
    [
        .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "limits.jsonl"))
            .Select(line => JsonNode.Parse(line)!)
            .Where(entry => ((string)entry["id"]!).StartsWith("gruntz", StringComparison.Ordinal))
            .Select(entry => (string)entry["expansion"]!),
    ];

    /// <summary>The benchmarks whose peer is not installed.</summary>
    public static IEnumerable<string> Missing =>
        new[] { (Name: nameof(Giac), Answer: Run("giac", [], [])), (Name: nameof(SymPy), Answer: Run("python3", ["-c", "import sympy"], [])) }
            .Where(peer => peer.Answer is null)
            .Select(peer => peer.Name);

    /// <summary>Plans afresh, past the cache that the generator has.</summary>
    [Benchmark]
    public int Engine() =>
        formulas.Sum(formula =>
            Planner
                .Plan(
                    new Request(new Declaration(DeclarationKind.Expansion, "F", formula) { Signature = Signature.Transseries }),
                    new PlanningContext(new Work(Work.DefaultLimit, CancellationToken.None))
                )
                .Plan
                is null
                ? throw new InvalidOperationException(formula)
                : 1
        );

    [Benchmark]
    public string Giac() =>
        Run("giac", [], formulas.Select(formula => $"limit({formula}, x, +infinity)")) ?? throw new InvalidOperationException("giac failed.");

    [Benchmark]
    public string SymPy() => Run("python3", ["-c", SymPyScript], formulas) ?? throw new InvalidOperationException("SymPy failed.");

    /// <summary>What a program prints for these lines of input, or null if it is missing or fails.</summary>
    private static string? Run(string program, string[] arguments, IEnumerable<string> input)
    {
        try
        {
            using Process peer = Process.Start(
                new ProcessStartInfo(program, arguments)
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    WorkingDirectory = Path.GetTempPath(),
                }
            )!;
            peer.BeginErrorReadLine();
            peer.StandardInput.Write(string.Concat(input.Select(line => line + "\n")));
            peer.StandardInput.Close();
            string output = peer.StandardOutput.ReadToEnd();
            peer.WaitForExit();
            return peer.ExitCode == 0 ? output : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
