using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Code;

/// <summary>
/// Turns the formulas of a <see cref="FormulaGraph"/> into gates. Arithmetic and functions are the same for all uses; a
/// subclass says what the names stand for, and how to compute what has no formula.
/// </summary>
internal abstract class Lowering(Circuit circuit)
{
    /// <summary>Nested sums and products are merged to this depth. A shared node would be repeated exponentially often.</summary>
    private const int DeepestMerge = 4;

    private readonly Dictionary<Formula, Gate> done = [];

    public Circuit Circuit { get; } = circuit;

    /// <summary>The terms of a sum, through nested sums and negations.</summary>
    public static IEnumerable<(Formula Term, bool IsNegated)> Terms(Formula formula, bool isNegated = false, int depth = 0) =>
        formula switch
        {
            Sum when depth < DeepestMerge => formula.Operands.SelectMany(operand => Terms(operand, isNegated, depth + 1)),
            Negation negation => Terms(negation.Operand, !isNegated, depth),
            _ => [(formula, isNegated)],
        };

    /// <summary>The factors of a product, through nested products and reciprocals.</summary>
    public static IEnumerable<(Formula Factor, bool IsDivisor)> Factors(Formula formula, bool isDivisor = false, int depth = 0) =>
        formula switch
        {
            Product when depth < DeepestMerge => formula.Operands.SelectMany(operand => Factors(operand, isDivisor, depth + 1)),
            Reciprocal reciprocal => Factors(reciprocal.Operand, !isDivisor, depth),
            Negation negation => Factors(negation.Operand, isDivisor, depth).Append((new Number(-1), false)),
            _ => [(formula, isDivisor)],
        };

    public Gate Lower(Formula formula) => done.TryGetValue(formula, out Gate? gate) ? gate : done[formula] = Translate(formula);

    /// <summary>A variable, a parameter, an unknown, a reference, an operator or a binding.</summary>
    protected abstract Gate Resolve(Formula formula);

    protected virtual Gate Translate(Formula formula) =>
        formula switch
        {
            Number number => Circuit.Number(number.Value),
            Sum => Add(formula),
            Product or Reciprocal => Multiply(formula),
            Negation negation => -Lower(negation.Operand),
            Power power when power.Base.Is(Builtins.E) => Lower(power.Exponent).Then(Builtins.Exp),
            Power power => Circuit.Call(Builtins.Pow, Lower(power.Base), Lower(power.Exponent)),
            Call call => Apply(call),
            _ => Resolve(formula),
        };

    /// <summary>The terms of a sum that vary, plus the value of the others.</summary>
    protected virtual Gate AddConstant(Gate varying, Gate constant, Formula constantTerms) => varying + constant;

    private Gate Apply(Call call)
    {
        bool isChain = call.Function.Arity.Most == Function.Any && call.Function.Indices is null;
        if (!Circuit.Computes(call.Function, isChain ? 2 : call.Operands.Count))
        {
            return (call.Defined() ?? call.Function.Equation?.Invoke(call).Through) is { } definition ? Lower(definition) : Circuit.Missing;
        }

        Gate[] operands = [.. call.Operands.Select(Lower)];
        return isChain ? operands.Aggregate((a, b) => Circuit.Call(call.Function, a, b)) : Circuit.Call(call.Function, operands);
    }

    /// <summary>A sum. Its constants are gathered, and join the term that they would cancel against.</summary>
    private Gate Add(Formula sum)
    {
        List<Gate> terms = [];
        List<Formula> constants = [];
        Gate constant = Circuit.Number(0);
        foreach ((Formula term, bool isNegated) in Terms(sum))
        {
            Gate gate = isNegated ? -Lower(term) : Lower(term);
            if (gate.IsConstant)
            {
                constant += gate;
                constants.Add(isNegated ? -term : term);
            }
            else
            {
                terms.Add(gate);
            }
        }

        int partner = terms.FindIndex(term =>
            constant.Is(-1) ? term.Is(Builtins.Exp) : constant.Is(1) && term.Operation == Operation.Negate && term[0].Is(Builtins.Exp)
        );
        if (partner >= 0)
        {
            (terms[partner], constant) = (terms[partner] + constant, Circuit.Number(0));
        }

        return AddConstant(terms.Aggregate(Circuit.Number(0), (a, b) => a + b), constant, new Sum([.. constants]));
    }

    /// <summary>A product with one division. Fractions stay whole numbers above and below, so that x/3 is exact where it can be.</summary>
    private Gate Multiply(Formula product)
    {
        Gate above = Circuit.Number(1),
            below = above,
            scale = above;
        bool hasPi = false;
        foreach ((Formula factor, bool isDivisor) in Factors(product))
        {
            Gate gate = Lower(factor);
            if (factor.Is(Builtins.Pi) && gate.IsConstant && !isDivisor && !hasPi)
            {
                hasPi = true;
            }
            else if (gate.IsConstant)
            {
                scale = isDivisor ? scale / gate : scale * gate;
            }
            else if (isDivisor && !gate.Is(Builtins.Gamma))
            {
                below *= gate;
            }
            else
            {
                // The reciprocal of gamma has a value at the poles.
                above *= isDivisor ? gate[0].Then(Builtins.ReciprocalGamma) : gate;
            }
        }

        // Pi stays outermost, where a sine can take it off.
        if (hasPi && (scale.Exact is null || above.IsConstant))
        {
            (scale, hasPi) = (scale * Circuit.Pi, false);
        }

        // A double-double holds both parts of such a fraction exactly.
        if (scale.Exact is { BitLength: < 100 } fraction && !Literal.Of(scale.Value).IsDouble)
        {
            (scale, below) = (Circuit.Number(fraction.Numerator), Circuit.Number(fraction.Denominator) * below);
        }

        return hasPi ? Circuit.Pi * (scale * above / below) : scale * above / below;
    }
}
