using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Code;

/// <summary>The real part of (Re + i Im) Size exp(i Angle), where Size has a rational logarithmic derivative.</summary>
internal sealed record Hyperexponential(Formula Re, Formula Im, Formula Size, Formula Angle);

/// <summary>Factor t^Exponent exp(Growth), perhaps times log(t). The growth has negative powers of t only.</summary>
internal sealed record FirstTerm(Gate Factor, Gate Exponent, GatePolynomial Growth, bool IsLogarithm = false);

/// <summary>
/// Reads the formulas of a descriptor, in which the parameters are the routine's, as functions of a local variable t. Each method
/// gives null for a formula that is not of its kind.
/// </summary>
/// <param name="circuit">Where the coefficients are computed.</param>
/// <param name="parameters">The descriptor's parameters, in order.</param>
/// <param name="x">The variable in terms of t.</param>
internal sealed class LocalForms(Circuit circuit, Formula[] parameters, GatePolynomial x) : Lowering(circuit)
{
    /// <summary>No descriptor needs a higher power of a sum, and each costs a product of polynomials.</summary>
    private const int HighestPower = 16;

    private Gate Zero => Circuit.Number(0);

    private Gate One => Circuit.Number(1);

    /// <summary>A formula as a sum of such terms. A product may hold one sine or cosine.</summary>
    public static Hyperexponential[]? Split(Formula formula)
    {
        Hyperexponential[]? Map(Formula inner, Func<Formula, Formula> size) =>
            Split(inner)?.Select(term => term with { Size = size(term.Size) }).ToArray();
        Formula? u = formula.Operands.Count > 0 ? formula.Operands[0] : null;
        Formula[] varying = [.. formula.Operands.Where(operand => operand.DependsOnVariable() && Split(operand) is not [{ Angle: Number }])];
        return formula switch
        {
            _ when !formula.DependsOnVariable() || formula.Is(Builtins.Exp) => [new(1, 0, formula, 0)],
            _ when formula.Is(Builtins.Cos) => [new(1, 0, 1, u!)],
            _ when formula.Is(Builtins.Sin) => [new(0, -1, 1, u!)],
            _ when formula.Is(Builtins.Cosh) || formula.Is(Builtins.Sinh) =>
                [new(1, 0, Builtins.Exp.Of(u!) / 2, 0), new(formula.Is(Builtins.Sinh) ? -1 : 1, 0, Builtins.Exp.Of(-u!) / 2, 0)],
            _ when formula.Is(Builtins.Sinc) => Split(((Call)formula).Defined()!),
            _ when varying.Length == 0 && !(formula is Sum && formula.Any(node => node is Call && node.DependsOnVariable())) =>
            [
                new(1, 0, formula, 0),
            ],
            Sum => formula
                .Operands.Select(Split)
                .Aggregate((Hyperexponential[]?)[], (all, terms) => all is null || terms is null ? null : [.. all, .. terms]),
            Negation => Map(u!, size => -size),
            Product when varying is [var only] => Map(only, size => new Product([size, .. formula.Operands.Where(factor => factor != only)])),
            _ => null,
        };
    }

    /// <summary>f'/f, with the exponentials and the powers gone.</summary>
    public static Formula LogarithmicDerivative(Formula f, FormulaGraph graph)
    {
        Formula Of(Formula inner) => LogarithmicDerivative(inner, graph);
        return f switch
        {
            _ when !f.DependsOnVariable() => 0,
            Product => new Sum([.. f.Operands.Select(Of)]),
            Negation => Of(f.Operands[0]),
            Reciprocal => -Of(f.Operands[0]),
            Power power when !power.Exponent.DependsOnVariable() => power.Exponent * Of(power.Base),
            _ when f.Is(Builtins.Sqrt) => Of(f.Operands[0]) / 2,
            _ when f.Is(Builtins.Exp) => graph.Derivative(graph.Normalize(f.Operands[0])),
            _ => graph.Derivative(graph.Normalize(f)) / f,
        };
    }

    /// <summary>A rational function of x, or a sum of real powers of t.</summary>
    public GateFraction? Fraction(Formula formula)
    {
        GateFraction? Fold(IEnumerable<GateFraction?> parts, Func<GateFraction, GateFraction, GateFraction> combine) =>
            parts.Aggregate((a, b) => a is null || b is null ? null : combine(a, b));
        return formula switch
        {
            _ when !formula.DependsOnVariable() => new(Lower(formula), []),
            Variable => new(x, []),
            Sum => Fold(formula.Operands.Select(Fraction), (a, b) => a + b),
            Product or Reciprocal or Negation => Fold(Factors(formula).Select(f => Raised(f.Factor, f.IsDivisor ? -1 : 1)), (a, b) => a * b),
            Power power when power.Exponent.TryGetRational(out Rational n) => Raised(power.Base, n),
            _ when formula.Is(Builtins.Sqrt) => Raised(formula.Operands[0], new Rational(1, 2)),
            _ => null,
        };
    }

