using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>A formula in a complex variable: what must not vanish or be negative where it is analytic, and its values on discs.</summary>
internal sealed class ComplexFormula
{
    private readonly Interpreter interpreter;
    private readonly FormulaGraph graph;
    private readonly Dictionary<Formula, ComplexDisc> constants = [];
    private readonly Dictionary<Formula, Formula?> definitions = [];
    private readonly Dictionary<Formula, ComplexDisc> values = [];
    private readonly HashSet<Formula> visited = [];
    private ComplexDisc place = ComplexDisc.Unknown;

    public ComplexFormula(Interpreter interpreter, Formula formula)
    {
        this.interpreter = interpreter;
        graph = new(interpreter.Tower.Field.Work);
        Visit(graph.Normalize(formula));
    }

    /// <summary>The formula is analytic where none of these vanishes. Each comes after those that it needs itself.</summary>
    public List<Formula> Guards { get; } = [];

    /// <summary>The arguments of its logarithms and of its powers that are not whole.</summary>
    public List<Formula> Radicands { get; } = [];

    /// <summary>Whether it is a rational function as written.</summary>
    public bool IsRational { get; private set; } = true;

    private Tower Tower => interpreter.Tower;

    public static bool IsParametric(Formula formula) => formula.Any(node => node is Parameter or Known { Value.IsParametric: true });

    /// <summary>The coefficients of a polynomial with constant coefficients; null for any other formula.</summary>
    public static Element[]? AsPolynomial(Interpreter interpreter, Formula formula)
    {
        var form = new RationalForm(interpreter, unfolds: false);
        return Univariate.In(form.Read(formula), form.Variable) is { } p && Array.TrueForAll(p, part => part.Level is null) ? p : null;
    }

    /// <summary>
    /// A formula without square roots and without Lambert's function that vanishes wherever a guard does, on any branch; null if none is known.
    /// </summary>
    public Formula? Norm(Formula guard)
    {
        var form = new RationalForm(interpreter, unfolds: false);
        Element value = Element.From(form.Read(guard).Numerator);
        static bool IsBranched(OpaqueAtom atom) => atom.Argument is not null && (atom.Function is null || atom.Function == Builtins.LambertW);
        while (value.Atoms.OfType<OpaqueAtom>().Where(IsBranched).OrderBy(atom => atom.Formula.Nodes().Count()).LastOrDefault() is { } outer)
        {
            if ((outer.Function is null ? WithoutRoot(value, outer) : WithoutLambert(value, outer)) is not { IsSyntacticZero: false } norm)
            {
                return null;
            }

            value = Element.From(norm.Numerator);
        }

        return graph.Normalize(RationalForm.Write(value));
    }

    /// <summary>The number of zeros and poles of a rational function, with their multiplicities; null for any other formula.</summary>
    public int? Degree(Formula formula)
    {
        var form = new RationalForm(interpreter, unfolds: false);
        Element value = form.Read(formula);
        int? Of(Polynomial part) =>
            Univariate.In(Element.From(part), form.Variable) is { } p && Array.TrueForAll(p, term => term.Level is null) ? p.Length - 1 : null;
        return value.Denominator.Factors.Aggregate(Of(value.Numerator), (sum, factor) => sum + (factor.Power * Of(factor.Base)));
    }

    public ComplexDisc At(Formula node, ComplexDisc z)
    {
        if (z.Centre != place.Centre || z.Radius != place.Radius)
        {
            values.Clear();
            place = z;
        }

        return Value(node);
    }

    /// <summary>(e + o·sqrt(r))·(e - o·sqrt(r)).</summary>
    private static Element? WithoutRoot(Element value, OpaqueAtom radicand)
    {
        Element[] parts = [0, 0];
        foreach ((PowerProduct power, Polynomial factor) in value.Numerator.Collect(atom => atom == radicand))
        {
            if (2 * power[radicand].Value is not { IsRational: true, Rational: { IsInteger: true } halves })
            {
                return null;
            }

            parts[halves.Numerator.IsEven ? 0 : 1] += Element.From(factor) * radicand.Argument!.Pow((halves / 2).Floor());
        }

        return parts[1].IsSyntacticZero ? parts[0] : parts[0].Pow(2) - (parts[1].Pow(2) * radicand.Argument!);
    }

