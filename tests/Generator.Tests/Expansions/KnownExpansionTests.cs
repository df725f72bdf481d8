using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using TransseriesDsl.Balls;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>Compiles and runs the cases of a file together, and compares by value.</summary>
public class KnownExpansionTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Expansions", "Cases");

    public static TheoryData<string> Files =>
        [.. Directory.GetFiles(Folder, "*.jsonl").Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    [Theory]
    [MemberData(nameof(Files))]
    public void Generated_code_gives_the_known_terms_and_the_rest_is_refused(string file)
    {
        ILookup<bool, JsonObject> cases = File.ReadLines(Path.Combine(Folder, file))
            .Select(line => JsonNode.Parse(line)!.AsObject())
            .ToLookup(c => c.ContainsKey("diagnostic"));
        Assert.NotEmpty(cases);

        JsonObject[] refused = [.. cases[true]];
        ILookup<int, string> reported = GeneratedProgram
            .Diagnose(Source(refused))
            .ToLookup(d => d.Location.GetLineSpan().StartLinePosition.Line - 1, d => d.Id);
        Assert.Equal(refused.Select(c => $"{c["id"]}: {c["diagnostic"]}"), refused.Select((c, i) => $"{c["id"]}: {string.Join(' ', reported[i])}"));

        JsonObject[] accepted = [.. cases[false]];
        GeneratedProgram program = GeneratedProgram.Compile(Source(accepted));
        Assert.All(accepted.Index().Where(entry => !entry.Item.ContainsKey("prove")), entry =>
            Check(entry.Item, program.Call<object>($"Case{entry.Index}.Subject"))
        );
    }

    private static void Check(JsonObject c, object result)
    {
        string at = (string?)c["at"] ?? "inf";
        Dictionary<string, Ball>? parameters = c["params"]
            ?.AsObject()
            .ToDictionary(pair => pair.Key, pair => Numerically.Value((string)pair.Value!, Ball.From(1L, 400)));
        void Same(string actual, string expected) =>
            Assert.True(actual == expected || Agree(actual, expected), $"{c["id"]}: {actual} is not {expected}");
        bool Agree(string actual, string expected) =>
            c.ContainsKey("returns")
                ? ComplexNumerically.SameTerm(actual, expected, at, parameters, c.ContainsKey("integer"))
                : Numerically.SameTerm(actual, expected, at, parameters);

        if (c["limit"] is { } limit)
        {
            Same((result as Limit ?? Widened(result)[0].Limit).ToString(), (string)limit!);
            return;
        }

        JsonArray[] expected = c["solutions"] is JsonArray solutions ? [.. solutions.Select(terms => terms!.AsArray())] : [c["terms"]!.AsArray()];
        IReadOnlyList<ComplexTransseries> series = Widened(result);
        Assert.Equal(expected.Length, series.Count);
        foreach ((ComplexTransseries whole, JsonArray terms) in series.Zip(expected))
        {
            bool ends = c.ContainsKey("truncate") || c.ContainsKey("complete");
            ComplexTerm[] actual = [.. (c["truncate"] is { } count ? whole.Truncate((int)count) : whole).Terms.Take(terms.Count + (ends ? 1 : 0))];
            Assert.True(actual.Length == terms.Count, $"{c["id"]}: {actual.Length} terms");
            Assert.All(actual.Zip(terms), pair => Same(pair.First.ToString(), (string)pair.Second!));
        }
    }

    private static IReadOnlyList<ComplexTransseries> Widened(object result) =>
        result switch
        {
            Transseries real => [real],
            ComplexTransseries complex => [complex],
            IReadOnlyList<Transseries> list => [.. list.Select(real => (ComplexTransseries)real)],
            _ => (IReadOnlyList<ComplexTransseries>)result,
        };

    /// <summary>One line a case, after the first.</summary>
    private static string Source(JsonObject[] cases) =>
        "using TransseriesDsl; using System.Collections.Generic;\n"
        + string.Concat(
            cases.Select(
                (c, i) =>
                    $"public static partial class Case{i} "
                        + $"{{ {string.Concat(c["with"]?.AsArray().Select(other => Member(other!.AsObject(), (string)other["name"]!)) ?? [])} {Member(c, "Subject")} }}\n"
            )
        );

    private static string Member(JsonObject c, string name)
    {
        string Quoted(string key) => JsonSerializer.Serialize((string)c[key.ToLowerInvariant()]!);
        bool Has(string key) => c.ContainsKey(key.ToLowerInvariant());
        string kind = new[] { "Expansion", "Equation", "Prove" }.Single(Has);
        string properties = string.Concat(new[] { "At", "Near", "Initial", "Assume" }.Where(Has).Select(key => $", {key} = {Quoted(key)}"));
        properties += string.Concat(new[] { "Complex", "Steady" }.Where(Has).Select(key => $", {key} = true"));
        string type = (string?)c["returns"] ?? "Transseries";
        return $"[{kind}({Quoted(kind)}{properties})] "
            + (
                kind == "Prove"
                    ? "public static class Claim { }"
                    : $"public static partial {(Has("solutions") ? $"IReadOnlyList<{type}>" : type)} {name}();"
            );
    }
}
