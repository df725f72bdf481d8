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
    // Both bound what one sum may cost while the user types. To bind a method costs about as much as to compile it.
    private const int MostOperations = 200;
    private const int MostHelperCharacters = 800;

    /// <summary>2^-20: a result that is this much smaller than its terms has lost six digits, or nearly all of a float's.</summary>
    private const double Loss = 1.0 / (1 << 20);

    private readonly BinaryExpressionSyntax sum;
    private readonly SemanticModel model;
    private readonly CancellationToken cancellation;
    private readonly BodyReader reader;

    /// <summary>Those of the sum, then those that only the conditions around it read.</summary>
    private readonly List<Input> inputs = [];
    private Probe[]? conditions;
    private bool readsConditions;
    private int inlined;

    public Difference(BinaryExpressionSyntax sum, SemanticModel model, CancellationToken cancellation)
    {
        (this.sum, this.model, this.cancellation) = (sum, model, cancellation);
        reader = NewReader();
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
            || inputs.Count > Trials.MostInputs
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
        bool isAddition = operation.OperatorKind == BinaryOperatorKind.Add;
        Cancelling? Towards(bool atZero)
        {
            Cancelling? first = null;
            foreach (Input input in Inputs)
            {
                var place = new Cancelling(input, atZero);
                bool cancels = false;
                bool isAdmitted = atZero && input.Type.IsInteger();
                for (int setting = 0; setting < Trials.Settings && !isAdmitted; setting++)
                {
                    if (Cancels(left, right, isAddition, place, setting))
                    {
                        (cancels, isAdmitted) = (true, IsAdmitted(place, setting));
                    }
                }

                // Code that keeps a away from 0 in 1 - exp(-a*t) has dealt with this sum, though t could be small too.
                if (cancels && !isAdmitted)
                {
                    return null;
                }

                first ??= cancels ? place : null;
            }

            return first;
        }

        Cancelling? small = Towards(atZero: true);
        Cancelling? large = small?.Input == inputs[0] ? null : Towards(atZero: false);
        return large is not null && (small is null || inputs.IndexOf(large.Input) < inputs.IndexOf(small.Input)) ? large : small;
    }

    private BodyReader NewReader() =>
        new(model.Compilation, cancellation)
        {
            FreeVariable = Free,
            MaxOperations = MostOperations,
            MaxBodyCharacters = MostHelperCharacters,
            ReadsAllAssertions = true,
        };

    /// <summary>
    /// Whether the result is seen to lose its digits at the farthest size that tells, and is not simply zero. A loss that is
    /// there at a usual size too is the doing of another input.
    /// </summary>
    private bool Cancels(Probe left, Probe right, bool isAddition, Cancelling place, int setting)
    {
        Wide ShareAt(int? exponent)
        {
            Wide[] arguments = Arguments(place, exponent, setting);
            Wide term = left.At(arguments);
            return (isAddition ? term + right.At(arguments) : term - right.At(arguments)) / term;
        }

        bool hasLost = false;
        foreach (int exponent in Trials.Exponents)
        {
            Wide share = ShareAt(exponent);
            hasLost |= share.Bound <= Loss;
            if (share.HasSign)
            {
                return hasLost && !(ShareAt(null).Bound <= Loss);
            }
        }

        return false;
    }

    private bool IsAdmitted(Cancelling place, int setting)
    {
        conditions ??= ConditionsOnInputs();
        Wide[] arguments = Arguments(place, Trials.Exponents[0], setting);
        return Array.TrueForAll(conditions, condition => condition.At(arguments).Bound != 0);
    }

    /// <summary>Without an exponent, all inputs have their usual values.</summary>
    private Wide[] Arguments(Cancelling place, int? exponent, int setting)
    {
        var arguments = new Wide[inputs.Count];
        for (int i = 0; i < arguments.Length; i++)
        {
            double usual = inputs[i].Type.IsInteger() ? Math.Ceiling(Trials.Usual(setting, i)) : Trials.Usual(setting, i);
            arguments[i] = inputs[i] == place.Input && exponent is { } size ? Math.Pow(2, place.AtZero ? -size : size) : usual;
        }

        return arguments;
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
            && (readsConditions || Candidates.IsWorthInlining(written))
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
        BodyReader inner = NewReader();
        while (written is ParenthesizedExpressionSyntax parentheses)
        {
            written = parentheses.Expression;
        }

        object? value =
            ++inlined < Trials.MostDefinitions && model.GetOperation(written, cancellation) is { } operation ? inner.ReadAlone(operation) : null;
        if (value is not null && (readsConditions || inputs.Count <= Trials.MostInputs))
        {
            Definitions[use] = written;
            return value;
        }

        inputs.RemoveRange(known, inputs.Count - known);
        return null;
    }
}
