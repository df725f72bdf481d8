using System.Globalization;
using System.Numerics;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The only zero of a formula between two fractions, where it changes sign.</summary>
internal sealed class IsolatedZero(Interpreter interpreter, RootIsolation isolation, Formula f, Rational lower, Rational upper)
{
    /// <summary>Digits suggest closed forms at this precision; an exact test decides.</summary>
    private const int GuessBits = 96;

    /// <summary>A fraction is suggested if it matches with so few bits, a third of those above: chance matches are then rare.</summary>
    private const int FractionBits = 32;

    /// <summary>A number that ends in more zeros is written with an exponent.</summary>
    private const int LongestZeros = 5;

    private const long GuessAllowance = 200_000;

    private Element? value;

    public SignChange Bracket { get; } = new(point => isolation.Functions.At(f, point), lower, upper, interpreter.Tower.Field.Work);

    /// <summary>A closed form if one is proved, else a constant that is defined by the formula.</summary>
    public Element Value => value ??= Guesses().FirstOrDefault(IsTheZero) ?? Define();

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>A fraction whose denominator divides a power of ten, with so many decimals.</summary>
    public static string Decimal(Rational value, int decimals)
    {
        if (decimals < -LongestZeros)
        {
            return FormattableString.Invariant($"{value * ((Rational)10).Pow(decimals)}e{-decimals}");
        }

        string digits = (value.Abs() * BigInteger.Pow(10, Math.Max(0, decimals))).Floor().ToString(CultureInfo.InvariantCulture);
        digits = decimals > 0 ? digits.PadLeft(decimals + 1, '0') : digits;
        return (value.Sign < 0 ? "-" : "") + (decimals > 0 ? digits.Insert(digits.Length - decimals, ".") : digits);
    }

    /// <summary>The first convergent that lies within the ball, if it is short.</summary>
    private static Rational? ShortFraction(Ball ball)
    {
        if (!ball.IsFinite || ball.UpperExponent > FractionBits || ball.Sign == 0 || ball.UpperExponent < -FractionBits)
        {
            return ball.IsFinite && ball.Sign == 0 ? 0 : (Rational?)null;
        }

        (BigInteger p, BigInteger q, BigInteger earlierP, BigInteger earlierQ) = (1, 0, 0, 1);
        for (Rational rest = ball.Midpoint; Integers.BitLength(q) <= FractionBits; rest = (rest - rest.Floor()).Inverse())
        {
            (p, q, earlierP, earlierQ) = ((rest.Floor() * p) + earlierP, (rest.Floor() * q) + earlierQ, p, q);
            if (rest.IsInteger || (new Rational(p, q) - ball.Midpoint).Abs() <= ball.Radius)
            {
                return Integers.BitLength(q) <= FractionBits ? new Rational(p, q) : (Rational?)null;
            }
        }

        return null;
    }

    /// <summary>Earlier constants, the solutions of a simple formula, and the points where a part of it is a fraction or one times π.</summary>
    private IEnumerable<Element> Guesses()
    {
        yield return 0;
        Ball zero = Bracket.Enclose(GuessBits);
        var closed = new ClosedFormZeros(interpreter, isolation.Functions, zero);
        IEnumerable<Element> Solve(Formula g) => (Tower.Attempt(GuessAllowance, () => closed.Of(g)) ?? []).Concat(closed.Partial);
        IEnumerable<Element> ByValue(Formula part, Element unit)
        {
            Ball multiple = isolation.Functions.At(part, zero) / Tower.Constants.Numerics.Evaluate(unit, GuessBits);
            return ShortFraction(multiple) is { } fraction ? Solve(part - Known.Literal(fraction * unit)) : [];
        }

        Formula[] parts = [new Variable(), .. f.Nodes().Where(node => node != f && node is not Variable && node.DependsOnVariable()).Reverse()];
        IEnumerable<Element> guesses = parts
            .SelectMany(part => ByValue(part, 1).Concat(ByValue(part, Tower.Constants.Pi)))
            .Concat(new[] { f }.SelectMany(Solve))
            .Concat(EarlierRoots().SelectMany(root => new[] { root, -root }));
        foreach (Element guess in guesses)
        {
            yield return guess;
        }
    }

    /// <summary>Only a proof counts: a guess that merely vanishes to many bits would bring a warning that the defined constant does not.</summary>
    private bool IsTheZero(Element guess) => Tower.Attempt(GuessAllowance, () =>
        {
            RealRange place = Tower.Constants.Numerics.Evaluate(guess, GuessBits);
            return (place - Ball.From(lower, GuessBits)).Sign > 0
                && (place - Ball.From(upper, GuessBits)).Sign < 0
                && isolation.Functions.Of(f, place, GuessBits).Sign == 0
                && isolation.ValueAt(f, guess) is { } residual
                && IsProvedZero(residual);
        });

