using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

// The elementary functions, each by its differential equation in t, and Stirling's series.
internal sealed partial class LevelLowering
{
    /// <summary>A formula that is longer is no help in a comment.</summary>
    private const int LongestMeaning = 120;

    /// <summary>The formula of a value, if it is short and holds no atom that lacks a name or is named by a formula of its own.</summary>
    public static string? Meaning(Element value) =>
        !Dependencies.Closure([value]).Exists(atom => atom is SolutionAtom { Label: not null } or GermAtom)
        && Printer.Abridge(value) is { Length: <= LongestMeaning } text
        && text.IndexOf("solution", StringComparison.Ordinal) < 0
            ? text
            : null;

    /// <summary>An infinitesimal, in a form that shows that it has no constant term.</summary>
    private Laurent Small(Element value)
    {
        OffsetSeries eta = Of(value);
        Laurent result = eta.Series.Raise(Count(eta.Offset));
        if (result.Floor > 0 || result.IsZero)
        {
            return result;
        }

        int valuation = Math.Max(1, series.LowerBound(result));
        return ((Laurent)series.Store(result, valuation)).Raise(valuation);
    }

    private LinearNode Declare(Element meaning, string name, bool isOpen, Element first, Func<SeriesCaptions, Typeset> caption)
    {
        LinearNode node = series.Declare($"the function {name} of a series", isOpen, first);
        (node.Name, node.Meaning, node.Caption) = (name, (new Known(meaning), 0), caption);
        return node;
    }

    /// <summary>A product f of powers of exponentials and binomials, from P f' = R f, where P clears the binomials that are polynomials.</summary>
    private Laurent Units(PowerProduct product)
    {
        if (
            product.Factors is [(ElementaryAtom { Kind: CompilerServices.Elementary.Binomial } only, var power)] && power.TryGetInteger(out int count)
        )
        {
            return series.Power(1 + Small(only.Argument), count);
        }

        (Laurent rate, Laurent divisor) = (0, 1);
        List<Func<SeriesCaptions, Typeset>> captions = [];
        foreach ((Atom atom, Exponent exponent) in product.Factors)
        {
            var unit = (ElementaryAtom)atom;
            Laurent eta = Small(unit.Argument);
            Laurent slope = series.Derivative(eta).Times(exponent.Value);
            captions.Add(text =>
                unit.Degree == 1
                    ? SeriesCaptions.Power(text.Of(1 + eta), exponent.Value)
                    : SeriesCaptions.Call("exp", text.Of(eta.Times(exponent.Value)))
            );
            if (unit.Kind == CompilerServices.Elementary.Exp)
            {
                rate += series.Multiply(slope, divisor);
            }
            else if (eta.HasNoNode && !eta.IsFraction)
            {
                (rate, divisor) = (series.Multiply(rate, 1 + eta) + series.Multiply(slope, divisor), series.Multiply(divisor, 1 + eta));
            }
            else
            {
                rate += series.Multiply(series.Divide(slope, 1 + eta), divisor);
            }
        }

        bool isPower = product.Factors.All(factor => factor.Atom.Degree == 1);
        LinearNode f = Declare(Element.From(product), isPower ? "power" : "exp", rate.IsOpen, 1, text =>
            captions.Select(caption => caption(text)).Aggregate(SeriesCaptions.Times)
        );
        Laurent feedback = (divisor - 1).IsZero ? 0 : series.Multiply(divisor - 1, series.Derivative(f));
        series.DefineByDerivative(f, series.Multiply(rate, f) - feedback);
        return f;
    }

    private Laurent Elementary(ElementaryAtom atom)
    {
        Laurent eta = Small(atom.Argument);
        Laurent slope = series.Derivative(eta);
        if (atom.Kind is CompilerServices.Elementary.Log or CompilerServices.Elementary.Atan)
        {
            bool isLog = atom.Kind == CompilerServices.Elementary.Log;
            string name = isLog ? "log" : "atan";
            LinearNode primitive = Declare(atom, name, eta.IsOpen, 0, text => SeriesCaptions.Call(name, text.Of(isLog ? 1 + eta : eta)));
            series.DefineByDerivative(primitive, series.Divide(slope, 1 + (isLog ? eta : series.Power(eta, 2))));
            return primitive;
        }

        ElementaryAtom sin = Field.Elementary(Level, CompilerServices.Elementary.Sin, atom.Argument);
        ElementaryAtom cos = Field.Elementary(Level, CompilerServices.Elementary.Cos, atom.Argument);
        LinearNode sine = Declare(sin, "sin", eta.IsOpen, 0, text => SeriesCaptions.Call("sin", text.Of(eta)));
        LinearNode cosine = Declare(cos, "cos", eta.IsOpen, 1, text => SeriesCaptions.Call("cos", text.Of(eta)));
        (Laurent ofSine, Laurent ofCosine) = (series.Multiply(slope, cosine), -series.Multiply(slope, sine));
        series.DefineByDerivative(sine, ofSine);
        series.DefineByDerivative(cosine, ofCosine);
        powers[PowerProduct.Of(sin, 1)] = new OffsetSeries(default, sine);
        powers[PowerProduct.Of(cos, 1)] = new OffsetSeries(default, cosine);
        return atom == sin ? sine : cosine;
    }

    /// <summary>The sum of B(2n + 2)/((2n + 1)(2n + 2)) X^-(2n + 1).</summary>
    private OffsetSeries Stirling()
    {
        int stride = Count(2);
        var bernoulli = new BernoulliNode(series.NextId()) { Name = "bernoulli" };
        RationalFunction weight = RationalFunction.One / (new IntegerPolynomial(1, 2) * new IntegerPolynomial(2, 2));
        LinearNode terms = series.Linear("Stirling's series, the sum of B(2n + 2)*t^n/((2n + 1)*(2n + 2))", [], new Summand(weight, bernoulli, -1));
        terms.Name = "stirling";
        return new OffsetSeries(1, Dilate(terms, Element.One, stride));
    }
}
