using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Expands at an infinity the solution of a linear differential equation with values at a finite point.</summary>
internal sealed class DifferentialConnection(Interpreter interpreter, Definition definition, int side)
{
    private readonly FormulaGraph graph = new(interpreter.Tower.Field.Work);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    public Element Solve()
    {
        LinearForm form = Read();
        Element start = side * interpreter.Constant(definition.Initial[0].Point);
        foreach (
            InitialCondition condition in definition.Initial.Where(condition => !Field.IsZero((side * interpreter.Constant(condition.Point)) - start))
        )
        {
            throw new RefusalException(
                ProblemId.BadProperty,
                "the conditions of a differential equation must all be given at one point",
                condition.Span
            );
        }

        Formula[] pair = Try(() => SecondOrderSolutions.Of(interpreter, form)) ?? [];
        if (IsSingular(form, start))
        {
            return pair.Length == 2 && form.Right is Number { Value.IsZero: true }
                ? FromSingularPoint(pair, start)
                : throw Tower.Refuse(
                    ProblemId.Undecided,
                    $"the equation is singular at {side * start}; give the initial values at an ordinary point"
                );
        }

        Element[] values = Values(form.Order);
        if (values.All(Field.IsZero) && Tower.Complexly(() => Field.IsZero(AtX(form.Right))))
        {
            return Element.Zero;
        }

        var connection = new LinearConnection(interpreter, InitialValueSolver.NameOf(definition), form, isRecurrence: false, start, values);
        return connection.BeforeWaves(
            Try(connection.InClosedForm)
                ?? Try(() => pair.Length == 2 ? ByFunctions(connection, pair) : null)
                ?? Try(() => form.Order == 1 ? ByIntegrals(form, start, values[0]) : null)
                ?? connection.WithDefinedConstants()
        );
    }

    private T? Try<T>(Func<T?> closedForm) => Tower.Attempt(LinearConnection.Allowance, closedForm);

    private Element AtX(Formula formula) => interpreter.Evaluate(formula, new Frame(Field.X));

    private Element Combine(Formula[] solutions, Element[] constants) =>
        Tower.Complexly(() => ElementSum.Of(solutions.Zip(constants, (solution, c) => c.IsSyntacticZero ? c : c * AtX(solution))));

    private Element? ByFunctions(LinearConnection connection, Formula[] pair) =>
        connection.WithoutParticular() is var (closed, rest) && connection.Fit(pair, rest) is { } constants
            ? closed + Combine(pair, constants)
            : null;

    /// <summary>The equation in X, which is minus the variable if that tends to -∞.</summary>
    private LinearForm Read()
    {
        Formula residual = definition.Statements[0].Left - definition.Statements[0].Right;
        residual = residual.Any(node => node is Derivative) ? graph.Normalize(residual) : residual;
        int order = residual.Nodes().OfType<Unknown>().Select(unknown => unknown.Order).DefaultIfEmpty().Max();
        if (order == 0 || LinearForm.Read(residual, unknown => unknown.Order, order) is not { } form)
        {
            throw new RefusalException(
                ProblemId.BadProperty,
                "at infinity, Initial serves recurrences and linear differential equations; "
                    + "set At to the point of the values, or pick a solution with Near",
                definition.Initial[0].Span
            );
        }

        form = side > 0 ? form : form.Select(part => part.Substitute(null, -new Variable()));
        return form with { Coefficients = [.. form.Coefficients.Select((p, i) => side < 0 && i % 2 == 1 ? -p : p)] };
    }

