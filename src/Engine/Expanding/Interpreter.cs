using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The values of the variable and of an equation's unknown, and those of the subformulas met so far.</summary>
internal sealed class Frame(Element variable)
{
    public Element Variable { get; } = variable;

    /// <summary>The value of an unknown, given that of its argument.</summary>
    public Func<Unknown, Element, Element>? Unknown { get; init; }

    public Dictionary<Formula, Element> Values { get; } = [];

    public Frame At(Element variable) => variable.Equals(Variable) ? this : new(variable) { Unknown = Unknown };
}

/// <summary>Takes a formula to its value in the ambient field. A failure is placed at the smallest subformula that causes it.</summary>
internal sealed class Interpreter(Tower tower)
{
    /// <summary>The highest order of a derivative.</summary>
    public const int LargestOrder = 1000;

    private readonly Dictionary<(Definition, int), Element> solutions = [];
    private Summation? summation;
    private RangeExpander? ranges;
    private Continuations? continuations;

    public Tower Tower => tower;

    public Summation Summation => summation ??= new Summation(this);

    public RangeExpander Ranges => ranges ??= new RangeExpander(this);

    /// <summary>The parameters to which the assumptions leave a single value.</summary>
    public Dictionary<string, Element> Pinned { get; } = [];

    /// <summary>The solutions of f(y) = target that were found, by the expansion of f at the place that y tends to.</summary>
    public Dictionary<(Element Expansion, Location At, Element Target), Element> Inverses { get; } = [];

    /// <summary>The constants that initial values have defined, by their method and their number.</summary>
    public Dictionary<(string Owner, int Number), Element> ConnectionConstants { get; } = [];

    private Field Field => tower.Field;

    public Continuations Continuations => continuations ??= new Continuations(this);

    public Element Evaluate(Formula formula, Frame frame)
    {
        if (!frame.Values.TryGetValue(formula, out Element? value))
        {
            Frame? outer = tower.Frame;
            tower.Frame = frame;
            try
            {
                frame.Values[formula] = value = Within(formula.Span, () => Compute(formula, frame));
            }
            catch (RefusalException refusal)
                when (formula is not Power && refusal.Problem.Id == ProblemId.Undefined && refusal.Problem.Span == formula.Origin?.Span)
            {
                throw Wording.Undefined(formula.Origin, this, frame);
            }
            finally
            {
                tower.Frame = outer;
            }
        }

        return value;
    }

    /// <summary>The value of a formula that does not hold the variable.</summary>
    public Element Constant(Formula formula) =>
        tower.AsConstant(Evaluate(formula, new Frame(Field.X)))
        ?? throw new RefusalException(ProblemId.Undefined, "this must be a constant", formula.Span);

    public Location Locate(Point point) => new(point.Value is null ? null : Constant(point.Value), point.Side);

    /// <summary>Runs a computation whose failures belong to a part of the formula.</summary>
    public T Within<T>(SourceSpan span, Func<T> compute)
    {
        SourceSpan outer = tower.Span;
        tower.Span = span;
        try
        {
            Field.Work.Spend(8);
            return compute();
        }
        catch (TransseriesException failure)
        {
            throw RefusalException.From(failure, span);
        }
        finally
        {
            tower.Span = outer;
        }
    }

    /// <summary>The value at a constant of a function that needs a neighbourhood, as its limit there.</summary>
    public Element ByLimit(Element point, Func<Element, Element> function, int side = 1)
    {
        Element near = function(new Location(point, side).From(Field.X));
        return tower.Growth(near) <= 0 ? Field.Expander.ConstantPart(near) : throw tower.Refuse(ProblemId.Undefined, $"this is infinite at {point}");
    }

