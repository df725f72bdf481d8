using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Solves f = 0 exactly where f is a polynomial in one invertible function, a product of such, or of Lambert's form.
/// Its coefficients may vary with X. The result holds all zeros in the window, and may hold points outside it or outside the domain of f.
/// </summary>
internal sealed class ClosedFormZeros(Interpreter interpreter, FormulaRanges functions, RealRange window)
{
    /// <summary>The most periods, or poles of the gamma function, that are listed.</summary>
    private const int MostBranches = 64;

    /// <summary>Sturm sequences of a higher degree cost more than isolation by bounds.</summary>
    private const int LargestDegree = 24;

    private readonly RationalForm form = new(interpreter, unfolds: true);

    /// <summary>Zeros that were met on the way to a result of null.</summary>
    public List<Element> Partial { get; } = [];

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The zeros, or null if the formula is of no such form.</summary>
    public List<Element>? Of(Formula formula) =>
        formula switch
        {
            _ when !formula.DependsOnVariable() => Field.Lead(form.Read(formula)) is null ? null : [],
            Reciprocal => [],
            Negation negation => Of(negation.Operand),
            Product => Union(formula.Operands.Select(Of)),
            Power { Exponent: Number exponent } power => exponent.Value.Sign > 0 ? Of(power.Base) : [],
            Call call when call.Function == Builtins.ReciprocalGamma => Poles(call[0]),
            _ => Of(form.Read(formula)),
        };

    /// <summary>
    /// The exponents of an atom in a polynomial are whole multiples of this one; null if they have no common measure or it is too
    /// fine.
    /// </summary>
    public static Exponent? Measure(Polynomial polynomial, Atom atom)
    {
        Exponent highest = polynomial.Range(atom).High;
        BigInteger parts = 1;
        foreach ((PowerProduct product, _) in polynomial.Terms)
        {
            if (product[atom].RatioTo(highest) is not { } ratio)
            {
                return null;
            }

            parts *= (ratio * parts).Denominator;
        }

        return parts <= LargestDegree ? highest.Times(Exponent.From(new Rational(1, parts))) : (Exponent?)null;
    }

    private static List<Element>? Union(IEnumerable<List<Element>?> parts)
    {
        List<Element> all = [];
        foreach (List<Element>? part in parts)
        {
            if (part is null)
            {
                return null;
            }

            all.AddRange(part);
        }

        return all;
    }

    private List<Element>? Of(Element value)
    {
        if (value.IsSyntacticZero)
        {
            return null;
        }

        // Where a real power of the variable is defined, the variable is the base of that power.
        if (
            value.Atoms.OfType<OpaqueAtom>().FirstOrDefault(atom => atom is { Function: null, Argument: not null, Formula: Variable }) is { } radicand
        )
        {
            value = value.Map(atom => atom == form.Variable, (_, exponent) => radicand.Pow(exponent));
        }

        PowerProduct common = value.Numerator.Split().Product.Where(RationalForm.IsOpaque);
        Polynomial rest = value.Numerator.Times(common.Pow(-1), 1);
        List<Element>? ofRest = rest.Atoms.OfType<OpaqueAtom>().ToArray() switch
        {
            [] => Field.Lead(Element.From(rest)) is null ? null : [],
            [var only] => OfPolynomial(rest, only),
            [var later, var earlier] => OfLambertForm(rest, later, earlier),
            _ => null,
        };
        return Union([ofRest, .. common.Factors.Select(factor => Preimages((OpaqueAtom)factor.Atom, 0))]);
    }

    private List<Element>? OfPolynomial(Polynomial polynomial, OpaqueAtom atom)
    {
        if (Measure(polynomial, atom) is not { } measure)
        {
            return null;
        }

        Exponent step = atom.IsPositive ? measure : 1;
        int degree = (int)polynomial.Range(atom).High.RatioTo(step)!.Value.Numerator;
        Element[] coefficients = [.. Enumerable.Range(0, degree + 1).Select(i => Element.From(polynomial.Coefficient(atom, step.Times(i))))];
        if (coefficients.Trim().Length == 0)
        {
            return null;
        }

        IEnumerable<Element> roots = coefficients.Any(c => c.Level is not null)
            ? new NewtonPolygon(Tower).Roots(coefficients).Distinct()
            : ConstantRoots.Of(Tower, coefficients).Select(root => root.Value);
        return Union(roots.Select(root => Preimages(atom, root, step)));
    }