    private Element[] Values(int order)
    {
        foreach (InitialCondition condition in definition.Initial.Where(condition => condition.Order >= order))
        {
            throw new RefusalException(ProblemId.BadProperty, $"the equation has order {order}, so it determines this derivative", condition.Span);
        }

        Element Value(int i) =>
            definition.Initial.FirstOrDefault(condition => condition.Order == i) is { } stated
                ? interpreter.Constant(stated.Value) * (i % 2 == 1 ? side : 1)
                : throw new RefusalException(
                    ProblemId.SeveralSolutions,
                    $"the equation has order {order}, so Initial needs {order} values; "
                        + $"{definition.Unknowns[0]}{new string('\'', i)}({interpreter.Constant(definition.Initial[0].Point)}) is missing",
                    SourceSpan.Whole(Part.Initial)
                );

        return [.. Enumerable.Range(0, order).Select(Value)];
    }

    /// <summary>Whether the start is a singular point. One on the way is refused, as is a way that is not proved to be free.</summary>
    private bool IsSingular(LinearForm form, Element start)
    {
        bool isSingular = false;
        Rational? from = start.IsParametric ? null : (start.IsRational ? start.Rational : (Rational)ElementaryFunctions.Floor(Tower, start).Rational);
        Formula[] guards =
        [
            form.Coefficients[^1],
            .. form.Parts.SelectMany(part => graph.Normalize(part).Nodes()).SelectMany(node => node.Singularities()),
        ];
        foreach (Formula guard in guards.Where(guard => guard.DependsOnVariable()))
        {
            RealZeros zeros =
                new RootIsolation(interpreter).Zeros(guard, from, null)
                ?? throw Tower.Refuse(ProblemId.Undecided, "the equation is not proved to be regular from the initial values on");
            foreach (Element point in zeros.Zeros.Concat(zeros.Breaks))
            {
                int sign = Field.Sign(point - start);
                isSingular |= sign == 0;
                if (sign > 0)
                {
                    throw Tower.Refuse(
                        ProblemId.Undefined,
                        $"the equation is singular at {definition.Variable} = {side * point}, on the way from the initial values"
                    );
                }
            }
        }

        return isSingular;
    }

    /// <summary>A quotient of Wronskians is constant, so the local solution at the point gives it as a limit.</summary>
    private Element FromSingularPoint(Formula[] pair, Element start)
    {
        Definition local = definition.AtInitialPoint(side);
        var solver = new EquationSolver(interpreter, local, interpreter.Locate(local.At));
        Element y = solver.Solve();
        Element[] f = Array.ConvertAll(pair, solution => interpreter.Evaluate(solution, new Frame(start + (1 / (Element)Field.X))));
        if (solver.FreeTermsOf(y).Length > 0 && definition.Initial.Count < 2 && f.All(solution => Tower.Growth(solution) <= 0))
        {
            throw Tower.Refuse(ProblemId.SeveralSolutions, $"the equation is singular at {side * start}, where this value leaves several solutions");
        }

        Element Wronskian(Element u, Element v) => (u * Field.Derivation.Of(v)) - (v * Field.Derivation.Of(u));
        Element Constant(Element wronskian) =>
            Field.Expander.ConstantPart(wronskian / Wronskian(f[0], f[1])) is var c && Field.IsZero(c) ? Element.Zero : c;
        return Combine(pair, [Constant(Wronskian(y, f[1])), Constant(Wronskian(f[0], y))]);
    }

    /// <summary>From y' = a y + b follows y = E (y(start) + ∫ b/E), where E is the exponential of the integral of a from the start.</summary>
    private Element? ByIntegrals(LinearForm form, Element start, Element value)
    {
        var t = new BoundVariable("t");
        Formula From(Formula integrand) => new DefiniteIntegral(t, integrand.Substitute(null, t), Known.Literal(start), new Variable());
        Formula a = -form.Coefficients[0] / form.Coefficients[1];
        if (Field.IsZero(AtX(form.Right)))
        {
            return value * AtX(Builtins.Exp.Of(From(a)));
        }

        if (SecondOrderSolutions.ExpOfPrimitive(Tower, AtX(a)) is not { } factor)
        {
            return null;
        }

        return AtX(factor) * ((value / interpreter.Evaluate(factor, new Frame(start))) + AtX(From(form.Right / form.Coefficients[1] / factor)));
    }
}