    /// <summary>W(u) is a constant c only where u = c·exp(c).</summary>
    private Element? WithoutLambert(Element value, OpaqueAtom lambert) =>
        Univariate.In(value, lambert) is [var rest, var slope] && -rest / slope is { Level: null } root
            ? lambert.Argument! - (root * Tower.ExpLog.Exp(root))
            : null;

    private ComplexDisc Value(Formula node)
    {
        if (!values.TryGetValue(node, out ComplexDisc value))
        {
            Tower.Field.Work.Spend(1);
            values[node] = value = node.DependsOnVariable() ? Compute(node) : Constant(node);
        }

        return value;
    }

    private ComplexDisc Constant(Formula node)
    {
        if (!constants.TryGetValue(node, out ComplexDisc disc))
        {
            Element value = interpreter.Constant(node);
            Balls.ComplexBall ball = value.IsParametric ? Balls.Ball.Indeterminate : ComplexConstants.Evaluate(Tower.Field, value, 128);
            constants[node] = disc = ball.IsFinite
                ? ComplexDisc.Around(ball.ToComplex(), (ball.Re.Error + ball.Im.Error).Upper.ToDouble() * 2)
                : ComplexDisc.Unknown;
        }

        return disc;
    }

    private ComplexDisc Compute(Formula node)
    {
        ComplexDisc Turned(double sign) => (Value(node.Operands[0]) * new ComplexDisc(new Complex(0, sign), 0)).Exp();
        return node switch
        {
            Variable => place,
            Sum => node.Operands.Select(Value).Aggregate((a, b) => a + b),
            Product => node.Operands.Select(Value).Aggregate((a, b) => a * b),
            Negation => -Value(node.Operands[0]),
            Reciprocal => Value(node.Operands[0]).Inverse(),
            Power power => WholeExponent(power) is { } n ? Value(power.Base).Pow(n) : Value(power.Base).Pow(Value(power.Exponent)),
            _ when node.Is(Builtins.Exp) => Value(node.Operands[0]).Exp(),
            _ when node.Is(Builtins.Log) => Value(node.Operands[0]).Log(),
            _ when node.Is(Builtins.Sqrt) => Value(node.Operands[0]).Pow(new ComplexDisc(0.5, 0)),
            _ when node.Is(Builtins.Cbrt) => Value(node.Operands[0]).Pow(ComplexDisc.Around(1.0 / 3, 0)),
            _ when node.Is(Builtins.LambertW) => Value(node.Operands[0]).LambertW(),
            _ when node.Is(Builtins.Cos) => (Turned(1) + Turned(-1)) * new ComplexDisc(0.5, 0),
            _ when node.Is(Builtins.Sin) => (Turned(1) + -Turned(-1)) * new ComplexDisc(new Complex(0, -0.5), 0),
            _ => Definition(node) is { } defined ? Value(defined) : ComplexDisc.Unknown,
        };
    }

    private static int? WholeExponent(Power power) =>
        power.Exponent.TryGetRational(out Rational n) && n.IsInteger && n.Abs() < int.MaxValue ? (int)n.Numerator : null;

    private Formula? Definition(Formula node) =>
        definitions.TryGetValue(node, out Formula? known)
            ? known
            : definitions[node] = (node as Call)?.Defined() is { } defined ? graph.Normalize(defined) : null;

