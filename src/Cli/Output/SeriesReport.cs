using System.Text.Json.Nodes;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Cli.Output;

/// <summary>Reads the beginning of a series into an answer.</summary>
/// <param name="answer">Where it goes.</param>
/// <param name="progress">Told the number of the term that is being sought.</param>
internal sealed class SeriesReport(Answer answer, Action<int> progress)
{
    /// <summary>A coefficient or a limit as a JSON number, if it is a real number within the range of a double.</summary>
    public static double? Approximate(Constant? constant) =>
        constant is { Value: { IsParametric: false, Level: null }, IsReal: true } && constant.ToDouble() is var value && double.IsFinite(value)
            ? value
            : null;

    /// <summary>Adds a line, and the same to <paramref name="json"/>. If a term cannot be found, those before it are kept.</summary>
    /// <param name="series">The series.</param>
    /// <param name="count">The number of terms, or null for all of a truncation.</param>
    /// <param name="prefix">What the line starts with.</param>
    /// <param name="json">The object for this series.</param>
    public void Add(Transseries series, int? count, string prefix, JsonObject json)
    {
        bool latex = answer.Format == Format.Latex;
        List<string> pieces = [];
        JsonArray terms = [];
        Remainder? remainder = null;
        try
        {
            progress(1);
            foreach (Term term in series.Terms)
            {
                if (pieces.Count == count)
                {
                    remainder = new Remainder(series.Field, term.Monomial.Product);
                    break;
                }

                if (answer.Format == Format.Json)
                {
                    terms.Add(ToJson(term));
                }

                pieces.Add(latex ? term.ToLatex() : term.ToString());
                progress(pieces.Count + 1);
            }

            remainder ??= series.Remainder;
        }
        catch (Exception exception) when (pieces.Count == count && exception is TransseriesException or RefusalException)
        {
            // All that was asked for is known; only the order of the rest is not.
        }
        finally
        {
            bool isComplete = remainder is { Monomial: null };
            if (remainder is not null || pieces.Count > 0)
            {
                pieces.AddRange(isComplete ? [] : [latex ? remainder?.ToLatex() ?? @"\cdots" : remainder?.ToString() ?? "..."]);
                answer.Lines.Add(prefix + Notation.Sum(pieces));
            }

            json["terms"] = terms;
            json["remainder"] = isComplete ? null : remainder?.ToString();
            json["complete"] = isComplete;
            json["basis"] = new JsonArray([.. series.Basis.Select(monomial => JsonValue.Create(monomial.ToString()))]);
        }
    }

    private static JsonObject ToJson(Term term) =>
        new()
        {
            ["text"] = term.ToString(),
            ["latex"] = term.ToLatex(),
            ["coefficient"] = term.Coefficient.ToString(),
            ["value"] = Approximate(term.Coefficient),
            ["monomial"] = term.Monomial.ToString(),
        };
}
