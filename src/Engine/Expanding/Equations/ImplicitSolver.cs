using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// All real solutions of a transcendental equation without derivatives. It is solved in closed form, or brought to a sum of
/// products w(x) f(y) by a change of the unknown or by inverting a function. Here the variable of a formula stands for the unknown,
/// and what depends on x is a <see cref="Known"/> value.
/// </summary>
internal sealed class ImplicitSolver(Interpreter interpreter, Func<string> name)
{
    /// <summary>Each rewriting removes one function that holds both x and y; equations in use nest at most two or three.</summary>
    private const int MostRewritings = 4;

    /// <summary>The most terms whose pairs are tried as balances where no rewriting serves.</summary>
    private const int MostTerms = 6;

    /// <summary>The work allowed for following one balance, which may lead nowhere.</summary>
    private const long Allowance = 2_000_000;

    private readonly RootIsolation isolation = new(interpreter);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>A formula in an unknown and in the variable of a frame, as one in the unknown alone.</summary>
    public static Formula InUnknown(Interpreter interpreter, Formula formula, Frame frame, Func<Unknown, Formula> unknown)
    {
        Dictionary<Formula, Formula> done = [];
        return Visit(formula);

        Formula Visit(Formula node) => done.TryGetValue(node, out Formula? known) ? known : done[node] = Replace(node);

        Formula Replace(Formula node) =>
            node switch
            {
                Unknown own => unknown(own),
                _ when !node.DependsOnVariable() => node,
                _ when !FormulaEquation.HasUnknown(node) => Known.Literal(interpreter.Evaluate(node, frame)),
                _ => node.WithOperands([.. node.Operands.Select((operand, i) => i == 0 && node.BindsVariable() ? operand : Visit(operand))]),
            };
    }

    /// <summary>The equation f = 0 for Newton's method.</summary>
    public static FormulaEquation AsEquation(Interpreter interpreter, Formula f) =>
        new(interpreter, f.Substitute(null, new Unknown("y", 0, null)), Location.Infinity, interpreter.Tower.Field.X);

    /// <summary>The equation with its denominators cleared, those of tangents too, so that Newton's method may start at a pole.</summary>
    public static FormulaEquation WithoutPoles(Interpreter interpreter, Formula f)
    {
        Formula Unfold(Formula node) =>
            node is Call call && call.Has(Traits.Periodic) && call.Defined() is { } quotient
                ? Unfold(quotient)
                : node.DependsOnVariable() ? node.WithOperands([.. node.Operands.Select(Unfold)]) : node;
        Formula unfolded = Unfold(f);
        if (!unfolded.Any(node => node is Reciprocal && node.DependsOnVariable()))
        {
            return AsEquation(interpreter, f);
        }

        Polynomial numerator = new RationalForm(interpreter, unfolds: false).Read(unfolded).Numerator;
        PowerProduct poles = PowerProduct.Of(
            numerator.Split().Product.Factors.Where(factor => factor.Atom is OpaqueAtom && factor.Exponent.Sign < 0)
        );
        return AsEquation(interpreter, RationalForm.Write(Element.From(numerator.Times(poles.Pow(-1), 1))));
    }

    /// <summary>The solutions of f = 0; at least those that an approximation admits.</summary>
    public SolutionSet Solutions(Formula f, Approximation? near)
    {
        SolutionSet solutions = Search(f, near, 0);

        // A varying power is read through the logarithm of its base, which misses that the base may vanish.
        foreach (Power power in f.Nodes().OfType<Power>().Where(power => power.Base.DependsOnVariable()))
        {
            if (Moves(power))
            {
                solutions.With(Search(power.Base, near, 1), y => Solves(f, y) ? y : null);
            }
        }

        // Rewriting may widen the domain.
        return solutions.Where(y => (near is null || near.Admits(y, Tower)) && IsDefined(f, y));
    }

    private bool Solves(Formula f, Element y) => IsDefined(f, y) && Field.IsZero(isolation.ValueAt(f, y)!);

    /// <summary>Only the operations that restrict the domain are evaluated, which spares most exponentials of a solution.</summary>
    private bool IsDefined(Formula f, Element y) =>
        f switch
        {
            _ when !f.DependsOnVariable() => true,
            Sum or Product or Negation or Power { Exponent: Number { Value: { IsInteger: true, Sign: >= 0 } } } =>
                f.Operands.All(part => IsDefined(part, y)),
            Call call when !call.Singularities().Any() => f.Operands.All(part => IsDefined(part, y)),
            Power power when isolation.ValueAt(power.Base, y) is { } value
                && Field.Sign(value) is var sign
                && (sign > 0 || (sign < 0 && Moves(power))) => sign > 0 && IsDefined(power.Exponent, y),
            _ => isolation.ValueAt(f, y) is not null,
        };