    private void Visit(Formula node)
    {
        if (!node.DependsOnVariable() || !visited.Add(node))
        {
            return;
        }

        if (node is Operator or Binding or Reference or Unknown || node.Has(Traits.Piecewise))
        {
            throw new RefusalException(ProblemId.Undecided, "the singularities of this in the complex plane are not known", node.Span);
        }

        node.Operands.ToList().ForEach(Visit);
        IsRational &= node is not Call && (node is not Power power || WholeExponent(power) is not null);
        if (node is Reciprocal || (node is Power whole && WholeExponent(whole) < 0))
        {
            Guard(node.Operands[0]);
        }
        else if ((node is Power real && WholeExponent(real) is null) || node.Is(Builtins.Log) || node.Is(Builtins.Sqrt) || node.Is(Builtins.Cbrt))
        {
            Guard(node.Operands[0]);
            Radicands.AddRange(node.Operands[0].DependsOnVariable() && !Radicands.Contains(node.Operands[0]) ? [node.Operands[0]] : []);
        }
        else if (Definition(node) is { } defined && node is Call { Function.Singularities: null })
        {
            Visit(defined);
        }
        else if (node is Call call && !call.Is(Builtins.Exp) && !call.Has(Traits.Periodic))
        {
            VisitSpecial(call);
        }
    }

    /// <summary>
    /// A function is singular only where it is on the real line, or where its derivative is. Its cuts lead straight outwards from there.
    /// </summary>
    private void VisitSpecial(Call call)
    {
        IEnumerable<Formula> ofSlope = graph.Derivative(call).Nodes().Except(call.Nodes()).Where(node => node is not Call || node.Is(Builtins.Sqrt));
        Formula[] guards =
        [
            .. call.Singularities().Concat(ofSlope.SelectMany(node => node.Singularities())).Where(guard => guard.DependsOnVariable()),
        ];
        bool isMonomial = AsPolynomial(interpreter, call[^1])?.Count(part => !part.IsSyntacticZero) == 1;
        if (call.Operands.Take(call.Operands.Count - 1).Any(order => order.DependsOnVariable()) || (guards.Length > 0 && !isMonomial))
        {
            throw new RefusalException(
                ProblemId.Undecided,
                $"the cuts of {call.Function} are followed only at a multiple of a power of the variable",
                call.Span
            );
        }

        Array.ForEach(guards, guard => Guard(graph.Normalize(guard)));
    }

    /// <summary>Adds the simplest formulas that have the zeros of this one.</summary>
    private void Guard(Formula formula)
    {
        if (!formula.DependsOnVariable() || formula is Reciprocal || formula.Is(Builtins.Exp))
        {
            return;
        }

        if (formula is Product or Negation or Power || formula.Is(Builtins.Sqrt) || formula.Is(Builtins.Cbrt))
        {
            formula.Operands.Take(formula is Product ? formula.Operands.Count : 1).ToList().ForEach(Guard);
        }
        else if (formula.Is(Builtins.Log))
        {
            Guard(graph.Subtract(formula.Operands[0], graph.One));
        }
        else if (Simplest(formula) is var simple && simple.DependsOnVariable() && !Guards.Contains(simple))
        {
            Guards.Add(simple);
        }
    }

    /// <summary>Of a rational function, the numerator without repeated factors, which discs would resolve badly.</summary>
    private Formula Simplest(Formula formula)
    {
        var form = new RationalForm(interpreter, unfolds: false);
        Element value = form.Read(formula);
        if (value.IsSyntacticZero || value.IsParametric || value.Atoms.Any(atom => atom.Level is not null && atom != form.Variable))
        {
            return formula;
        }

        int lowest = (int)value.Numerator.Range(form.Variable).Low.Rational.Numerator;
        Guard(lowest > 0 && formula is not Variable ? graph.X : graph.One);
        if (formula is Variable || Univariate.In(Element.From(value.Numerator) * form.Variable.Pow(-lowest), form.Variable) is not { Length: > 1 } p)
        {
            return formula is Variable ? formula : graph.One;
        }

        Element[] simple = p.DivRem(p.Gcd(p.Derivative())).Quotient;
        return graph.Normalize(RationalForm.Write(simple.Times(1 / simple[0]).Evaluate(form.Variable)));
    }
}