    private bool IsProvedZero(Element constant)
    {
        // Without its decider, a field takes nothing as zero on numerical evidence.
        IDecider? decider = Field.Decider;
        Field.Decider = null;
        try
        {
            return Field.IsZero(constant);
        }
        finally
        {
            Field.Decider = decider;
        }
    }

    private Element[] EarlierRoots() =>
        [
            .. Dependencies
                .Closure(Field.Relations.All.Select(relation => Element.From(relation.Polynomial)))
                .Where(atom => atom is ConstantAtom { Root: not null })
                .Select(atom => (Element)atom),
        ];

    private Element Define()
    {
        while (Bracket.Lower.Sign != Bracket.Upper.Sign)
        {
            _ = Bracket.Enclose(2 * (int)(Bracket.Upper - Bracket.Lower).BitLength);
        }

        _ = Bracket.Enclose(GuessBits);
        (Rational below, Rational above, int decimals) = ShortBracket();
        Formula function = Readable();
        string[] taken = [Field.Variable, .. function.Nodes().OfType<BoundVariable>().Select(inner => inner.Name)];
        var bound = new BoundVariable(
            Enumerable.Range(1, taken.Length + 1).Select(length => new string('c', length)).First(free => !taken.Contains(free))
        );
        string name = $"root({FormulaPrinter.Print(function, bound.Name)}, {Decimal(below, decimals)}, {Decimal(above, decimals)})";
        Ball close = Bracket.Enclose(2 * GuessBits);
        long scale = GuessBits - close.UpperExponent;
        Rational End(int offset) => Ball.Exact(close.FloorOfMidpoint(scale) + offset, -scale, GuessBits).Midpoint;
        var root = new DefinedRoot(Field, name, End(-1), End(2)) { Estimate = Bracket };
        Tower.Formulas.Define(root.Atom, () => new RealRoot(bound, function.Substitute(null, bound), 1) { Bracket = (below, above) });
        Element equation = isolation.ValueAt(f, root.Atom)!;
        root.Equation = equation;

        // At run time only this element is left, so it must show the sign change itself.
        int Sign(Rational end) => root.EquationAt(Ball.From(end, 4 * GuessBits)).Sign;
        if (root.Lower < lower || root.Upper > upper || Sign(root.Lower) * Sign(root.Upper) >= 0)
        {
            throw Tower.Refuse(ProblemId.Undecided, $"the constant {root.Atom.Name} cannot be defined by its equation");
        }

        Relate(equation);
        return root.Atom;
    }

    /// <summary>
    /// The normal form replaces the square of a cosine or a radical, so multiples of the equation need its norm to be seen as such.
    /// </summary>
    private void Relate(Element equation)
    {
        Element zero = Element.From(equation.Numerator);
        if (
            zero.Numerator.Terms is [_]
            && zero.Atoms.Where(atom => Tower.Constants.Numerics.Evaluate(atom, GuessBits).Sign == 0).ToArray() is [var only]
        )
        {
            // A function's own zero: a relation would ask for the sign of the very value that it declares to be zero.
            only.Alias = 0;
            return;
        }

        Field.Relations.Add(zero, null);
        foreach (Atom atom in zero.Atoms.Where(atom => atom is { Degree: 2, Alias: null }).Take(1))
        {
            if (Univariate.In(zero, atom) is [var rest, var factor] && Tower.Constants.Numerics.Evaluate(factor, GuessBits).Sign != 0)
            {
                atom.Alias = -rest / factor;
                Field.Relations.Add(rest.Pow(2) - (factor.Pow(2) * atom.Reduction), null);
            }
        }
    }

    /// <summary>The shortest decimals that isolate the zero and keep its sign.</summary>
    private (Rational Below, Rational Above, int Decimals) ShortBracket()
    {
        int decimals = 1 - Bracket.Upper.Abs().Floor().ToString(CultureInfo.InvariantCulture).Length;
        for (int digits = 1; ; (digits, decimals) = (digits + 1, decimals + 1))
        {
            Rational unit = ((Rational)10).Pow(-decimals);
            _ = Bracket.Enclose(GuessBits + (4 * digits));
            (Rational below, Rational above) = (unit * (Bracket.Lower / unit).Floor(), -unit * (-Bracket.Upper / unit).Floor());
            if (below >= lower && above <= upper && below.Sign == above.Sign)
            {
                return (below, above, decimals);
            }
        }
    }

    /// <summary>The formula with its terms collected, the first one positive, and its constants written out.</summary>
    private Formula Readable()
    {
        Dictionary<Formula, Formula> written = [];
        Formula Write(Formula node) =>
            written.TryGetValue(node, out Formula? known)
                ? known
                : written[node] = node is Known constant ? Tower.Formulas.Of(constant.Value) : node.WithOperands([.. node.Operands.Select(Write)]);
        Element collected = new RationalForm(interpreter, unfolds: false).Read(f);
        return Write(RationalForm.Write(collected.Numerator.Terms[0].Coefficient.Sign * collected));
    }
}
