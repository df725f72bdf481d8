using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Composition on the right (Sébilet Deloge, "Le corps des transséries et ses propriétés", section 2.6). Elementary atoms are applied
/// anew to the images of their arguments, and a recurrence moves its solution by whole steps; any other atom gets a composite.
/// </summary>
internal sealed class Composition(Tower tower)
{
    /// <summary>A recurrence is followed for at most this many steps.</summary>
    private const int LongestShift = 64;

    private readonly Dictionary<Element, Substitution> substitutions = [];
    private readonly Dictionary<Element, Substitution> sheets = [];
    private readonly Dictionary<Atom, List<Element>> composedAt = [];

    private Field Field => tower.Field;

    /// <summary>The substitution of a positive, infinitely large element for X.</summary>
    public Substitution With(Element large)
    {
        if (!substitutions.TryGetValue(large, out Substitution? substitution))
        {
            substitutions[large] = substitution = new Substitution(Field);
            substitution.Resolver = atom => Resolve(atom, substitution, large);
        }

        return substitution;
    }

    public Element Compose(Element value, Element large) => large.Equals((Element)Field.X) ? value : With(large).Apply(value);

    /// <summary>Composition with a large value off the positive axis, whose logarithm says on which sheet it lies.</summary>
    public Element ComposeOnSheet(Element value, Element logarithm)
    {
        Image image = tower.ExpLog.Exponentiate(logarithm);
        Element large = image.Pow(1, Field);
        if (image.Turn.IsSyntacticZero)
        {
            return Compose(value, large);
        }

        if (!sheets.TryGetValue(logarithm, out Substitution? substitution))
        {
            sheets[logarithm] = substitution = new Substitution(Field);
            substitution.Resolver = atom => atom switch
            {
                Scale { Depth: 0 } => image,
                Scale { Depth: 1 } => tower.ExpLog.Factorise(logarithm),
                _ => Resolve(atom, substitution, large),
            };
        }

        return substitution.Apply(value);
    }

    /// <summary>A power series in 1/X, at an infinitesimal that may reach zero. The quotients by its dominant wave cancel in each block.</summary>
    public Element ComposeWithReciprocal(Element value, Element small)
    {
        Element large = small.Inverse();
        Image image = tower.ExpLog.Factorise(large, isFormal: true);
        if (!substitutions.TryGetValue(large, out Substitution? substitution))
        {
            substitutions[large] = substitution = new Substitution(Field);
            substitution.Resolver = atom => atom == Field.X ? image : Resolve(atom, substitution, large);
        }

        return substitution.Apply(value);
    }

    /// <summary>Whether a substitution leads off the positive axis.</summary>
    public bool Turns(Substitution substitution) => !substitution.Of(Field.X).Turn.IsSyntacticZero;

    /// <summary>The value, at an argument that is not constant, of a function whose expansion the model gives at each point.</summary>
    public Element Transport(Element argument, Func<Location, Element, Element> model) => Transport(argument, Location.Of(argument, tower), model);

    /// <summary>The same, continued to an argument that is not real but runs along the real axis, as x + i does.</summary>
    public Element Continue(Element argument, Func<Location, Element, Element> model) => Transport(argument, Location.Along(argument, tower), model);

    private Element Transport(Element argument, Location location, Func<Location, Element, Element> model)
    {
        Element value = tower.Oscillation.OverReals(() => model(location, location.From(Field.X)));
        return tower.Oscillation.Normal(Compose(value, location.Large(argument)));
    }

    /// <summary>The recurrence A(X + Step) = Factor * A + Term of an atom, if it has one.</summary>
    public (Element Step, Element Factor, Element Term)? RecurrenceOf(Atom atom)
    {
        if (atom is GermAtom { Kind: GermKind.Stirling })
        {
            return (1, 1, 1 - ((Field.X + (Element)new Rational(1, 2)) * tower.ExpLog.Log(1 + Field.X.Pow(-1))));
        }

        if (
            atom is SolutionAtom { Residual: not null, Right: { } right, Operator.Parts: [(null, [var own]), ({ } shift, [var shifted])] }
            && ImageOfX(shift) - Field.X is { Level: null } step
            && !step.IsSyntacticZero
        )
        {
            return (step, -own / shifted, right / shifted);
        }

        return null;
    }

    public Element ImageOfX(Substitution substitution) => substitution.Of(Field.X).Pow(1, Field);