    /// <summary>(a*u + b)*exp(k*u) = d has the solution W(z)/k - b/a for z = exp(k*b/a)*k*d/a, and a second one if -1/e &lt; z &lt; 0.</summary>
    private List<Element>? OfLambertForm(Polynomial polynomial, OpaqueAtom later, OpaqueAtom earlier)
    {
        bool isInner = later.Argument is { } argument && argument.Equals((Element)earlier);
        if (!isInner || (later.Function != Builtins.Exp && later.Function != Builtins.Log))
        {
            return null;
        }

        (OpaqueAtom u, OpaqueAtom exponential) = later.Function == Builtins.Exp ? (earlier, later) : (later, earlier);
        Exponent high = polynomial.Range(exponential).High;
        Element[]? Part(Exponent power) => Univariate.In(Element.From(polynomial.Coefficient(exponential, power)), u);
        if (polynomial.Terms.Any(term => !term.Product[exponential].IsZero && term.Product[exponential] != high))
        {
            return null;
        }

        (Element[]? linear, Element[]? constant, Element k) = Part(0)?.Length == 1
            ? (Part(high), Part(0), high.Value)
            : (Part(0), Part(high), -high.Value);
        if (linear is not [{ Level: null } b, { Level: null } a] || constant is not [{ Level: null } minusD])
        {
            return null;
        }

        Element shift = Tower.Divide(b, a),
            z = -k * minusD / a * Tower.ExpLog.Exp(k * shift);
        int margin = Field.Sign(z) > 0 ? 1 : Field.Sign(z + Tower.Constants.Exp(-1));
        if (margin < 0)
        {
            return [];
        }

        Element w = Apply(Builtins.LambertW, z);
        if (w.Numerator.Terms is [({ Factors: [(ConstantAtom { IsPositive: true } atom, _)] }, _)] && atom.Operands is [var own] && own.Equals(z))
        {
            // The normal form of logarithms does not know that log W = log z - W.
            Tower.Constants.Atom(ConstantKind.Log, w).Alias ??= Tower.Constants.Log(z) - w;
        }

        List<Element>? zeros = Preimages(u, (w / k) - shift);
        Partial.AddRange(zeros ?? []);
        return Field.Sign(z) > 0 || margin == 0 ? zeros : null;
    }

    private Element Apply(Function function, Element argument) => form.Read(function.Of(new Known(argument)));

    /// <summary>The points where a power of a positive atom, or any other atom itself, has a value.</summary>
    private List<Element>? Preimages(OpaqueAtom atom, Element value, Exponent? power = null)
    {
        if (atom == form.Variable)
        {
            return [value];
        }

        if (atom.Argument is not { } argument)
        {
            return null;
        }

        Element root = 1 / (power ?? 1).Value;
        if (atom.IsPositive)
        {
            return (Field.Sign(value), atom.Function is null) switch
            {
                ( > 0, false) => Of(argument - (root * Tower.ExpLog.Log(value))),
                ( >= 0, true) when atom.Formula is Variable => [Tower.ExpLog.Pow(value, root)],
                ( >= 0, true) => Of(argument - Tower.ExpLog.Pow(value, root)),
                _ => [],
            };
        }

        Element[]? arguments = Arguments(atom, value);
        if (arguments is [{ Level: null } only] && (atom.Function == Builtins.Atan || atom.Function == Builtins.Asin))
        {
            Identify(Apply(atom.Function, only) - value, value);
        }

        return arguments is null ? null : Union(arguments.Select(target => Of(argument - target)));
    }

