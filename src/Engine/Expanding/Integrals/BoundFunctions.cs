using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The bound parameters of a field, one for each range, and their functions: zeros, signs, and expansions at the ends.</summary>
internal sealed class BoundFunctions(Interpreter interpreter)
{
    private readonly Dictionary<BoundRange, BoundParameter> parameters = [];
    private readonly Dictionary<(BoundRange, Element?, bool), Region> regions = [];
    private readonly ElementFormulas formulas = new(interpreter.Tower.Field);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    private Assumptions Assumptions => Tower.Constants.Assumptions;

    public BoundParameter Parameter(BoundRange range)
    {
        if (!parameters.TryGetValue(range, out BoundParameter? parameter))
        {
            string name = range.IsInteger ? "k" : "t";
            while (name == Field.Variable || Assumptions.Parameters.Any(other => other.Range is null && other.Name == name))
            {
                name += name[0];
            }

            parameters[range] = parameter = new BoundParameter(Assumptions.Bind(name, range.Lower, range.Upper, range.IsInteger));
            formulas.Define(parameter.Atom, () => new Variable());
        }

        return parameter;
    }

    public Region Region(BoundParameter u, Element? logScale, bool alternates)
    {
        if (!regions.TryGetValue((u.Range, logScale, alternates), out Region? region))
        {
            regions[(u.Range, logScale, alternates)] = region = new Region(u.Atom, logScale, alternates);
            region.OnDefine = Name;
            region.Ends.Resolver = (function, at, isBase) =>
                isBase ? Tower.ExpLog.Factorise(At(function, at)) : new Image(At(function, at), PowerProduct.One);
        }

        return region;
    }

    /// <summary>A function of a bound parameter at any value of it, such as X or 1/X.</summary>
    public Element At(Element function, Element value) =>
        Tower.Oscillation.OverReals(() => interpreter.Evaluate(AsFormula(function), new Frame(value)));

    /// <summary>
    /// The zeros of a function within the range of its parameter, ascending. If there is none, the field learns the function's sign.
    /// </summary>
    /// <param name="function">The function.</param>
    /// <param name="u">Its parameter.</param>
    /// <param name="isClear">Whether it is proved already that there is no zero.</param>
    public Element[] Zeros(Element function, BoundParameter u, bool isClear = false)
    {
        if (!u.IsIn(function))
        {
            _ = Field.Lead(function);
            return [];
        }

        List<Element> zeros = [];
        (_, PowerProduct common, Polynomial primitive) = function.Numerator.Split();
        IEnumerable<Element> factors = common
            .Factors.Where(factor => !factor.Atom.IsPositive)
            .Select(factor => (Element)factor.Atom)
            .Concat(function.Denominator.Factors.Select(factor => Element.From(factor.Base)))
            .Append(Element.From(primitive));
        foreach (Element factor in factors.Where(factor => u.IsIn(factor) && !HasSign(factor)))
        {
            Element[] inside = isClear ? [] : [.. Isolate(factor, u).Where(zero => IsInside(zero, u.Range))];
            zeros.AddRange([.. inside.Where(zero => !zeros.Exists(other => Field.IsZero(other - zero)))]);
            if (inside.Length == 0 && !isClear)
            {
                Learn(factor, u);
            }
        }

        if (zeros.Count == 0 && !HasSign(function))
        {
            Learn(function, u);
        }

        return zeros.Sorted((a, b) => Field.Sign(a - b));
    }

    /// <summary>Tells the stages that compute with terms what a new constant stands for.</summary>
    private void Name(ConstantAtom atom, RegionConstant constant) => Tower.Formulas.Define(atom, () =>
        {
            var t = new BoundVariable(constant.Region.Variable.Atom.Name);
            Formula Term(Element function) => Restore(AsFormula(function)).Substitute(null, t);
            Formula Restore(Formula node) =>
                node is Known known ? Tower.Formulas.Of(known.Value) : node.WithOperands([.. node.Operands.Select(Restore)]);
            if (constant.Region.Range is not { IsInteger: true, Lower: { } first })
            {
                return new Sum([
                    .. constant.Pieces.Select(
                        piece => new DefiniteIntegral(t, Term(piece.Integrand), piece.Lower, piece.Upper is { } upper ? upper : new Infinity(1))
                    ),
                ]);
            }

            return constant.Region.Alternates
                ? new Accumulation(isProduct: false, t, new Power(-1, t) * Term(constant.Integrand), first, new Infinity(1)) { HasBothEnds = true }
                : new ConstantOfSum(t, Term(constant.Integrand), first);
        });

    private bool HasSign(Element value) => Assumptions.SignsOf(value) is Signs.Positive or Signs.Negative;

    private bool IsInside(Element point, BoundRange range) =>
        Field.Sign(point - range.Lower!.Value) >= (range.IsInteger ? 0 : 1) && (range.Upper is not { } upper || Field.Sign(upper - point) > 0);

    /// <summary>A function without a zero has the sign that it has at any one point.</summary>
    private void Learn(Element function, BoundParameter u) =>
        Assumptions.Learn(function, Assumptions.Of(Field.Sign(At(function, u.Range.Lower!.Value + new Rational(1, 2)))));

    private IEnumerable<Element> Isolate(Element function, BoundParameter u)
    {
        // A sum of logarithms vanishes where its exponential is 1.
        bool isLogarithmic = function.Numerator.Terms.All(term =>
            term.Product.Factors is [] || (term.Product.Factors is [(ConstantAtom { Kind: ConstantKind.Log }, var power)] && power == 1)
        );
        Element plain = isLogarithmic ? Element.From((Tower.Constants.Exp(function) - 1).Numerator) : function;
        if (u.AsPolynomial(plain * u.Atom.Pow(-plain.Numerator.Range(u.Atom).Low)) is { } polynomial)
        {
            return ConstantRoots.Of(Tower, polynomial).Select(root => root.Value);
        }

        return Tower.Oscillation.OverReals(() => new RootIsolation(interpreter).Zeros(AsFormula(plain), u.Range.Lower, u.Range.Upper))?.Zeros
            ?? throw Tower.Refuse(
                ProblemId.Undecided,
                $"which region dominates depends on the zeros of {Printer.Abridge(function)}, and those could not be isolated"
            );
    }

    private Formula AsFormula(Element function)
    {
        foreach (Atom atom in Dependencies.Closure([function]).Where(atom => atom is ConstantAtom { Kind: ConstantKind.Named }))
        {
            formulas.Define(atom, () => new Known(atom));
        }

        return formulas.Of(function);
    }
}
