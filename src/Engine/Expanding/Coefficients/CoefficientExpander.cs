using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Expands <c>coefficient(f, z, n)</c> from the dominant singularities of f, or from a saddle point.</summary>
internal sealed class CoefficientExpander(Interpreter interpreter)
{
    private readonly FormulaGraph graph = new(interpreter.Tower.Field.Work);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The period where X is congruent to a first index, else 0.</summary>
    public static Element Comb(Tower tower, int first, int period)
    {
        if (period == 1)
        {
            return 1;
        }

        tower.RequireWaves($"only one coefficient in {period} is not zero");
        return Cycles.Interpolate(tower.Field, [.. Enumerable.Range(0, period).Select(m => (m - first) % period == 0 ? (Element)period : 0)]);
    }

    public Element Evaluate(TaylorCoefficient coefficient, Frame frame)
    {
        Element index = interpreter.Evaluate(coefficient.Index, frame);
        Formula f = coefficient
            .Body.Substitute(null, new Known(frame.Variable))
            .Substitute(coefficient.Bound, new Variable { Span = coefficient.Bound.Span });
        if (Tower.AsConstant(index) is { } constant)
        {
            return ConstantField.AsInteger(constant) is { } n && n < int.MaxValue && !Known.Varies(f)
                ? AtIndex(f, n.Sign < 0 ? -1 : (int)n)
                : throw Tower.Refuse(ProblemId.Undecided, "a fixed index must be an integer, and its function free of the variable");
        }

        if (Tower.Growth(index) <= 0 || Field.Sign(index) < 0)
        {
            throw Tower.Refuse(ProblemId.Undefined, "the index of a coefficient must tend to +inf");
        }

        Formula[] factors = [.. Factors(f)];
        Element outer = factors
            .Where(factor => !factor.DependsOnVariable())
            .Aggregate(Element.One, (product, factor) => product * interpreter.Evaluate(factor, frame));
        factors = Array.FindAll(factors, factor => factor.DependsOnVariable());
        if (factors.Length == 0)
        {
            return 0;
        }

        Element value = Tower.Oscillation.OverReals(() =>
            Known.Varies(new Product(factors)) ? OfLargePower(factors, index) : Of(factors.Length == 1 ? factors[0] : new Product(factors))
        );
        if (value.HasWaves && index.Equals((Element)Field.X))
        {
            Tower.Oscillation.AssumeInteger();
        }

        return outer * Tower.Oscillation.OverIntegers(() => Tower.Composition.Compose(value, index));
    }

    private static IEnumerable<Formula> Factors(Formula f) =>
        f switch
        {
            Product => f.Operands.SelectMany(Factors),
            Negation => Factors(f.Operands[0]).Prepend(-1),
            Reciprocal { Operand: Product product } => product.Operands.SelectMany(factor => Factors(new Reciprocal(factor) { Span = factor.Span })),
            Number { Value.IsOne: true } => [],
            _ => [f],
        };

    private Element AtIndex(Formula f, int n) =>
        n >= 0 && EulerProduct.Read(interpreter, f) is { } product
            ? product.Coefficient(interpreter, n)
            : Field.Expander.Expand(AtOrigin(f), Field.X)[n];

    private Element AtOrigin(Formula f)
    {
        Element local = interpreter.Evaluate(f, new Frame(1 / (Element)Field.X));
        SingularitySearch.RequireAnalytic(Tower, local);
        return local;
    }

    /// <summary>The coefficient of z^X.</summary>
    private Element Of(Formula f)
    {
        if (EulerProduct.Read(interpreter, f) is { } product)
        {
            return new SaddlePoints(interpreter).OfProduct(product);
        }

        if (f.Nodes().Any(node => node is Unknown))
        {
            throw Tower.Refuse(ProblemId.Undecided, "the coefficients of an equation's own unknown are not known");
        }

        Element atOrigin = AtOrigin(f);
        if (!Tower.Complex.IsRealPart(atOrigin))
        {
            throw Tower.Refuse(ProblemId.Undecided, "the coefficients must be real");
        }

        if (f.Nodes().OfType<Reference>().FirstOrDefault(node => node.DependsOnVariable()) is { } reference)
        {
            return OfSolution(f, reference);
        }

        return QuasiPolynomials.Of(interpreter, f, atOrigin) ?? OfExplicit(f);
    }