    /// <summary>The normal form does not know that atan(tan(c)) is c; this records it, given the difference.</summary>
    private static void Identify(Element difference, Element angle)
    {
        if (
            difference.Atoms.Except(Dependencies.Closure([angle]))
                .Where(atom => atom is ConstantAtom { Kind: ConstantKind.Atan })
                .ToArray() is [var arc]
            && Univariate.In(difference, arc) is [var rest, { IsRational: true } slope]
        )
        {
            arc.Alias ??= -rest / slope;
        }
    }

    /// <summary>The arguments at which the atom's function has a value.</summary>
    private Element[]? Arguments(OpaqueAtom atom, Element value)
    {
        Function function = atom.Function!;
        Element pi = Tower.Constants.Pi;
        int Inside(Element radius) => Math.Min(Field.Sign(radius - value), Field.Sign(radius + value));
        Element[] Branch(bool exists, Func<Element> inverse) => exists ? [inverse()] : [];
        Element[]? Periodic(Element period, Func<Element, Element[]> inverses, Function principal) =>
            principal != Builtins.Atan && Inside(1) < 0 ? [] : Translates(atom.Formula.Operands[0], inverses(Apply(principal, value)), period);
        Dictionary<Function, Func<Element[]?>> rules = new()
        {
            [Builtins.Log] = () => [Tower.ExpLog.Exp(value)],
            [Builtins.Cbrt] = () => [value.Pow(3)],
            [Builtins.Abs] = () => Field.Sign(value) < 0 ? [] : [-value, value],
            [Builtins.Asinh] = () => [Apply(Builtins.Sinh, value)],
            [Builtins.Atanh] = () => [Apply(Builtins.Tanh, value)],
            [Builtins.Acosh] = () => Branch(Field.Sign(value) >= 0, () => Apply(Builtins.Cosh, value)),
            [Builtins.Atan] = () => Branch(Inside(pi / 2) > 0, () => Apply(Builtins.Tan, value)),
            [Builtins.Asin] = () => Branch(Inside(pi / 2) >= 0, () => Apply(Builtins.Sin, value)),
            [Builtins.LambertW] = () => Branch(Field.Sign(value + 1) >= 0, () => value * Tower.ExpLog.Exp(value)),
            [Builtins.ErfInv] = () => [Apply(Builtins.Erf, value)],
            [Builtins.ErfcInv] = () => [Apply(Builtins.Erfc, value)],
            [Builtins.Sin] = () => Periodic(2 * pi, angle => [angle, pi - angle], Builtins.Asin),
            [Builtins.Cos] = () => Periodic(2 * pi, angle => [angle, -angle], Builtins.Acos),
            [Builtins.Tan] = () => Periodic(pi, angle => [angle], Builtins.Atan),
            [Builtins.Gamma] = () => Field.IsZero(value) ? [] : null,
        };
        return rules.TryGetValue(function, out Func<Element[]?>? rule) ? rule() : null;
    }

    /// <summary>The angles, each within a period of zero, moved by all multiples of the period that the argument may reach.</summary>
    private Element[]? Translates(Formula argument, Element[] angles, Element period) =>
        Integers(functions.Of(argument, window) / Tower.Constants.Numerics.Evaluate(period, 64)) is { } turns
            ? [.. turns.SelectMany(turn => angles.Select(angle => angle + (turn * period)))]
            : null;

    private List<Element>? Poles(Formula argument)
    {
        RealRange negative = functions.Of(argument, window).Within(new RealRange(null, 0));
        if (negative.IsEmpty())
        {
            return [];
        }

        return Integers(negative) is { } poles ? Union(poles.Where(pole => pole <= 0).Select(pole => Of(form.Read(argument) - pole))) : null;
    }

    /// <summary>The integers within 1 of a range, unless they are too many.</summary>
    private static IEnumerable<long>? Integers(RealRange range)
    {
        if (range is not { Lower: { UpperExponent: < 48 } lower, Upper: { UpperExponent: < 48 } upper })
        {
            return null;
        }

        (long first, long last) = ((long)lower.FloorOfMidpoint() - 1, (long)upper.FloorOfMidpoint() + 1);
        return last - first > MostBranches ? null : Enumerable.Range(0, (int)(last - first + 1)).Select(i => first + i);
    }
}
