using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Expands every function whose descriptor has a <see cref="DefiningEquation"/>. This class checks the arguments and takes the
/// short cuts; <see cref="ContiguousSolutions"/> finds the function at the point where its argument tends.
/// </summary>
internal sealed class HolonomicFunctions(Tower tower) : FunctionFamily(tower)
{
    private ContiguousSolutions? solutions;

    public override Dictionary<Function, Func<Element[], Element>> Rules => new() { [Builtins.ReciprocalGamma] = a => ReciprocalGamma(a[0]) };

    private ContiguousSolutions Solutions => solutions ??= new(Tower, AtomOf);

    /// <summary>The expansion of any function with an equation, and of its prime; null for others.</summary>
    public Func<Element[], Element>? RuleOf(Function function) =>
        function switch
        {
            { Equation: not null } => a => Apply(function, Parameters(function, a), a[^1]),
            { Aspect: (var whole, HolonomicResult.Slope) } => a => Slope(whole, Parameters(whole, a), a[^1]),
            _ => null,
        };

    /// <summary>A value with an atom of its own also equals its definition, which ties it to the values of other functions.</summary>
    public override void Adjoin(ConstantAtom atom)
    {
        if (atom.Function is not null && Builtins.Describing(atom) is { Equation: not null } function
            && CallAt(function, atom.Operands).Defined() is { } other)
        {
            atom.Alias = Tower.Attempt(Field.Work.Limit, () => Solutions.Evaluate(other, Element.Zero));
        }
    }

    /// <summary>The value at an ordinary constant. One that is not real takes its digits from the kernels of the two parts.</summary>
    private Element AtomOf(Function function, Element[] arguments)
    {
        DefiningEquation equation = ContiguousSolutions.EquationOf(function.Aspect?.Whole ?? function, [.. arguments.Take(arguments.Length - 1)]);
        return HasComplexValue(equation, arguments[^1])
            ? Tower.ComplexAtoms.Of(function.Name, arguments, own => ComplexConstants.Parts(InParts(function, own)))
            : ValueOf(function, arguments);
    }

    private Element InParts(Function function, Element[] arguments)
    {
        Element[] parameters = [.. arguments.Take(arguments.Length - 1)];
        if (function.Aspect is not null || ContiguousSolutions.EquationOf(function, parameters).Through is not { } through)
        {
            (Element re, Element im) = ComplexConstants.Parts(arguments[^1]);
            return ValueOf(function.Part(false), [.. parameters, re, im]) + (Constants.I * ValueOf(function.Part(true), [.. parameters, re, im]));
        }

        var frame = new Frame(arguments[^1]);
        foreach (Call call in through.Nodes().OfType<Call>().Where(call => RuleOf(call.Function) is not null))
        {
            frame.Values[call] = InParts(call.Function, [.. call.Operands.Select(operand => Solutions.Evaluate(operand, frame.Variable))]);
        }

        return new Interpreter(Tower).Evaluate(through, frame);
    }

    /// <summary>Whether the argument of a complex formula tends to a finite point off the real axis, or within a cut.</summary>
    private bool HasComplexValue(DefiningEquation equation, Element u) =>
        Tower.Complex.IsOffAxis(u)
        || (Tower.IsComplex && equation.Domain is not (null, null) && Location.LimitOf(u, Tower) is { } point && Fault(equation, point) is not null);

    private string? Fault(DefiningEquation equation, Element u) =>
        equation.Domain switch
        {
            ({ } least, _) when Field.Sign(u - least) < 0 => least == 0 ? "negative" : $"below {(Element)least}",
            (_, { } most) when Field.Sign(most - u) < 0 => $"above {(Element)most}",
            _ => null,
        };

    private static Call CallAt(Function function, Element[] arguments) => function.Of([.. arguments.Select(Known.Literal)]);

    /// <summary>
    /// The factor of a recessive solution. Where a parameter may be a pole it is an atom, so that nothing is asked before it matters.
    /// </summary>
    private Element ReciprocalGamma(Element u) =>
        u is { Level: null, IsParametric: true }
            ? Tower.Attempt(Field.Work.Limit, () => Tower.Gamma.Ratio([], [u])) ?? ValueOf(Builtins.ReciprocalGamma, u)
            : Tower.Gamma.Ratio([], [u]);

    private Element[] Parameters(Function function, Element[] arguments) => [.. arguments.Take(arguments.Length - 1).Select(a => Fixed(a, function))];