    private Element OfExplicit(Formula f)
    {
        var search = new SingularitySearch(interpreter, f);
        List<List<Singularity>> circles = search.Circles();
        if (circles.Count == 0)
        {
            return OfEntire(f);
        }

        if (circles[0].FindAll(point => Scale.IsBelow(Field.X, point.Local.Level)) is [_, ..] essential)
        {
            return
                essential is [var only]
                && Tower.Growth(only.Local) > 0
                && Scale.IsBelow(Field.X, Scale.Steepest(Field.Lead(only.Local)!.Value.Monomial))
                ? new SaddlePoints(interpreter).AtEssential(only)
                : throw Tower.Refuse(ProblemId.Undecided, "the coefficients oscillate with an essential singularity, which has no one saddle point");
        }

        if (!circles[0].TrueForAll(point => point.Point.IsPositive))
        {
            Tower.RequireWaves("the coefficients oscillate, since a dominant singularity lies off the positive axis");
        }

        // A real expansion ends before the first circle that would make it oscillate.
        List<Singularity>[] kept =
        [
            .. circles.TakeWhile((circle, i) => i == 0 || Tower.IsComplex || circle.TrueForAll(point => point.Point.IsPositive)),
        ];
        Element sum = ElementSum.Of(kept.SelectMany(circle => circle).Select(point => point.Point.InversePower(Tower) * Transfer(point.Local)));
        return search.IsComplete && kept.Length == circles.Count ? sum : sum + Beyond(kept[^1][0].Point.Modulus);
    }

    private Element Beyond(Element radius) => Tower.ExpLog.Pow(radius, -(Element)Field.X) * new RemainderAtom(Field);

    /// <summary>What a singular expansion adds to the coefficient. A Laurent series adds only its pole, and a finite rest is done at once.</summary>
    private Element Transfer(Element local)
    {
        Element Part(Func<PowerProduct, bool> chosen) =>
            Element.Create(Polynomial.Of(local.Numerator.Terms.Where(term => chosen(term.Product))), local.Denominator);
        bool hasPlainDivisor = local.Denominator.Factors.All(factor => SingularitySearch.IsMeromorphic(Element.From(factor.Base)));
        Element regular = Part(product => hasPlainDivisor && SingularitySearch.IsMeromorphic(Element.From(product))),
            rest = local - regular;
        Element Blocks(IEnumerable<(Exponent Exponent, Element Value)> blocks) =>
            ElementSum.Of(blocks.Select(block => Field.X.Term(block.Exponent + 1, TransferAtom.OfBlock(Field, block.Value, -block.Exponent.Value))));
        Element poles = Blocks(Field.Expander.Expand(regular, Field.X).Through(-1));
        Series series = Field.Expander.Expand(rest, Field.X);
        return poles + (series.Grid.IsFinite ? Blocks(series.Grid.Starts.Select(n => (n, series[n]))) : new TransferAtom(Field, rest));
    }

    private Element OfEntire(Formula f, bool isTerm = false)
    {
        var form = new RationalForm(interpreter, unfolds: true);
        Element whole = form.Read(f);
        if (whole.Atoms.All(atom => atom.Level is null || atom == form.Variable))
        {
            return 0;
        }

        var saddles = new SaddlePoints(interpreter);
        if (saddles.OfEntire(f) is { } direct)
        {
            return direct;
        }

        if (saddles.OfEntire(f.Substitute(null, -new Variable())) is { } mirrored)
        {
            Tower.RequireWaves("the coefficients alternate in sign");
            return mirrored * ExactPoint.Polar(Tower, 1, Tower.Constants.Pi).InversePower(Tower);
        }

        // A polynomial in exponentials is taken term by term. A power of the variable only shifts the index, so it may be negative.
        Formula[] terms =
        [
            .. whole.Numerator.Collect(atom => RationalForm.IsOpaque(atom) && atom != form.Variable)
                .Where(term => !term.Product.IsOne)
                .Select(term => RationalForm.Write(Element.Create(term.Coefficient, whole.Denominator)) * AsExponential(term.Product)),
        ];
        return !isTerm && whole.Denominator.Factors.All(factor => Element.From(factor.Base).Level is null)
            ? ElementSum.Of(terms.Select(term => OfEntire(term, isTerm: true)))
            : throw Tower.Refuse(ProblemId.Undecided, "this entire function has no saddle point that is proved to dominate");
    }

    private static Formula AsExponential(PowerProduct product) =>
        product.Factors.All(factor => ((OpaqueAtom)factor.Atom).Formula.Is(Builtins.Exp))
            ? Builtins.Exp.Of(
                new Sum(
                    [0, .. product.Factors.Select(factor => Known.Literal(factor.Exponent.Value) * ((OpaqueAtom)factor.Atom).Formula.Operands[0])]
                )
            )
            : RationalForm.Write(product);