    private static bool Moves(Power power) => power.Exponent.DependsOnVariable() || Known.Varies(power.Exponent);

    private SolutionSet Search(Formula f, Approximation? near, int rewritings)
    {
        var solutions = new SolutionSet(Field);
        var form = new RationalForm(interpreter, unfolds: false);
        Element value = form.Read(f);
        if (value.IsSyntacticZero)
        {
            return solutions.Leave("the unknown cancels wherever the equation is defined");
        }

        if (new ClosedFormZeros(interpreter, isolation.Functions, RealRange.All).Of(f) is { } closed)
        {
            return solutions.With(closed);
        }

        // The factors of a product vanish one at a time.
        PowerProduct common = value.Numerator.Split().Product.Where(RationalForm.IsOpaque);
        Polynomial rest = value.Numerator.Times(common.Pow(-1), 1);
        if (rest.Terms.Length == 1 && common.Factors is [({ IsPositive: false } only, var power)] && power == 1)
        {
            (common, rest) = (PowerProduct.One, ((Element)only).Numerator);
        }

        foreach ((Atom atom, _) in common.Factors.Where(factor => factor.Exponent.Sign > 0 && ((OpaqueAtom)factor.Atom).Function != Builtins.Exp))
        {
            solutions.With(Search(((OpaqueAtom)atom).Formula, near, rewritings), y => y);
        }

        if (!rest.Atoms.Any(RationalForm.IsOpaque))
        {
            return Field.Lead(Element.From(rest)) is null ? solutions.Leave("the unknown cancels wherever the equation is defined") : solutions;
        }

        // Negative powers of exponentials stay, so that the terms read as they were written.
        rest = rest.Times(common.Where(atom => ((OpaqueAtom)atom).Function == Builtins.Exp), 1);
        return solutions.With(
            rest.Atoms.OfType<OpaqueAtom>().Any(atom => atom.IsMixed) ? Mixed(rest, form, near, rewritings) : Separated(rest, near),
            y => y
        );
    }

    private SolutionSet Separated(Polynomial sum, Approximation? near) => new SeparatedEquation(interpreter, isolation, sum, name).Solutions(near);

    /// <summary>The first rewriting that leaves no gap, or else all that the rewritings and the balances find.</summary>
    private SolutionSet Mixed(Polynomial sum, RationalForm form, Approximation? near, int rewritings)
    {
        Formula f = RationalForm.Write(Element.From(sum));
        var found = new SolutionSet(Field);
        if (isolation.Functions.Of(f, RealRange.All).Sign != 0)
        {
            return found;
        }

        int? most = isolation.IsMonotone(f) ? 1 : null;
        bool HasAll() => found.Found.Count >= most;
        foreach (Func<SolutionSet> route in rewritings < MostRewritings ? Routes(sum, f, form, near, rewritings + 1) : [])
        {
            SolutionSet? solutions = Tower.AttemptOrAsk(Work.DefaultLimit / 8, route);
            if (solutions is { Gap: null })
            {
                return solutions;
            }

            most ??= near is null ? solutions?.Found.Count + solutions?.Missed : null;
            if (solutions is not null && found.With(solutions, y => y).Found.Count > 0)
            {
                break;
            }
        }

        if (rewritings < MostRewritings - 1 && (found.Found.Count == 0 || found.Found.Count < most))
        {
            found.With(Balances(sum, f, near).TakeWhile(_ => !HasAll()));
        }

        return HasAll() ? new SolutionSet(Field).With(found.Found) : found.Leave("no change of the unknown separates it from the variable");
    }

