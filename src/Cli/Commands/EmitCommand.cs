using System.CommandLine;
using TransseriesDsl.Cli.Input;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Output;

namespace TransseriesDsl.Cli.Commands;

internal sealed class EmitCommand : FormulaCommand
{
    private static readonly Dictionary<string, Shape?> Kinds = new()
    {
        ["transseries"] = new(Signature.Transseries),
        ["solutions"] = new(Signature.Solutions),
        ["complex"] = new(Signature.ComplexTransseries),
        ["complex-solutions"] = new(Signature.ComplexSolutions),
        ["families"] = new(Signature.Solutions, IsGeneral: true),
        ["complex-families"] = new(Signature.ComplexSolutions, IsGeneral: true),
        ["limit"] = new(Signature.Limit),
        ["series-rational"] = new(Signature.PowerSeries, NumberType.Rational),
        ["series-double"] = new(Signature.PowerSeries, NumberType.Double),
        ["series-modint"] = new(Signature.PowerSeries, NumberType.ModInt),
        ["double"] = new(Signature.Scalar, NumberType.Double),
        ["float"] = new(Signature.Scalar, NumberType.Single),
        ["span-double"] = new(Signature.Span, NumberType.Double),
        ["span-float"] = new(Signature.Span, NumberType.Single),
        ["edecimal"] = new(Signature.Precise, NumberType.EDecimal),
        ["efloat"] = new(Signature.Precise, NumberType.EFloat),
        ["analytic"] = new(Signature.Analytic),
    };

    private readonly Option<Shape?> kind = SharedOptions.Choice(
        "--as",
        $"The method's signature: {string.Join(", ", Kinds.Keys)}. The default is the first, or complex if the formula needs it.",
        Kinds
    );
    private readonly Option<string> name = SharedOptions.Text("--name", "name", "The method's name; F by default.");
    private readonly Option<long?> terms = SharedOptions.Count("--terms", "Make the evaluator sum exactly this many terms.");
    private readonly Option<long?> modulus = SharedOptions.Count("--modulus", "The prime for series-modint.", long.MaxValue);

    public EmitCommand(Terminal terminal)
        : base(terminal, "emit", "formula", "Print the C# that the generator writes for a formula or an equation.") =>
        AddAll(kind, name, Shared.Near, Shared.Initial, Shared.Domain, terms, modulus);

    protected override Declaration Declare(Declaration declaration, ParseResult arguments)
    {
        (Signature signature, NumberType type, bool isGeneral) = arguments.GetValue(kind) ?? new(Signature.Transseries);
        bool isSystem = Lexer.Read(declaration.Text).Count(token => token.Kind == TokenKind.Equal) > 1;
        if (signature is Signature.Solutions or Signature.ComplexSolutions && Declarations.KindOf(declaration.Text) != DeclarationKind.Equation)
        {
            throw new UsageException($"--as {(isGeneral ? "families" : "solutions")} needs an equation");
        }

        if (declaration.Parameters.Count > 0 && !TakesArguments(signature))
        {
            throw new UsageException("--parameters applies only to an evaluator: this method takes no arguments");
        }

        return declaration with
        {
            Kind = Declarations.KindOf(declaration.Text),
            Name = Declarations.Name(arguments.GetValue(name) ?? "F"),
            Signature = signature == Signature.PowerSeries && isSystem ? Signature.PowerSeriesSystem : signature,
            NumberType = type,
            IsGeneral = isGeneral,
            Terms = (int?)arguments.GetValue(terms),
            Modulus = arguments.GetValue(modulus),
        };
    }

    protected override bool PicksType(ParseResult arguments) => arguments.GetValue(kind) is null;

    protected override void Compute(Request request, Job job)
    {
        request = TakesArguments(request.Subject.Signature) ? Evaluator.WithParameters(request) : request;
        job.Answer.Lines.Add(GeneratedFile.Write(request.Subject, job.Plan(request)!).TrimEnd('\n'));
    }

    private static bool TakesArguments(Signature signature) => signature is Signature.Scalar or Signature.Span or Signature.Precise;

    private readonly record struct Shape(Signature Signature, NumberType Type = NumberType.None, bool IsGeneral = false);
}
