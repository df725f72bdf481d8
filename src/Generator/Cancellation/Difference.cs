using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Generator.Bodies;

namespace TransseriesDsl.Generator.Cancellation;

/// <summary>A local, parameter, field or property that a sum reads, and the places where it does.</summary>
internal sealed record Input(ISymbol Symbol, ITypeSymbol Type, Phrase Value)
{
    public List<SyntaxNode> Uses { get; } = [];
}

/// <summary>The leading terms of a sum cancel as this input tends to 0, or else to infinity.</summary>
internal sealed record Cancelling(Input Input, bool AtZero);

/// <summary>A C# sum or difference in ordinary code. It is said to cancel only on the evidence of arguments at which it provably does.</summary>
internal sealed class Difference
{
    private const int MostInputs = 3;

    // Both bound what one sum may cost while the user types.
    private const int MostOperations = 500;
    private const int MostDefinitions = 50;

    /// <summary>2^-20: a result that is this much smaller than its terms has lost six digits, or nearly all of a float's.</summary>
    private const double Loss = 1.0 / (1 << 20);

    /// <summary>
    /// The binary exponents at which an input is tried: from beyond any threshold that code would test, to where exp(exp(x)) is
    /// moderate.
    /// </summary>
    private static readonly int[] Exponents = [200, 50, 25, 9, 5, 2];

    /// <summary>Unremarkable values for the other inputs, as a start and a step: small and large, rising and falling.</summary>
    private static readonly (double First, double Step)[] Settings = [(0.83, -0.07), (2.3, 1.4), (19.1, -1.9)];

    private readonly BinaryExpressionSyntax sum;
    private readonly SemanticModel model;
    private readonly CancellationToken cancellation;
    private readonly BodyReader reader;

    /// <summary>Those of the sum, then those that only the conditions around it read.</summary>
    private readonly List<Input> inputs = [];
    private bool readsConditions;
    private int inlined;

    public Difference(BinaryExpressionSyntax sum, SemanticModel model, CancellationToken cancellation)
    {
        (this.sum, this.model, this.cancellation) = (sum, model, cancellation);
        reader = new BodyReader(model.Compilation, cancellation)
        {
            FreeVariable = Free,
            MaxOperations = MostOperations,
            ReadsAllAssertions = true,
        };
    }

    public IReadOnlyList<Input> Inputs { get; private set; } = [];

    /// <summary>The uses of the locals that hold a function's result, with their initializers: those are read as part of the sum.</summary>
    public Dictionary<SyntaxNode, ExpressionSyntax> Definitions { get; } = [];

    /// <summary>
    /// The first input and point towards which the sum cancels, and which the code does not exclude. The other inputs are fixed
    /// and positive.
    /// </summary>
    public Cancelling? Find()
    {
        if (
            model.GetOperation(sum, cancellation) is not IBinaryOperation { OperatorMethod: null } operation
            || !operation.Type.IsReal()
            || reader.ReadAlone(operation.LeftOperand) is not Phrase first
            || reader.ReadAlone(operation.RightOperand) is not Phrase second
            || inputs.Count > MostInputs
        )
        {
            return null;
        }

        Inputs = [.. inputs];
        if (inputs.Count == 0 || Probe.Of(first, cancellation) is not { } left || Probe.Of(second, cancellation) is not { } right)
        {
            return null;
        }

        readsConditions = true;
        var conditions = new Lazy<Probe[]>(ConditionsOnInputs);
        bool isAddition = operation.OperatorKind == BinaryOperatorKind.Add;
        List<Cancelling> found = [];
        foreach (bool atZero in (bool[])[true, false])
        {
            var trials = Inputs
                .Where(input => !(atZero && input.Type.IsInteger()))
                .Select(input => new Cancelling(input, atZero))
                .SelectMany(place => Settings.Where(setting => Cancels(left, right, isAddition, place, setting)).Select(setting => (place, setting)))
                .ToLookup(trial => trial.place, trial => trial.setting);

            // Code that keeps a away from 0 in 1 - exp(-a*t) has dealt with this sum, though t could be small too.
            if (trials.Count > 0 && trials.All(trial => trial.Any(setting => conditions.Value.All(test => MayHold(test, trial.Key, setting)))))
            {
                found.Add(trials.First().Key);
            }
        }

        return found.OrderBy(place => inputs.IndexOf(place.Input)).FirstOrDefault();
    }

