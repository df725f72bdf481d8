using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Coefficients by the saddle point on the positive axis, for the classes in which it is known to carry the whole integral.</summary>
internal sealed class SaddlePoints(Interpreter interpreter)
{
    private readonly FormulaGraph graph = new(interpreter.Tower.Field.Work);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>At a point of the positive axis where the logarithm has a pole: Re(s^-p) is largest where s is real.</summary>
    public Element AtEssential(Singularity point)
    {
        Element sign = Field.Sign(point.Local),
            logarithm = Tower.ExpLog.Log(sign * point.Local);
        if (!point.Point.IsPositive || logarithm.Level != Field.X || Scale.Steepest(Field.Lead(logarithm)!.Value.Monomial) != Field.X)
        {
            throw Tower.Refuse(ProblemId.Undecided, "this essential singularity has no saddle point that is proved to dominate");
        }

        return sign * point.Point.InversePower(Tower) * Integrate(logarithm, degree: 2);
    }

    public Element OfProduct(EulerProduct product) => Integrate(product.Logarithm(interpreter), degree: 2);

    /// <summary>
    /// A polynomial times the exponential of a function that is admissible in Hayman's sense, or of a polynomial (Odlyzko and Richmond, 1985).
    /// </summary>
    public Element? OfEntire(Formula function)
    {
        Formula[] factors = [.. Flatten(graph.Normalize(function))];
        Formula? Exponent(Formula factor) => factor.Is(Builtins.Exp) ? factor.Operands[0] : null;
        Formula exponent = graph.Add([.. factors.Select(Exponent).OfType<Formula>().Prepend(graph.Zero)]),
            cofactor = graph.Multiply([.. factors.Where(factor => Exponent(factor) is null).Prepend(graph.One)]);
        var form = new RationalForm(interpreter, unfolds: false);
        Element rational = form.Read(cofactor);
        if (!exponent.DependsOnVariable() || rational.Atoms.Any(atom => atom.Level is not null && atom != form.Variable) || !IsAdmissible(exponent))
        {
            return null;
        }

        // With the period d there are d saddle points, which are alike if the cofactor is one power.
        Element[]? polynomial = ComplexFormula.AsPolynomial(interpreter, exponent);
        int period = polynomial?.Stride(Field) ?? 1;
        (Exponent low, Exponent high) = rational.Numerator.Range(form.Variable);
        if (period > 1 && (low != high || !rational.Denominator.IsOne))
        {
            return null;
        }

        var frame = new Frame(Field.X);
        Element value = interpreter.Evaluate(cofactor, frame),
            sign = Field.Sign(value);
        return sign
            * CoefficientExpander.Comb(Tower, (int)low.Rational.Numerator, period)
            * Integrate(interpreter.Evaluate(exponent, frame) + Tower.ExpLog.Log(sign * value), degree: 1);
    }

    private static IEnumerable<Formula> Flatten(Formula f) =>
        f switch
        {
            Product => f.Operands.SelectMany(Flatten),
            Negation => Flatten(f.Operands[0]).Prepend(-1),
            _ => [f],
        };

    /// <summary>Whether an exponent has no negative coefficient, and is a polynomial or made of exponentials that have no period.</summary>
    private bool IsAdmissible(Formula exponent)
    {
        bool HasNoPeriod(Formula call) =>
            call.Is(Builtins.Exp) && Positivity.Support(Field, interpreter.Evaluate(call, new Frame(1 / (Element)Field.X))).Period == 1;
        var positivity = new Positivity(interpreter, graph);
        return positivity.Trend(exponent) == 1
            && exponent.Nodes().Where(node => node is Call && node.DependsOnVariable()).All(call => HasNoPeriod(call) && positivity.Sign(call) == 1);
    }

    /// <summary>The coefficient of z^X, from log f at z = X (degree 1) or at z = exp(-1/X) (degree 2).</summary>
    private Element Integrate(Element logarithm, int degree)
    {
        Element Theta(Element value) => Field.X.Pow(degree) * Field.Derivation.Of(value);
        Element mean = Theta(logarithm),
            variance = Theta(mean),
            logRadius = degree == 1 ? Field.Logarithm(1) : -1 / (Element)Field.X;
        if (variance.Level != Scale.Steepest(Field.Lead(variance)!.Value.Monomial) || Field.Sign(variance) < 0)
        {
            throw Tower.Refuse(ProblemId.Undecided, "the function has no saddle point that is proved to dominate");
        }

        Element At(Element value, Element saddle) => Tower.Composition.Compose(value, saddle);
        string Name() => $"compose(inverse({mean}), {Field.Variable})";
        Element saddle =
            new Inversion(interpreter).Solve(v => At(mean, v), Location.Infinity, Field.X, Name)
            ?? throw Tower.Refuse(ProblemId.Undecided, "the saddle point could not be expanded");
        Labels.Assign(Tower, saddle, Name, () => new Formulas.Inverse(Tower.Formulas.Of(mean)));
        Element peak = Tower.ExpLog.Exp(At(logarithm, saddle) - (Field.X * At(logRadius, saddle)));
        Element corrections = At(new SaddleAtom(variance, degree), saddle) + new RemainderAtom(Field);
        return peak * corrections * Tower.ExpLog.Pow(2 * Tower.Constants.Pi * At(variance, saddle), new Rational(-1, 2));
    }
}
