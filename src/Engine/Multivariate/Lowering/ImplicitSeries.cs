using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>
/// Equations without derivatives. By the implicit function theorem, their derivatives are a linear system for those of the unknowns.
/// </summary>
internal sealed class ImplicitSeries(MultiLowering lowering, Definition definition, MultiScope scope, Dictionary<string, SolutionNode> unknowns)
{
    private readonly FormulaGraph graph = new(lowering.Ring.Work);
    private readonly SourceSpan whole = PartialEquations.Whole(definition);

    private MultiRing Ring => lowering.Ring;

    public void Define()
    {
        Formula[] residuals = [.. definition.Statements.Select(statement => statement.Left - statement.Right)];
        if (residuals.Length != unknowns.Count)
        {
            throw new RefusalException(
                ProblemId.UnknownName,
                $"there must be one equation for each of {string.Join(", ", definition.Unknowns)}",
                whole
            );
        }

        if (
            residuals.SelectMany(residual => residual.Nodes())
                .FirstOrDefault(node => node is MultiReference or Operator { Variable: not null }) is { } other
        )
        {
            throw new RefusalException(ProblemId.Undecided, "an equation without derivatives of its unknowns cannot hold this", other.Span);
        }

        Dictionary<string, Element> start = Start();
        foreach (string name in definition.Unknowns)
        {
            unknowns[name].Laws.Add(new(default, Ring.AllFixed, start[name]));
            unknowns[name].IsPending = true;
        }

        if (!residuals.All(residual => SeriesField.IsZero(lowering.AtPoint(lowering.Series(residual, scope)))))
        {
            throw new RefusalException(ProblemId.NoSolution, "the values of the unknowns at the point do not satisfy the equation", whole);
        }

        MultiValue[][] slopes = Slopes(residuals);
        foreach ((string name, MultiValue[] row) in definition.Unknowns.Zip(slopes, (name, row) => (name, row)))
        {
            MultiFunctions.Chain(Ring, unknowns[name], scope.Values, (rate, position) => Ring.Multiply(rate, row[position]));
            unknowns[name].IsPending = false;
        }
    }

    /// <summary>The stated values, and for the other unknowns those on which iterating their equations from 0 settles.</summary>
    private Dictionary<string, Element> Start()
    {
        Dictionary<string, Element> start = [];
        foreach (BoundaryCondition condition in definition.Boundary)
        {
            lowering.Equations.RequireCentre(condition, definition);
            start[condition.Unknown] = condition.Order == 0 && condition.Point.All(coordinate => coordinate is not null)
                ? lowering.Constant(condition.Value)
                : throw new RefusalException(
                    ProblemId.BadProperty,
                    "an equation without derivatives takes only a value at the point",
                    condition.Span
                );
        }

        if (definition.Near is { } near)
        {
            string first = definition.Unknowns[0];
            start[first] = near.IsConstant() && !start.ContainsKey(first)
                ? lowering.Constant(near)
                : throw new RefusalException(ProblemId.BadProperty, "with Variables, Near is the value at the point, in place of Initial", near.Span);
        }

        string[] free = [.. definition.Unknowns.Except(start.Keys)];
        Array.ForEach(free, name => start[name] = Element.Zero);

        // Each round settles one more unknown, unless they depend on each other at the point.
        for (int round = 0, changes = 1; changes > 0; round++)
        {
            changes = 0;
            foreach (string name in free)
            {
                Statement own = definition.Statements.FirstOrDefault(s => s.Left is Unknown left && left.Name == name && round <= free.Length)
                    ?? throw new RefusalException(ProblemId.SeveralSolutions, $"the value of {name} at the point is open; give it in Initial", whole);
                Element next = lowering.AtPoint(lowering.Series(own.Right, scope with { Unknowns = u => start[u.Name], Known = [], IsTrial = true }));
                changes += SeriesField.IsZero(next - start[name]) ? 0 : 1;
                start[name] = next;
            }
        }

        return start;
    }

    /// <summary>For each unknown, its derivative in each variable: by Gauss and Jordan's elimination, with units as pivots.</summary>
    private MultiValue[][] Slopes(Formula[] residuals)
    {
        int count = residuals.Length;
        MultiValue[][] rows = Array.ConvertAll(residuals, residual => (MultiValue[])[
            .. definition.Unknowns.Select(name => Partial(residual, 0, graph.Unknown(name, 0))),
            .. scope.Variables.Select((_, k) => Partial(residual, k, graph.X).Times(-1)),
        ]);
        for (int column = 0; column < count; column++)
        {
            int found = Array.FindIndex(rows, column, row => !SeriesField.IsZero(lowering.AtPoint(row[column])));
            if (found < 0)
            {
                throw new RefusalException(
                    ProblemId.Undecided,
                    "the implicit function theorem does not apply: the derivative in the unknowns vanishes at the point",
                    whole
                );
            }

            MultiValue[] pivot = [.. rows[found].Select((entry, j) => j <= column ? Element.Zero : Ring.Divide(entry, rows[found][column], default))];
            rows[found] = rows[column];
            rows =
            [
                .. rows.Select((row, i) => i == column ? pivot : [.. row.Zip(pivot, (entry, above) => entry - Ring.Multiply(row[column], above))]),
            ];
        }

        return Array.ConvertAll(rows, row => row.Skip(count).ToArray());
    }

    /// <summary>The differentiator knows one variable, and takes the others as constants.</summary>
    private MultiValue Partial(Formula residual, int variable, Formula wanted)
    {
        Formula function = graph.Normalize(residual.Substitute(scope.Variables[variable], graph.X));
        return lowering.Series(graph.Partial(function, wanted), scope with { Argument = scope.Values[variable], Known = [], IsTrial = true });
    }
}