    /// <summary>Whether the result is seen to lose its digits at the farthest size that tells, and is not simply zero.</summary>
    private bool Cancels(Probe left, Probe right, bool isAddition, Cancelling place, (double, double) setting)
    {
        bool hasLost = false;
        foreach (int exponent in Exponents)
        {
            Wide[] arguments = Arguments(place, exponent, setting);
            Wide term = left.At(arguments);
            Wide result = isAddition ? term + right.At(arguments) : term - right.At(arguments);
            Wide share = result / term;
            hasLost |= share.Bound <= Loss;
            if (hasLost ? result.HasSign : share.HasSign)
            {
                return hasLost;
            }
        }

        return false;
    }

    private bool MayHold(Probe condition, Cancelling place, (double, double) setting) =>
        condition.At(Arguments(place, Exponents[0], setting)).Bound != 0;

    private Wide[] Arguments(Cancelling place, int exponent, (double First, double Step) setting)
    {
        Wide ValueOf(Input input, int position)
        {
            double usual = Math.Abs(setting.First + (position * setting.Step));
            return input == place.Input ? Math.Pow(2, place.AtZero ? -exponent : exponent)
                : input.Type.IsInteger() ? Math.Ceiling(usual)
                : usual;
        }

        return [.. inputs.Select(ValueOf)];
    }

    /// <summary>Each is 1 where it holds, and else 0.</summary>
    private Probe[] ConditionsOnInputs() =>
        [
            .. new Surroundings(sum, model, reader, cancellation)
                .Conditions()
                .Select(condition => Probe.Of(new Choice(sum, condition, Computed.Whole(sum, 1), Computed.Whole(sum, 0)), cancellation))
                .OfType<Probe>()
                .Where(condition => condition.Inputs.Any(position => position < Inputs.Count)),
        ];

    private object? Free(IOperation operation)
    {
        ISymbol? symbol = operation switch
        {
            ILocalReferenceOperation reference => reference.Local,
            IParameterReferenceOperation reference => reference.Parameter,
            IPropertyReferenceOperation { Property.IsIndexer: true } => null,
            IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation } reference => reference.Member,
            _ => null,
        };
        Input? input = inputs.Find(known => SymbolEqualityComparer.Default.Equals(known.Symbol, symbol));

        // A condition may test an input through a local, as in "double size = Math.Abs(x)".
        if (
            input is null
            && operation is ILocalReferenceOperation { Syntax: IdentifierNameSyntax use }
            && Locals.Definition(use) is { } written
            && (readsConditions || Candidates.CallsFunction(written))
            && Inlined(use, written) is { } value
        )
        {
            return value;
        }

        if (symbol is null || !operation.Type.IsNumber())
        {
            return null;
        }

        if (input is null)
        {
            inputs.Add(input = new(symbol, operation.Type!, Computed.Parameter(operation.Syntax, inputs.Count, symbol.Name)));
        }

        input.Uses.Add(operation.Syntax);
        return input.Value;
    }

    /// <summary>The value of a local's initializer; null if the local is better taken as an input.</summary>
    private object? Inlined(IdentifierNameSyntax use, ExpressionSyntax written)
    {
        int known = inputs.Count;
        var inner = new BodyReader(model.Compilation, cancellation) { FreeVariable = Free, MaxOperations = MostOperations };
        while (written is ParenthesizedExpressionSyntax parentheses)
        {
            written = parentheses.Expression;
        }

        object? value = ++inlined < MostDefinitions && model.GetOperation(written, cancellation) is { } operation ? inner.ReadAlone(operation) : null;
        if (value is not null && (readsConditions || inputs.Count <= MostInputs))
        {
            Definitions[use] = written;
            return value;
        }

        inputs.RemoveRange(known, inputs.Count - known);
        return null;
    }
}
