using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>The fitted pieces of a special function with one varying argument, inside a formula of several.</summary>
/// <param name="Function">The function.</param>
/// <param name="Constants">Its arguments; null for the one that varies.</param>
/// <param name="Pieces">In long rows.</param>
internal sealed record KernelTable(Function Function, EquatableArray<Rational?> Constants, EquatableArray<FittedPiece> Pieces)
{
    /// <summary>The tables share the room of one. A third of it still holds the arguments from 1/16 to 64.</summary>
    private const int MostTables = 3;

    private const string Letter = "t";

    /// <summary>The position of the argument that varies.</summary>
    public int Varying => Constants.ToList().IndexOf(null);

    public string Text => FormulaPrinter.Print(Call, Letter);

    private Call Call => Function.Of([.. Constants.Select(constant => constant is { } value ? (Formula)new Number(value) : new Variable())]);

    /// <summary>The tables for the calls in a formula. Functions without a quick kernel come first.</summary>
    public static List<KernelTable> Plan(Gate formula, Definition definition, EvaluatorContext context)
    {
        KernelTable[] wanted =
        [
            .. formula.Closure()
                .Where(IsWorthwhile)
                .Select(gate => new KernelTable(gate.Step.Function!, ConstantsOf(gate), default))
                .Distinct()
                .OrderBy(table => Kernels.Of(table.Function).HasCompensated)
                .Take(MostTables),
        ];
        return [.. wanted.Select(table => table with { Pieces = new(table.Fit(definition, wanted.Length, context)) }).Where(t => t.Pieces.Count > 0)];
    }

    public bool Serves(Gate gate) => gate.Is(Function) && ConstantsOf(gate).Equals(Constants);

    private static EquatableArray<Rational?> ConstantsOf(Gate gate) => new(gate.Operands.Select(operand => operand.Exact));

    /// <summary>The kernels of gamma and its logarithm's slope, and of the error functions, are tables already.</summary>
    private static bool IsWorthwhile(Gate gate) =>
        gate.Step.Function is { Cost: > Cost.Elementary } function
        && gate.Operands.Count(operand => operand.Exact is null) == 1
        && function.Kernel is not (nameof(Wide.Gamma) or nameof(Wide.ReciprocalGamma) or nameof(Wide.LogGamma) or nameof(Wide.LogPochhammer))
        && function.Kernel is not (nameof(Wide.Erf) or nameof(Wide.Erfc))
        && !(gate.Is(Builtins.Polygamma) && gate[0].Is(0));

    private List<FittedPiece> Fit(Definition outer, int tables, EvaluatorContext context) =>
        context.Attempt(2, part =>
        {
            var source = new Declaration(DeclarationKind.Expansion, outer.Source.Name, Text)
            {
                Signature = Signature.Scalar,
                NumberType = NumberType.Double,
                Parameters = new([Letter]),
                Ulps = 0.5,
            };
            var definition = new Definition(source, Letter, Point.Infinity) { Formula = Call };
            return TablePlanner.PlanKernel(new ReferenceValues(definition, new EvaluatorContext(definition, part), Target.Double), tables);
        }) ?? [];
}