    private Element Compute(Formula formula, Frame frame) =>
        formula switch
        {
            Number number => number.Value,
            Variable => frame.Variable,
            Known known => known.Value,
            Parameter parameter when Pinned.TryGetValue(parameter.Name, out Element? pinned) => pinned,
            Parameter parameter => tower.Constants.Assumptions.Parameter(parameter.Name),
            Sum => ElementSum.Of(formula.Operands.Select(term => Counted(Evaluate(term, frame)))),
            Product => formula.Operands.Aggregate(Element.One, (product, factor) => Counted(product * Evaluate(factor, frame))),
            Negation negation => -Evaluate(negation.Operand, frame),
            Reciprocal reciprocal => Invert(reciprocal.Operand, frame),
            Power power => Raise(power, frame),
            Unknown unknown => frame.Unknown!(unknown, unknown.Argument is null ? frame.Variable : Evaluate(unknown.Argument, frame)),
            Reference reference => Refer(reference.Target, Evaluate(reference.Argument, frame)),
            Call call when call.Function == OperatorNames.Connection => MatchedConstants.Named(this, call),
            Call call => Apply(call, frame),
            Composite composite => Evaluate(composite.AsFunction(), frame.At(Evaluate(composite.Argument, frame))),
            Operator acting => ActOverReals(acting, frame),
            RealRoot { Bracket: var (lower, upper) } root => new RootIsolation(this).Only(root.AsFunction(), lower, upper),
            RealRoot root => ConstantRoots.Root(this, root.AsFunction(), frame, root.Position),
            DefiniteIntegral or Accumulation { IsPartialSum: false } => Ranges.Evaluate((Formulas.Binding)formula, frame),
            Accumulation sum => Summation.Accumulate(sum.AsFunction(), sum.First, Evaluate(sum.Last, frame), sum.IsProduct),
            TaylorCoefficient coefficient => new CoefficientExpander(this).Evaluate(coefficient, frame),
            ConstantOfSum sum => Field.Expander.ConstantPart(Summation.Accumulate(sum.AsFunction(), sum.First, Field.X, isProduct: false)),
            _ => throw new ArgumentException("A bound variable has no value outside its binding.", nameof(formula)),
        };

    /// <summary>A fraction belongs to no field, so the work on it is counted here.</summary>
    public Element Counted(Element value)
    {
        Field.Work.Spend(value.IsRational ? RationalSum.Cost(value.Rational, value.Rational) / 4 : 0);
        return value;
    }