    /// <summary>Of a formula in the variable and in one declared solution of an implicit equation.</summary>
    private Element OfSolution(Formula f, Reference reference)
    {
        Definition target = reference.Target;
        bool IsSolution(Formula node) => node is Reference { Argument: Variable } other && other.Target == target;
        if (
            !IsSolution(reference)
            || target.Statements is not [var statement]
            || (statement.Left - statement.Right).Any(node => node is Operator or Unknown { Order: > 0 } or Unknown { Argument: not null })
        )
        {
            throw new RefusalException(
                ProblemId.Undecided,
                "only the solution of an implicit equation, at the variable itself, has known singularities",
                reference.Span
            );
        }

        Formula y = graph.Normalize(ImplicitSchema.Y),
            equation = graph.Rewrite(graph.Residual(statement), node => node is Unknown ? y : null),
            outer = graph.Rewrite(graph.Normalize(f), node => IsSolution(node) ? y : null);
        Element series = AtOrigin(reference),
            start = Field.Expander.ConstantPart(series);
        var schema = new ImplicitSchema(interpreter, equation, start);
        if (!schema.IsPositive)
        {
            throw new RefusalException(
                ProblemId.Undecided,
                $"the equation of {target.Source.Name} is not of the form y = G(z, y) with positive coefficients",
                reference.Span
            );
        }

        (int first, int period) = Positivity.Support(Field, series - start);
        (Element radius, Element value) = schema.Characteristic(equation);
        if (!schema.IsSubcritical(outer, radius, value) || (period != 1 && !(period > 1 && outer == y && schema.IsSymmetric(first, period))))
        {
            throw Tower.Refuse(ProblemId.Undecided, $"the singularity of {target.Source.Name} is not proved to be the only dominant one");
        }

        return Comb(Tower, first, period) * AtBranchPoint(schema, outer, radius, value);
    }

    private Element AtBranchPoint(ImplicitSchema schema, Formula outer, Element radius, Element value)
    {
        ExactPoint point = ExactPoint.Polar(Tower, radius, 0);
        return (point.InversePower(Tower) * Transfer(schema.At(outer, point.Approach(Tower), schema.Local(radius, value)))) + Beyond(radius);
    }

    /// <summary>By Lagrange's theorem, the coefficient of z^n in g·p^n is that of t^n in g/(1 - z·p'/p), where z = t·p(z).</summary>
    private Element OfLargePower(Formula[] factors, Element index)
    {
        List<Formula> fixedParts = [1],
            bases = [1],
            positives = [1];
        var positivity = new Positivity(interpreter, graph);
        foreach (Formula factor in factors)
        {
            if (!Known.Varies(factor))
            {
                fixedParts.Add(factor);
                continue;
            }

            (Formula root, Element rate, Element offset) = AsPower(factor, index);
            Formula positive = Field.Sign(rate) > 0 ? root : 1 / root;
            if (positivity.SignAtOrigin(root) != 1 || positivity.Sign(graph.Normalize(positive)) != 1)
            {
                throw new RefusalException(
                    ProblemId.Undecided,
                    "a large power needs a base with positive coefficients, which is positive at 0",
                    factor.Span
                );
            }

            positives.Add(positive);
            bases.Add(root.Pow(Known.Literal(rate)));
            fixedParts.Add(root.Pow(Known.Literal(offset)));
        }

        Formula p = graph.Normalize(new Product([.. bases])),
            g = graph.Normalize(new Product([.. fixedParts]));
        Formula InUnknown(Formula f) => graph.Rewrite(graph.Normalize(f), node => node is Variable ? graph.Normalize(ImplicitSchema.Y) : null);
        Formula equation = ImplicitSchema.Y - (graph.X * InUnknown(p));
        var schema = new ImplicitSchema(interpreter, equation, 0);
        (Element radius, Element saddle) = schema.Characteristic(InUnknown(new Product([.. positives])));
        AtOrigin(g);
        bool isClear = new SingularitySearch(interpreter, g).Circles(Tower.Constants.Approximate(saddle) * 1.000001) is var circles
            && (circles.Count == 0 || Field.Sign(circles[0][0].Point.Modulus - saddle) > 0);
        if (!isClear || Positivity.Support(Field, AtOrigin(p)).Period != 1)
        {
            throw Tower.Refuse(
                ProblemId.Undecided,
                isClear ? "the base of the large power has a period" : "a singularity lies within the circle through the saddle point"
            );
        }

        return AtBranchPoint(schema, InUnknown(g / (1 - (graph.X * graph.Derivative(p) / p))), radius, saddle);
    }

    /// <summary>A factor as root^(rate·index + offset), with a root that is free of the index.</summary>
    private (Formula Root, Element Rate, Element Offset) AsPower(Formula factor, Element index)
    {
        var frame = new Frame(Field.X);
        Formula[] parts = factor.Is(Builtins.Exp) ? [.. Factors(factor.Operands[0])] : [];
        (Formula Root, Formula Exponent)? power = factor switch
        {
            Reciprocal { Operand: Power inner } => (inner.Base, -inner.Exponent),
            Power plain => (plain.Base, plain.Exponent),
            _ when parts.Length > 0 => (
                Builtins.Exp.Of(new Product([1, .. parts.Where(part => part.DependsOnVariable())])),
                new Product([1, .. parts.Where(part => !part.DependsOnVariable())])
            ),
            _ => null,
        };
        if (power is var (root, exponent) && !Known.Varies(root) && !exponent.DependsOnVariable())
        {
            Element value = interpreter.Evaluate(exponent, frame),
                rate = Field.Expander.ConstantPart(value / index);
            if (Tower.AsConstant(value - (rate * index)) is { } offset && !Field.IsZero(rate))
            {
                return (root, rate, offset);
            }
        }

        throw new RefusalException(ProblemId.Undecided, "the function may hold the index only in exponents that are linear in it", factor.Span);
    }
}
