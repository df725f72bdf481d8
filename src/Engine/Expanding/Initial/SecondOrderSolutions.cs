using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Recognises the equations of Airy and Bessel. With y = v exp(-∫p/2), the equation y'' + p y' + q y = 0 becomes v'' = Q v, and
/// Q = a x + b or Q = a x^m + b/x² has solutions in Airy's or Bessel's functions.
/// </summary>
internal static class SecondOrderSolutions
{
    /// <summary>Two independent solutions of the homogeneous equation; null if it is of no known form.</summary>
    public static Formula[]? Of(Interpreter interpreter, LinearForm form)
    {
        (Tower tower, Field field) = (interpreter.Tower, interpreter.Tower.Field);
        if (form.Coefficients.Select(c => interpreter.Evaluate(c, new Frame(field.X))).ToArray() is not [var last, var middle, var first])
        {
            return null;
        }

        Element half = middle / (2 * first),
            potential = field.Derivation.Of(half) + half.Pow(2) - (last / first);
        List<(Element Coefficient, PowerProduct Monomial)> terms = new Truncations(field, potential).First(3);
        if (terms.Count is 0 or 3 || potential.MayBeComplex || !terms.TrueForAll(term => term.Monomial.Factors.All(factor => factor.Atom == field.X)))
        {
            return null;
        }

        (Element a, Element m) = (terms[0].Coefficient, terms[0].Monomial[field.X].Value);
        (Element b, Element? second) = terms.Count == 2 ? (terms[1].Coefficient, terms[1].Monomial[field.X].Value) : (Element.Zero, null);
        Formula x = new Variable();
        Formula[] pair;
        if (field.IsZero(m - 1) && (second is null || field.IsZero(second)))
        {
            Element scale = field.Sign(a) * tower.ExpLog.Pow(tower.Abs(a), new Rational(1, 3));
            Formula argument = Known.Literal(scale) * (x + Known.Literal(b / a));
            pair = [Builtins.AiryAi.Of(argument), Builtins.AiryBi.Of(argument)];
        }
        else if (field.Sign(m + 2) > 0 && (second is null || field.IsZero(second + 2)) && field.Sign((4 * b) + 1) >= 0)
        {
            Formula order = Known.Literal(tower.ExpLog.Sqrt((4 * b) + 1) / (m + 2)),
                argument = Known.Literal(2 * tower.ExpLog.Sqrt(tower.Abs(a)) / (m + 2)) * x.Pow(Known.Literal((m + 2) / 2));
            Function[] kinds = field.Sign(a) > 0 ? [Builtins.BesselI, Builtins.BesselK] : [Builtins.BesselJ, Builtins.BesselY];
            pair = Array.ConvertAll(kinds, kind => Builtins.Sqrt.Of(x) * kind.Of(order, argument));
        }
        else
        {
            return null;
        }

        return ExpOfPrimitive(tower, -half) is { } gauge ? Array.ConvertAll(pair, solution => gauge * solution) : null;
    }

    /// <summary>exp ∫f as a formula, if f is a short sum of powers.</summary>
    public static Formula? ExpOfPrimitive(Tower tower, Element f)
    {
        Field field = tower.Field;
        if (
            f.Denominator.Factors.Any(factor => Element.From(factor.Base).Level is not null)
            || f.Atoms.Any(atom => atom.Level is not null && atom != field.X)
        )
        {
            return null;
        }

        Formula x = new Variable();
        IEnumerable<Formula> factors = new Block(field, f).Terms(PowerProduct.One).Select(term =>
        {
            Element exponent = term.Monomial[field.X].Value + 1;
            return field.IsZero(exponent)
                ? x.Pow(Known.Literal(term.Coefficient))
                : Builtins.Exp.Of(Known.Literal(term.Coefficient / exponent) * x.Pow(Known.Literal(exponent)));
        });
        return new Product([1, .. factors]);
    }
}