    /// <summary>What a product of powers, exponentials and one logarithm starts with, as t falls to zero.</summary>
    public FirstTerm? First(Formula formula)
    {
        if (formula is Product or Reciprocal or Negation && formula.DependsOnVariable())
        {
            return Factors(formula)
                .Select(factor => factor.IsDivisor ? Raised(First(factor.Factor), Circuit.Number(-1)) : First(factor.Factor))
                .Aggregate((a, b) => a is null || b is null || (a.IsLogarithm && b.IsLogarithm)
                    ? null
                    : new(a.Factor * b.Factor, a.Exponent + b.Exponent, a.Growth + b.Growth, a.IsLogarithm || b.IsLogarithm));
        }

        return formula switch
        {
            _ when !formula.DependsOnVariable() => new(Lower(formula), Zero, Zero),
            Power power when !power.Exponent.DependsOnVariable() => Raised(First(power.Base), Lower(power.Exponent)),
            _ when formula.Is(Builtins.Sqrt) => Raised(First(formula.Operands[0]), Circuit.Number(new Rational(1, 2))),
            _ when formula.Is(Builtins.Exp) => Large(formula.Operands[0]) is var (growth, rest)
                ? new(rest.Is(0) ? One : rest.Then(Builtins.Exp), Zero, growth)
                : null,
            _ when formula.Is(Builtins.Log) => Fraction(formula.Operands[0]) is { Below: [], Above.Terms: [var only] } && only.Coefficient.Is(1)
                ? new(Circuit.Number(only.Power), Zero, Zero, IsLogarithm: true)
                : null,

            // A first coefficient that depends on the parameters may vanish.
            _ => Fraction(formula) is { Below: [], Above.Terms: [var lowest, ..] } && lowest.Coefficient.Exact is not null
                ? new(lowest.Coefficient, Circuit.Number(lowest.Power), Zero)
                : null,
        };
    }

    /// <summary>The terms of an exponent that grow, and its constant term.</summary>
    public (GatePolynomial Growth, Gate Constant)? Large(Formula exponent) =>
        Fraction(exponent) is { Below: [], Above: var sum } ? (new(sum.Terms.Where(term => term.Power.Sign < 0)), sum[0] ?? Zero) : null;

    /// <summary>
    /// The residue at a point, at those parameters at which no two poles merge. At the others a gamma function in it is infinite,
    /// so that the connection is not used there.
    /// </summary>
    public Gate ResidueAt(Residue product, Formula point)
    {
        (Gate s, int order) = (Lower(point), 0);
        Gate residue = Lower(product.Cofactor).At(s);
        foreach (GammaFactor factor in product.Factors)
        {
            // An argument is affine in the parameters, with small coefficients, so it is whole at these only if it is constant.
            Gate argument = Lower(factor.Offset) + (Circuit.Number(factor.Slope) * s);
            Rational? generic = argument
                .Rewrite(gate => gate.Operation == Operation.Parameter ? Circuit.Number(new Rational(1, 1009).Pow(gate.Step.Index + 1)) : gate)
                .Exact;
            if (generic is { IsInteger: true, Sign: <= 0 } pole && !factor.Slope.IsZero)
            {
                // Γ(-n + e) starts with (-1)^n/(n! e).
                Gate size = Circuit.Number((pole.Numerator.IsEven ? 1 : -1) / factor.Slope) / Circuit.Number(1 - pole).Then(Builtins.Gamma);
                (residue, order) = (factor.Power > 0 ? residue * size : residue / size, order + factor.Power);
            }
            else
            {
                residue *= argument.Then(factor.Power > 0 ? Builtins.Gamma : Builtins.ReciprocalGamma);
            }
        }

        return order == 1 ? residue : Circuit.Missing;
    }

    protected override Gate Resolve(Formula formula) =>
        formula switch
        {
            Variable => Circuit.Variable,
            Parameter parameter => Circuit.Parameter(Array.FindIndex(parameters, other => ((Parameter)other).Name == parameter.Name)),
            Residue residue and not MellinSolution => ResidueAt(residue, 0),
            _ => Circuit.Missing,
        };

    private FirstTerm? Raised(FirstTerm? term, Gate power) =>
        term is { IsLogarithm: false } ? new(Raised(term.Factor, power), term.Exponent * power, term.Growth * power) : null;

    private Gate Raised(Gate factor, Gate power) => factor.Is(1) ? factor : Circuit.Call(Builtins.Pow, factor, power);

    private GateFraction? Raised(Formula formula, Rational power)
    {
        GateFraction? value = Fraction(formula);
        if (value is { Below: [], Above.Terms: [var only] })
        {
            return new(new([(only.Power * power, Raised(only.Coefficient, Circuit.Number(power)))]), []);
        }

        if (value is null || !power.IsInteger || power.Abs() > HighestPower)
        {
            return null;
        }

        value = power.Sign < 0 ? new(value.Below.Aggregate((GatePolynomial)One, (a, b) => a * b), [value.Above]) : value;
        return Enumerable.Repeat(value, (int)power.Abs().Numerator).Aggregate(new GateFraction(One, []), (a, b) => a * b);
    }
}