    /// <summary>Inverts factor by factor, so that the denominator stays factored.</summary>
    private Element Invert(Formula formula, Frame frame) => Within(formula.Span, () => formula switch
            {
                Product => formula.Operands.Aggregate(Element.One, (product, factor) => Counted(product * Invert(factor, frame))),
                Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } exponent } } power => tower.ExpLog.Pow(
                    Divisor(power.Base, frame),
                    -exponent.Numerator
                ),
                _ => ReciprocalGamma(formula, frame) ?? tower.Inverse(Divisor(formula, frame)),
            });

    private Element Divisor(Formula formula, Frame frame)
    {
        tower.Conditions.Require(formula, Conditions.NotZero, this, frame);
        return Evaluate(formula, frame);
    }

    /// <summary>The reciprocal of gamma has a value where gamma has poles without end.</summary>
    private Element? ReciprocalGamma(Formula formula, Frame frame) =>
        tower.AllowsWaves
        && formula.Is(Builtins.Gamma)
        && Evaluate(formula.Operands[0], frame) is { MayBeComplex: false } u
        && tower.Growth(u) > 0
            ? tower.Gamma.Ratio([], [u])
            : null;

    private Element Raise(Power power, Frame frame)
    {
        (Element value, Element exponent) = (Evaluate(power.Base, frame), Evaluate(power.Exponent, frame));
        if (exponent.IsRational ? exponent.Rational.Sign < 0 : ComplexConstants.HasUnit(exponent) && Field.IsZero(tower.Complex.Re(exponent)))
        {
            tower.Conditions.Require(power.Base, tower.IsComplex || exponent.Rational.IsInteger ? Conditions.NotZero : Signs.Positive, this, frame);
        }

        // A power whose exponent varies is exp(e log b). Only an unbounded one may be meant at the integers, where any base serves.
        bool Varies() => tower.AsConstant(exponent) is null && (Field.Point is not null || tower.Growth(exponent) <= 0);
        if (value.IsParametric && tower.Attempt(Work.DefaultLimit / 50, Varies))
        {
            tower.Conditions.Require(power.Base, tower.IsComplex ? Conditions.NotZero : Signs.Positive, this, frame);
        }

        return tower.ExpLog.Pow(value, exponent);
    }

    private Element Apply(Call call, Frame frame)
    {
        if (call.Function == Builtins.IfPositive)
        {
            // The case that is not taken may be undefined.
            return Evaluate(call[Field.Sign(tower.Complex.RequireReal(Evaluate(call[0], frame))) > 0 ? 1 : 2], frame);
        }

        Element[] arguments = [.. call.Operands.Select(operand => Evaluate(operand, frame))];
        if (IntegralForms.Of(this, call.Function, arguments) is { } byIntegral)
        {
            return byIntegral;
        }

        if (call.Function == Builtins.Log)
        {
            tower.Conditions.Require(call[0], tower.IsComplex ? Conditions.NotZero : Signs.Positive, this, frame);
        }

        Func<Element[], Element>? rule = tower.RuleOf(call.Function);
        Element? Value(Element[] at) => (tower.IsComplex ? Continuations.Apply(call.Function, at) : null) ?? rule?.Invoke(at);
        return (rule is null ? null : TaylorComposition.Apply(this, call, arguments, at => Value(at)!))
            ?? Value(arguments)
            ?? Evaluate(call.Defined() ?? throw tower.Refuse(ProblemId.Undecided, $"{call.Function} has no expansion"), frame);
    }

    /// <summary>An operator acts on a function of a real variable, even if its result is then taken at the integers.</summary>
    private Element ActOverReals(Operator acting, Frame frame)
    {
        Frame real = tower.Oscillation.IsInteger ? new Frame(frame.Variable) { Unknown = frame.Unknown } : frame;
        return tower.Oscillation.Normal(tower.Oscillation.OverReals(() => Act(acting, real)));
    }

    private Element Act(Operator acting, Frame frame)
    {
        Element Body(Element at) => Evaluate(acting.Body, frame.At(at));
        return acting switch
        {
            Derivative { Order: > LargestOrder } => throw tower.Refuse(ProblemId.Limit, $"the order of a derivative is limited to {LargestOrder}"),
            Derivative derivative => Locally(frame.Variable, at =>
                Enumerable.Range(0, derivative.Order).Aggregate(Body(at), (value, _) => tower.Differentiate(value, at))
            ),
            Integral when tower.AsConstant(frame.Variable) is not null => throw tower.Refuse(
                ProblemId.Undefined,
                "an integral has no value at a constant: its constant of integration belongs to the point of the expansion"
            ),
            Integral => tower.Composition.Continue(frame.Variable, (_, at) => tower.Integrate(Body(at), at)),
            _ => Locally(frame.Variable, at => new Inversion(this).Inverse(Body, acting.Body, at)),
        };
    }

    private Element Locally(Element at, Func<Element, Element> function) =>
        tower.AsConstant(at) is { } point ? ByLimit(point, function) : function(at);

    private Element Refer(Definition target, Element argument)
    {
        Location home = Locate(target.At);
        if (target.Formula is { } formula && !formula.NeedsPoint())
        {
            return Evaluate(formula, new Frame(argument));
        }

        if (tower.AsConstant(argument) is { } point)
        {
            return ByLimit(point, near => Refer(target, near), home.Side);
        }

        return tower.Composition.Continue(argument, (location, at) =>
        {
            if (!location.SharesPoint(home, Field) || (target.At.IsOneSided && location.Side != home.Side))
            {
                throw tower.Refuse(ProblemId.Undefined, $"{target.Source.Name} is expanded at {home}, but its argument here tends to {location}");
            }

            if (!solutions.TryGetValue((target, location.Side), out Element? value))
            {
                solutions[(target, location.Side)] = value = target.Formula is null
                    ? new EquationSolver(this, target, location).Solve()
                    : Evaluate(target.Formula, new Frame(at));
            }

            return value;
        });
    }
}