    private Element Apply(Function function, Element[] parameters, Element u)
    {
        DefiningEquation equation = ContiguousSolutions.EquationOf(function, parameters);
        Element? constant = Tower.AsConstant(u);
        u = constant is null ? u : Snapped(constant);
        Formula? closed = equation.Polynomials.Select(Polynomial).FirstOrDefault(polynomial => polynomial is not null);
        if (closed is null)
        {
            Check(function, equation, u);
        }

        if ((closed ?? equation.Through) is { } other)
        {
            Element Direct() => InTermsOf(function, u, () => Solutions.Evaluate(other, u));
            bool mayBeSingular = constant is not null && (u.IsSyntacticZero || u.Equals(Element.One));
            return mayBeSingular
                ? Tower.Attempt(Field.Work.Limit, Direct) ?? Limit(function, parameters, u, x => Apply(function, parameters, x))
                : Direct();
        }

        Element? fixedPart = Tower.Complex.IsOffAxis(u) ? Tower.Complex.Re(Location.LimitOf(u, Tower)!) : constant;
        if (equation.Parity != 0 && (fixedPart is null ? Field.Sign(u) < 0 : Constants.Assumptions.SignsOf(fixedPart) == Signs.Negative))
        {
            return equation.Parity * Apply(function, parameters, -u);
        }

        if (constant is null)
        {
            return InTermsOf(function, u, () => Tower.Composition.Transport(u, (at, x) => Solutions.At(function, parameters, at, x).Value));
        }

        return ContiguousSolutions.Connection(equation, new Location(u, 1)) is null
            ? InTermsOf(function, u, () => Solutions.At(function, parameters, null, u).Value)
            : Limit(function, parameters, u, x => Apply(function, parameters, x));
    }

    private Element Slope(Function function, Element[] parameters, Element u)
    {
        Element Near(Element v) => Tower.Composition.Transport(v, (_, x) => Tower.Differentiate(Apply(function, parameters, x), x));
        return Tower.AsConstant(u) is not { } constant ? Near(u)
            : ContiguousSolutions.EquationOf(function, parameters) is { Through: null, Polynomials: [], Parity: 0 } equation
                && ContiguousSolutions.Connection(equation, new Location(Snapped(constant), 1)) is null
                ? Solutions.At(function, parameters, null, constant).Slope
            : Limit(function, parameters, Snapped(constant), Near);
    }

    /// <summary>The singular points are recognised in any disguise.</summary>
    private Element Snapped(Element constant) =>
        Field.IsZero(constant) ? Element.Zero
        : Field.IsZero(constant - 1) ? Element.One
        : constant;

    private void Check(Function function, DefiningEquation equation, Element u)
    {
        if (equation.Pole is { } parameter && ConstantField.AsInteger(Solutions.Evaluate(parameter, u)) is { Sign: <= 0 } pole)
        {
            throw Tower.Refuse(ProblemId.Undefined, FormattableString.Invariant($"{function} has a pole where its parameter is {pole}"));
        }

        if (!HasComplexValue(equation, u) && Fault(equation, u) is { } fault)
        {
            throw Tower.Refuse(ProblemId.Undefined, $"{function} is not real: its argument {Tower.Describe(u)} is {fault}");
        }
    }

    /// <summary>The series as a formula, if it ends before a lower parameter makes it infinite.</summary>
    private Formula? Polynomial(TerminatingSeries series)
    {
        Element[] Values(Formula[] parameters) => [.. parameters.Select(parameter => Solutions.Evaluate(parameter, Element.Zero))];
        static BigInteger? Length(Element[] values) => values.Select(value => -ConstantField.AsInteger(value)).Where(n => n >= 0).Min();
        (Element[] above, Element[] below) = (Values(series.Above), Values(series.Below));

        // With a pole below, a transformed series that ends is another function, so only the defining one counts.
        if (Length(above) is not { } degree || (Length(below) is { } pole && (pole < degree || series.Factor is not Number)))
        {
            return null;
        }

        List<Formula> terms = [1];
        Element coefficient = 1;
        for (int k = 0; k < degree; k++)
        {
            Field.Work.Spend(20L * (k + 1));
            coefficient = below.Aggregate(above.Aggregate(coefficient / (k + 1), (c, a) => c * (a + k)), (c, b) => Tower.Divide(c, b + k));
            terms.Add(Known.Literal(coefficient) * series.Argument.Pow(k + 1));
        }

        return series.Factor * new Sum([.. terms]);
    }

    /// <summary>The value at a singular point, from a side on which the function is real.</summary>
    private Element Limit(Function function, Element[] parameters, Element point, Func<Element, Element> near)
    {
        int side = ContiguousSolutions.EquationOf(function, parameters).Domain.Most is { } most && point.Equals((Element)most) ? -1 : 1;
        Element value = Tower.Oscillation.OverReals(() => near(new Location(point, side).From(Field.X)));
        return Tower.Growth(value) <= 0
            ? Field.Expander.ConstantPart(value)
            : throw Tower.Refuse(ProblemId.Undefined, $"{function} is infinite at {point}");
    }

    /// <summary>Puts a failure in a descriptor's formula at the user's call, and in its words.</summary>
    private Element InTermsOf(Function function, Element u, Func<Element> compute)
    {
        try
        {
            return compute();
        }
        catch (RefusalException refusal)
        {
            string message = refusal.Problem.Id switch
            {
                ProblemId.Undefined => $"{function} is undefined or not real for the argument {Tower.Describe(u)}",
                ProblemId.Oscillates when !u.HasWaves => $"{function} oscillates for ever, since its argument {Tower.Describe(u)} is unbounded",
                _ => refusal.Problem.Message,
            };
            throw new RefusalException(refusal.Problem with { Cause = message, Advice = null, Span = Tower.Span });
        }
    }
}
