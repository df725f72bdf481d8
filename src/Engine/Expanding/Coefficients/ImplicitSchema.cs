using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The square-root singularity of a solution of y = G(z, y), where G has no negative coefficient: it is the one point within the
/// convergence of G at which the derivative in y vanishes too (Flajolet and Sedgewick, theorem VII.3).
/// </summary>
internal sealed class ImplicitSchema
{
    private readonly Interpreter interpreter;
    private readonly FormulaGraph graph;
    private readonly Formula unknown;
    private readonly Formula residual;
    private readonly Element start;
    private readonly Positivity positivity;

    /// <param name="interpreter">The interpreter.</param>
    /// <param name="equation">What vanishes, in the variable and in <see cref="Y"/>.</param>
    /// <param name="start">The solution's value at 0.</param>
    public ImplicitSchema(Interpreter interpreter, Formula equation, Element start)
    {
        (this.interpreter, this.start) = (interpreter, start);
        graph = new(Field.Work);
        unknown = graph.Normalize(Y);
        residual = graph.Normalize(equation);
        positivity = new(interpreter, graph, unknown, start);
    }

    public static Formula Y => new Unknown("y", 0, null);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    private Formula Slope => graph.Partial(residual, unknown);

    /// <summary>Whether the equation has the form of the theorem, once it is solved for its linear term in y.</summary>
    public bool IsPositive =>
        positivity.SignAtOrigin(Slope) is { } sign and not 0
        && positivity.Sign(graph.Partial(residual, graph.X)) == -sign
        && positivity.Sign(graph.Partial(Slope, unknown)) == -sign;

    /// <summary>Whether y(w·z) = w^first·y(z) for the roots of unity w of a period, after the constant term.</summary>
    public bool IsSymmetric(int first, int period)
    {
        Element root = ExactPoint.Polar(Tower, 1, 2 * Tower.Constants.Pi / period).Value,
            factor = root.Pow(first % period);
        Formula y = new Known(start) + (new Known(factor) * (unknown - new Known(start)));
        var form = new RationalForm(interpreter, unfolds: true);
        Formula Read(Formula f) => graph.Rewrite(graph.Normalize(f), node => node is Unknown ? graph.Normalize(Builtins.Atan.Of(graph.X)) : null);
        Formula turned = graph.At(residual, graph.Normalize(new Known(root) * graph.X), unknowns: _ => graph.Normalize(y));
        return form.Read(Read(turned - (new Known(factor) * residual))).IsSyntacticZero;
    }

    /// <summary>The singular point and the solution's value there. A formula in both must converge up to that point, or be refused.</summary>
    public (Element Radius, Element Value) Characteristic(Formula convergent)
    {
        Formula[] guards = [.. Guards(convergent)];
        foreach ((Element z, Element y) in Candidates())
        {
            bool IsWithin(Formula guard) =>
                positivity.SignAtOrigin(guard) is { } sign && sign * positivity.Trend(guard) <= 0 && sign * Field.Sign(At(guard, z, y)) > 0;
            if (Field.Sign(z) > 0 && Field.Sign(y - start) > 0 && guards.All(IsWithin))
            {
                return (z, y);
            }
        }

        throw Tower.Refuse(ProblemId.Undecided, "no point was found where the solution of the equation turns back");
    }

    /// <summary>Whether a function of the variable and the solution has no singularity of its own before that of the solution.</summary>
    public bool IsSubcritical(Formula outer, Element radius, Element value) =>
        Guards(outer)
            .All(guard =>
                guard is Variable
                || (
                    positivity.SignAtOrigin(guard) is { } sign and not 0
                    && sign * positivity.Trend(guard) <= 0
                    && sign * Field.Sign(At(guard, radius, value)) >= 0
                )
            );

    /// <summary>The solution's expansion at z = radius·exp(-1/X).</summary>
    public Element Local(Element radius, Element value)
    {
        Element z = radius * Tower.ExpLog.Exp(-1 / (Element)Field.X);
        Element spread = 2 * radius * At(graph.Partial(residual, graph.X), radius, value) / At(graph.Partial(Slope, unknown), radius, value);
        var equation = new ImplicitEquation(Tower, y => At(residual, z, y), y => At(Slope, z, y));
        return new QuasiLinear(Tower).Complete(equation, value - Tower.ExpLog.Sqrt(spread / Field.X));
    }

    public Element At(Formula formula, Element z, Element y) => interpreter.Evaluate(formula, new Frame(z) { Unknown = (_, _) => y });

    private IEnumerable<Formula> Guards(Formula formula) =>
        graph
            .Normalize(formula)
            .Nodes()
            .Where(node => node.DependsOnVariable())
            .SelectMany(node =>
                node switch
                {
                    Operator or Binding or Reference => throw new RefusalException(
                        ProblemId.Undecided,
                        "the singularities of this are not known",
                        node.Span
                    ),
                    Call
                        when !node.Is(Builtins.Exp)
                            && !node.Is(Builtins.Log)
                            && !node.Is(Builtins.Sqrt)
                            && !node.Is(Builtins.Sinh)
                            && !node.Is(Builtins.Cosh) => throw new RefusalException(
                        ProblemId.Undecided,
                        "the singularities of this are not known",
                        node.Span
                    ),
                    _ => node.Singularities(),
                }
            )
            .SelectMany(Factors)
            .Where(guard => guard.DependsOnVariable());

    private static IEnumerable<Formula> Factors(Formula guard) =>
        guard switch
        {
            Product => guard.Operands.SelectMany(Factors),
            Power or Negation => Factors(guard.Operands[0]),
            Reciprocal => [],
            _ => guard.Is(Builtins.Exp) ? [] : [guard],
        };

    /// <summary>The real solutions of the system, after one of its equations has been solved for something that it holds linearly.</summary>
    private IEnumerable<(Element Z, Element Y)> Candidates()
    {
        foreach ((Formula linear, Formula other) in new[] { (residual, Slope), (Slope, residual) })
        {
            foreach (Formula solved in new[] { graph.X, unknown })
            {
                Formula factor = graph.Partial(linear, solved);
                if (factor == graph.Zero || graph.Partial(factor, solved) != graph.Zero)
                {
                    continue;
                }

                // What is left becomes the variable.
                Formula With(Formula f, Formula value) => graph.Rewrite(f, node => node == solved ? value : node is Unknown ? graph.X : null);
                Formula solution = graph.Normalize(-With(linear, graph.Zero) / With(factor, graph.Zero));
                Rational from = solved == graph.X && start.IsRational ? start.Rational : 0;
                var isolation = new RootIsolation(interpreter);
                return (isolation.Zeros(With(other, solution), from, null)?.Zeros ?? [])
                    .Select(zero => (Zero: zero, Other: isolation.ValueAt(solution, zero)))
                    .Where(pair => pair.Other is not null)
                    .Select(pair => solved == graph.X ? (pair.Other!, pair.Zero) : (pair.Zero, pair.Other!));
            }
        }

        return [];
    }
}
