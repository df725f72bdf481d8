using System.CommandLine;
using System.Globalization;
using TransseriesDsl.Cli.Input;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.Cli.Plotting;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Commands;

internal sealed class PlotCommand : FormulaCommand
{
    private const int DefaultTerms = 4;

    /// <summary>Exact coefficients up to here take about a second.</summary>
    private const int LastIndex = 200;

    private readonly Option<string> output = SharedOptions.Text("--output", "path", "The SVG file to write; without it, standard output.");
    private readonly Option<long?> terms = SharedOptions.Count(
        "--terms",
        $"The longest truncation; {DefaultTerms} terms by default.",
        ErrorChart.MostTruncations
    );
    private readonly Option<string> from = SharedOptions.Text(
        "--from",
        "distance",
        "The least distance to the point, or the least |x| at infinity; 1e-10 or 1 by default."
    );
    private readonly Option<string> to = SharedOptions.Text(
        "--to",
        "distance",
        $"The greatest; 1 or 1e10 by default, and {LastIndex} for a sequence."
    );

    public PlotCommand(Terminal terminal)
        : base(
            terminal,
            "plot",
            "formula",
            "Draw the relative error of successive truncations, and of the plain formula beside the generated evaluator."
        ) => AddAll(output, terms, from, to, Shared.Near, Shared.Initial, Shared.Domain);

    protected override Declaration Declare(Declaration declaration, ParseResult arguments) =>
        declaration with
        {
            Kind = Declarations.KindOf(declaration.Text),
            Signature = Signature.Scalar,
            NumberType = NumberType.Double,
        };

    protected override void Compute(Request request, Job job)
    {
        string? path = job.Arguments.GetValue(output);
        if (path is not null && !path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException($"the picture is SVG, so '{path}' must end in .svg");
        }

        request = Evaluator.WithParameters(request);
        Definition definition = Binder.Bind(request, job.Context.Warn);
        if (definition.Parameters.Count > 0)
        {
            throw new UsageException($"a plot needs numbers: put one in place of '{definition.Parameters[0]}'");
        }

        bool isFinite = definition.At.Value is not null;
        bool isSequence = SequenceComparison.IsSequence(definition);
        double farthest = isSequence ? LastIndex : 1e10;
        double least = Distance(job.Arguments, from) ?? (isFinite ? 1e-10 : 1);
        double most = Distance(job.Arguments, to) ?? (isFinite ? 1 : farthest);
        if (least >= most)
        {
            throw new UsageException($"--from ({least:G}) must be below --to ({most:G})");
        }

        job.Activity = "Expanding";
        int count = (int?)job.Arguments.GetValue(terms) ?? DefaultTerms;
        if (isSequence)
        {
            definition = Binder.Bind(new Request(request.Subject with { Signature = Signature.ComplexTransseries }, request.Siblings), _ => { });
            Transseries growth = DefinitionExpander.Expand(definition, job.Context);
            job.Activity = "Measuring";
            var comparison = new SequenceComparison(definition, job.Context, growth, count);
            Save(ErrorChart.Draw(definition, comparison.Measure(least, Math.Min(most, int.MaxValue - 1))), path, job.Answer);
            return;
        }

        Transseries expansion = DefinitionExpander.Expand(definition, job.Context);
        Formula[] series = [.. expansion.Terms.Take(count).Select(ElementFormulas.In(expansion).Of)];
        job.Activity = "Building the evaluator";
        Func<double, double> evaluator = CompiledEvaluator.Load(request.Subject, job.Plan(request)!, job.Context.Work.Cancellation);
        job.Activity = "Measuring";
        ErrorCurves curves = new ErrorSampler(definition, job.Context).Measure(least, most, series, evaluator);
        Save(ErrorChart.Draw(definition, curves), path, job.Answer);
    }

    private static double? Distance(ParseResult arguments, Option<string> option) =>
        arguments.GetValue(option) switch
        {
            null => null,
            string text
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is >= 1e-300 and <= 1e300 =>
                value,
            string text => throw new UsageException($"{option.Name} takes a number from 1e-300 to 1e300, not '{text}'"),
        };

    private static void Save(string svg, string? path, Answer answer)
    {
        if (path is null)
        {
            answer.Lines.Add(svg);
            return;
        }

        try
        {
            File.WriteAllText(path, svg + "\n");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot write '{path}': {exception.Message}");
        }
    }
}