    /// <summary>The function of an elementary atom, at another infinitesimal.</summary>
    public Image Reapply(Elementary kind, Element eta) =>
        kind switch
        {
            Elementary.Exp => tower.ExpLog.Exponentiate(eta),
            Elementary.Binomial => tower.ExpLog.Factorise(1 + eta),
            Elementary.Log => Plain(tower.ExpLog.Log(1 + eta)),
            Elementary.Sin => Plain(tower.Angles.SinCos(eta).Sin),
            Elementary.Cos => Plain(tower.Angles.SinCos(eta).Cos),
            _ => Plain(tower.Angles.Atan(eta)),
        };

    private static Image Plain(Element value) => new(value, PowerProduct.One);

    private Image ImageOfCycle(Element large) =>
        Univariate.In(large, Field.X) is [{ Level: null } start, { IsRational: true, Rational.IsInteger: true } slope]
        && tower.Constants.Assumptions.IsInteger(start)
            ? new Image(Element.One, PowerProduct.Of(Field.Waves.Cycle, slope)) { Turn = 2 * tower.Constants.Pi * tower.Constants.I * start }
            : throw new TransseriesException(Failure.Undecided, $"a periodic sequence is taken off the integers, at {tower.Describe(large)}");

    private Image? Resolve(Atom atom, Substitution substitution, Element large)
    {
        ExpLog expLog = tower.ExpLog;
        switch (atom)
        {
            case Scale { Depth: 0 }:
                return expLog.Factorise(large);
            case Scale { Depth: > 0 } scale:
                return expLog.Factorise(expLog.Log(substitution.Apply(Field.Logarithm(scale.Depth - 1))));
            case Scale scale:
                return expLog.Exponentiate(substitution.Apply(scale.Logarithm));
            case ElementaryAtom elementary:
                return Reapply(elementary.Kind, substitution.Apply(elementary.Argument));
            case PhaseAtom { IsCycle: true }:
                return ImageOfCycle(large);
            case PhaseAtom phase:
                return expLog.Exponentiate(tower.Constants.I * substitution.Apply(phase.Phase));
            case WaveFunction function:
                Element wave = substitution.Apply(function.Argument);
                return function.Kind switch
                {
                    WaveKind.Exp => expLog.Exponentiate(wave),
                    WaveKind.Radical => expLog.Exponentiate(expLog.Log(wave)),
                    WaveKind.Log => Plain(expLog.Log(wave)),
                    _ => Plain(tower.Angles.Atan(wave)),
                };
            case CompositeAtom { Substitution: var inner } composite
                when inner.Cut is null || Scale.IsBelow(Scale.Steepest(inner.Parent!.Of(Field.X).Product), inner.Cut):
                Element source = composite.Source.Pow(composite.Exponent);
                return Plain(
                    Turns(inner) || Turns(substitution)
                        ? ComposeOnSheet(source, substitution.Apply(inner.Apply(Field.X.Logarithm)))
                        : Compose(source, substitution.Apply(ImageOfX(inner)))
                );
            case SolutionAtom { Alias: { } finite }:
                return Plain(substitution.Apply(finite));
            case JetAtom jet when IsClosed(jet.Source, substitution):
                Element basis = substitution.Apply(jet.Level!);
                return Plain(basis * tower.Differentiate(substitution.Apply(jet.Source), basis));
            default:
                return ByRecurrence(atom, large) is { } value ? Plain(value) : null;
        }
    }

    private static bool IsClosed(Atom atom, Substitution substitution)
    {
        _ = substitution.Apply(atom);
        return substitution.Images.ContainsKey(atom);
    }

    private Element? ByRecurrence(Atom atom, Element large)
    {
        if (atom is not (GermAtom { Kind: GermKind.Stirling } or SolutionAtom { Residual: not null, Operator.IsDifferential: false }))
        {
            return null;
        }

        if (!composedAt.TryGetValue(atom, out List<Element>? points))
        {
            composedAt[atom] = points = [Field.X];
        }

        foreach (Element start in points.Contains(large) ? [] : points.ToArray())
        {
            if (
                large - start is { Level: null } distance
                && RecurrenceOf(atom) is var (step, factor, term)
                && distance / step is { IsRational: true, Rational: { IsInteger: true } steps }
                && steps.Abs() <= LongestShift
            )
            {
                Element value = Compose(atom, start),
                    point = start;
                for (int i = 0; i < steps.Abs(); i++)
                {
                    Element from = steps.Sign > 0 ? point : point - step;
                    value =
                        steps.Sign > 0
                            ? (Compose(factor, from) * value) + Compose(term, from)
                            : (value - Compose(term, from)) / Compose(factor, from);
                    point += steps.Sign * step;
                }

                return value;
            }
        }

        points.AddRange(points.Contains(large) ? [] : [large]);
        return null;
    }
}
