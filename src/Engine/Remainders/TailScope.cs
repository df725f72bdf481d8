using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>Takes formulas to models, given that of their variable. A formula that gets one is analytic on the whole half-line.</summary>
internal sealed class TailScope(RemainderProver prover, TailSeries variable)
{
    /// <summary>Up to this exponent a power is a product, which its base may vanish in.</summary>
    private const int LongestProduct = 128;

    /// <summary>The recurrence of gamma takes an argument to the right of its poles by at most so many steps.</summary>
    private const int LongestShift = 32;

    private readonly Dictionary<Formula, TailSeries> models = [];
    private readonly Dictionary<(TailSeries, Rational), TailSeries> powers = [];

    public TailSeries Variable { get; } = variable;

    /// <summary>What stands for an equation's unknowns.</summary>
    public Func<Unknown, TailSeries>? Unknowns { get; init; }

    /// <summary>The declaration whose point the variable tends to, if that point gives its primitives and inverses their meaning.</summary>
    public Definition? Home { get; init; }

    private TailScale Scale => Variable.Scale;

    public TailSeries Of(Formula formula) => Uncleaned(formula).Cleaned();

    /// <summary>The model with the terms at its start that may be zero, for a caller that knows the order of the formula.</summary>
    public TailSeries Uncleaned(Formula formula)
    {
        formula = prover.Graph.Normalize(formula);
        return models.TryGetValue(formula, out TailSeries? model) ? model : models[formula] = Translate(formula);
    }

    public TailSeries Of(IEnumerable<KnownTerm> terms) =>
        TailSeries.Sum(Scale, [.. terms.Select(term => Of(term.Monomial) * Scale.Term(Scale.Constants.Of(term.Value, term.Coefficient)))]);

    private static NoBoundException Unsupported() => new(BoundObstacle.Kind);

    private TailSeries Translate(Formula formula) =>
        formula switch
        {
            Formulas.Variable => Variable,
            Unknown unknown => Unknowns?.Invoke(unknown) ?? throw Unsupported(),
            _ when !formula.DependsOnVariable() => Scale.Term(Scale.Constants.Of(formula)),
            Sum => TailSeries.Sum(Scale, [.. formula.Operands.Select(Uncleaned)]),
            Negation negation => -Uncleaned(negation.Operand),
            Product => formula.Operands.Select(Of).Aggregate((a, b) => a * b),
            Reciprocal { Operand: Power power } when power.Exponent.TryGetRational(out Rational exponent) => Raise(Of(power.Base), -exponent),
            Reciprocal reciprocal => Raise(Of(reciprocal.Operand), -1),
            Power power when power.Exponent.TryGetRational(out Rational exponent) => Raise(Of(power.Base), exponent),
            Power power => TailFunctions.Exp(Of(power.Exponent * Builtins.Log.Of(power.Base))),
            Call call => Elementary(call) ?? OfGammaKin(call) ?? (call.Defined() is { } definition ? Uncleaned(definition) : Special(call)),
            Integral or Inverse or DefiniteIntegral when Home is not null => Composed(formula, Variable, at => Home.Of(formula, at)),
            Accumulation { IsPartialSum: true } sum when Of(sum.Last) is { Top.Growth: > 0 } last && last.Sign() > 0 =>
                Composed(sum.With([sum.Body, sum.First, new Variable()]), last),
            Reference reference =>
                Composed(new Reference(reference.Target, new Variable()), Of(reference.Argument), at => AtOwnPoint(reference.Target, at)),
            _ => throw Unsupported(),
        };

    /// <summary>Another declaration, whose expansion is its function's only at its own point.</summary>
    private Definition AtOwnPoint(Definition target, Point at)
    {
        bool isSame = (target.At.Value, at.Value) is ({ } own, { } other) ? Of(own - other).IsZero : target.At.Value == at.Value;
        return (isSame, at.Side == target.At.Side) switch
        {
            (true, true) => target,
            (true, false) when target.IsTwoSided() => target.OtherSide(),
            _ => throw Unsupported(),
        };
    }

    private TailSeries Raise(TailSeries a, Rational exponent)
    {
        if (!powers.TryGetValue((a, exponent), out TailSeries? power))
        {
            // The powers in an expansion differ by whole numbers, and each is one product away from the last.
            bool isProduct = exponent.Abs() > 1 && exponent.Abs() <= LongestProduct;
            powers[(a, exponent)] = power = (exponent.IsOne || a.IsZero, isProduct) switch
            {
                (true, _) => exponent.Sign > 0 ? a : throw Unsupported(),
                (_, true) => Raise(a, exponent - exponent.Sign) * Raise(a, exponent.Sign),
                _ => TailFunctions.Pow(a, exponent),
            };
        }

        return power;
    }