    private IEnumerable<Func<SolutionSet>> Routes(Polynomial sum, Formula f, RationalForm form, Approximation? near, int rewritings)
    {
        OpaqueAtom[] mixed = [.. sum.Atoms.OfType<OpaqueAtom>().Where(atom => atom.IsMixed)];
        List<Func<SolutionSet>> later = [];
        foreach (Element argument in Arguments(mixed).Distinct())
        {
            // u = b + a*y takes the place of y.
            if (Univariate.In(argument, form.Variable) is not [var b, var a] || new[] { a, b }.Any(c => c.Atoms.Any(RationalForm.IsOpaque)))
            {
                continue;
            }

            if (a.Level is null && b.Level is null)
            {
                continue;
            }

            Formula moved = f.Substitute(null, (new Variable() - Known.Literal(b)) * Known.Literal(Tower.Inverse(a)));
            SolutionSet Route() => new SolutionSet(Field).With(Search(moved, near?.Image(a, b, Tower), rewritings), u => (u - b) / a);
            int left = new RationalForm(interpreter, unfolds: false).Read(moved).Atoms.OfType<OpaqueAtom>().Count(atom => atom.IsMixed);
            if (left == 0)
            {
                yield return Route;
            }
            else if (rewritings == 1 && mixed.Length > 1)
            {
                later.Add(Route);
            }
        }

        foreach (OpaqueAtom atom in mixed)
        {
            if (Isolate(sum, atom, f, near, rewritings) is { } route)
            {
                yield return route;
            }
        }

        foreach (Func<SolutionSet> route in later)
        {
            yield return route;
        }
    }

    private static IEnumerable<Element> Arguments(IEnumerable<OpaqueAtom> atoms) =>
        atoms.Select(atom => atom.Argument)
            .OfType<Element>()
            .SelectMany(argument => Arguments(argument.Atoms.OfType<OpaqueAtom>()).Prepend(argument));

    /// <summary>If the sum is A + B*m^k for an exponential, a logarithm or a radical m, solves m^k = -A/B by the inverse function.</summary>
    private Func<SolutionSet>? Isolate(Polynomial sum, OpaqueAtom atom, Formula f, Approximation? near, int rewritings)
    {
        (Exponent low, Exponent high) = sum.Range(atom);
        bool isInvertible = atom.IsPositive || (atom.Function == Builtins.Log && high - low == 1);
        if (!isInvertible || low == high || sum.Terms.Any(term => term.Product[atom] != low && term.Product[atom] != high))
        {
            return null;
        }

        (Element a, Element b, Element k) = (Element.From(sum.Coefficient(atom, low)), Element.From(sum.Coefficient(atom, high)), (high - low).Value);
        Formula value = RationalForm.Write(-a / b),
            argument = RationalForm.Write(atom.Argument!);
        Formula solved =
            atom.Function == Builtins.Exp ? RationalForm.Write(k * atom.Argument!) - Builtins.Log.Of(value)
            : atom.Function == Builtins.Log ? argument - Builtins.Exp.Of(value)
            : argument - value.Pow(Known.Literal(1 / k));
        bool Counts(Element y) =>
            isolation.ValueAt(value, y) is { } power && (!atom.IsPositive || Field.Sign(power) >= (atom.Function is null ? 0 : 1));
        return () =>
            new SolutionSet(Field)
                .With(Search(solved, near, rewritings), y => Counts(y) ? y : null)
                .With(Search(RationalForm.Write(b), near, rewritings), y => Solves(f, y) ? y : null);
    }

    /// <summary>
    /// Solutions that start as those of two terms alone, or of the equation with the limits of its coefficients. This only finds,
    /// and proves nothing.
    /// </summary>
    private IEnumerable<Element> Balances(Polynomial sum, Formula f, Approximation? near)
    {
        Element[] terms =
        [
            .. sum.Collect(RationalForm.IsOpaque).Select(term => Element.From(term.Coefficient.Times(term.Product, 1))).Take(MostTerms),
        ];
        IEnumerable<Formula> pairs = terms.SelectMany((first, i) => terms.Skip(i + 1).Select(second => RationalForm.Write(first + second)));
        IEnumerable<Element> starts = pairs
            .Prepend(Limit(f))
            .SelectMany(part => Tower.Attempt(Allowance, () => Search(part, near, MostRewritings - 1))?.Found ?? [])
            .Append(Element.Zero)
            .Distinct();
        FormulaEquation equation = AsEquation(interpreter, f);
        return starts.Select(start => Tower.Attempt(Allowance, () => new QuasiLinear(Tower).Refine(equation, start, Size(start)))).OfType<Element>();

        PowerProduct Size(Element start) => Field.Zeros.Dominant(start)?.Monomial ?? PowerProduct.One;

        Formula Limit(Formula node) =>
            node is Known known && Tower.Growth(known.Value) <= 0
                ? Known.Literal(Field.Expander.ConstantPart(known.Value))
                : node.WithOperands([.. node.Operands.Select(Limit)]);
    }
}