    private TailSeries? Elementary(Call call) =>
        call switch
        {
            _ when call.Is(Builtins.Exp) => TailFunctions.Exp(Of(call[0])),
            _ when call.Is(Builtins.Log) => TailFunctions.Log(Of(call[0])),
            _ when call.Is(Builtins.Sin) || call.Is(Builtins.Cos) => TailFunctions.Sin(Of(call[0]), call.Is(Builtins.Sin) ? 0 : 1),
            _ when call.Is(Builtins.Sqrt) => Raise(Of(call[0]), new Rational(1, 2)),
            _ when call.Is(Builtins.Cbrt) => Of(Builtins.Sign.Of(call[0]) * Builtins.Abs.Of(call[0]).Pow(new Rational(1, 3))),
            _ when call.Is(Builtins.Abs) => Of(Builtins.Sign.Of(call[0]) * call[0]),
            _ when call.Is(Builtins.Sign) => Scale.Term(SignOf(call[0])),
            _ when call.Is(Builtins.IfPositive) => Of(call[SignOf(call[0]) > 0 ? 1 : 2]),
            _ when call.Is(Builtins.Floor) => Floor(call[0]),
            _ => null,
        };

    private int SignOf(Formula formula) => Of(formula) is { IsZero: false } model ? model.Sign() : 0;

    private TailSeries Floor(Formula argument)
    {
        double nearest =
            Of(argument) is { IsZero: false, Top.Growth: > 0 } ? double.NaN : Math.Round(TailFunctions.Split(Of(argument)).Centre.Value.ToDouble());
        int below = Math.Abs(nearest) < int.MaxValue / 2 ? (int)nearest - (SignOf(argument - (int)nearest) < 0 ? 1 : 0) : throw Unsupported();
        return SignOf(argument - below) >= 0 && SignOf(argument - (below + 1)) < 0 ? Scale.Term(below) : throw Unsupported();
    }

    private TailSeries? OfGammaKin(Call call)
    {
        if (!call.Is(Builtins.Gamma) && !call.Is(Builtins.LogGamma) && !call.Is(Builtins.Polygamma))
        {
            return null;
        }

        TailSeries argument = Of(call[^1]);
        bool isLarge = argument.Top.Growth > 0;
        (TailCoefficient centre, TailSeries small) = TailFunctions.Split(argument);
        if (isLarge ? argument.Sign() < 0 : centre.Value.ToDouble() < -LongestShift)
        {
            throw Unsupported();
        }

        if (!isLarge && !centre.Value.IsPositive)
        {
            return Of(call.Function.AtPole?.Invoke(call) ?? (Builtins.LogGamma.Of(call[0] + 1) - Builtins.Log.Of(Builtins.Abs.Of(call[0]))));
        }

        if (call.Is(Builtins.Gamma))
        {
            return TailFunctions.Exp(Of(Builtins.LogGamma.Of(call[0])));
        }

        int order = call.Is(Builtins.Polygamma) && call[0].TryGetRational(out Rational n) ? (int)n : -1;
        return isLarge ? Special(call) : TailFunctions.Polygamma(order, centre, small);
    }

    /// <summary>A function of one varying argument, from its own expansion where that argument tends.</summary>
    private TailSeries Special(Call call)
    {
        if (call.Operands.Where(operand => operand.DependsOnVariable()).ToArray() is not [var argument])
        {
            throw Unsupported();
        }

        return Composed(call.WithOperands([.. call.Operands.Select(operand => operand == argument ? new Variable() : operand)]), Of(argument));
    }

    /// <param name="function">A formula in the variable that is one call, or one function without a formula.</param>
    /// <param name="argument">What stands for the variable.</param>
    /// <param name="declaration">The function's declaration at a point, if it is not just the formula.</param>
    private TailSeries Composed(Formula function, TailSeries argument, Func<Point, Definition>? declaration = null)
    {
        bool isLarge = argument.Top.Growth > 0;
        (TailCoefficient centre, TailSeries small) = TailFunctions.Split(argument);
        var at = isLarge ? new Point(null, argument.Sign()) : new Point(prover.Graph.Normalize(Scale.Constants.FormulaOf(centre)), small.Sign());

        // The greatest size of the reciprocal of the function's own X.
        TailSeries distance = isLarge ? Raise(argument, -1) : small;
        Wide threshold = TailSeries.Least(1 / TailSeries.Greatest(distance.Over(Scale.One)));
        (Truncation truncation, RemainderBound bound) = prover.Expand(function, at, declaration, Scale.Length, threshold);
        var inner = new TailScope(prover, argument);
        return inner.Of(truncation.Terms) + inner.Of(bound.Monomial).Envelope(bound.Size);
    }
}
