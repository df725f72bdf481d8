using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The connection constants that have no closed form, and are defined by matching an expansion with initial values.</summary>
internal static class MatchedConstants
{
    /// <summary>
    /// Names the constants of a matching, and makes sure that they have digits. One that the zero test takes as zero is given as such.
    /// </summary>
    /// <param name="interpreter">Keeps them for formulas that name them.</param>
    /// <param name="matching">What defines them.</param>
    /// <param name="owner">The name of the declaration.</param>
    /// <param name="before">The number of its constants before these.</param>
    /// <param name="count">The number of these.</param>
    /// <param name="values">The initial values, whose size tells the zero test how far to look.</param>
    public static Element[] Adjoin(Interpreter interpreter, Matching matching, string owner, int before, int count, Element[] values)
    {
        Tower tower = interpreter.Tower;
        string[] names = [.. Enumerable.Range(before + 1, count).Select(number => FormattableString.Invariant($"connection({owner}, {number})"))];
        string estimate = $"the digits of {string.Join(" and ", names)} rest on an estimate of their error, which is not proved";
        if (!matching.IsCertified && tower.IsProving)
        {
            throw tower.Refuse(ProblemId.Undecided, estimate + ", so no claim may rest on them");
        }

        if (matching.Constants(Matching.TrialBits) is null)
        {
            throw tower.Refuse(
                ProblemId.Undecided,
                "the expansion approaches the solution too slowly to match its constants with the initial values"
            );
        }

        if (!matching.IsCertified)
        {
            tower.Context.Warn(new Problem(ProblemId.NumericalZero, estimate, tower.Span));
        }

        var constants = new Element[count];
        for (int j = 0; j < count; j++)
        {
            Element constant = matching.Adjoin(names[j], j, values);
            interpreter.ConnectionConstants[(owner, before + 1 + j)] = constants[j] = tower.Field.IsZero(constant) ? Element.Zero : constant;
        }

        return constants;
    }

    /// <summary>The value of <c>connection(F, k)</c>, which expanding F defines.</summary>
    public static Element Named(Interpreter interpreter, Call call)
    {
        Tower tower = interpreter.Tower;
        Definition target = ((Reference)call[0]).Target;
        (string owner, int number) = (InitialValueSolver.NameOf(target), (int)((Number)call[1]).Value.Numerator);

        // A recurrence that oscillates makes its variable an integer, which the formula around the constant must not inherit.
        var frame = new Frame(interpreter.Locate(target.At).From(tower.Field.X));
        tower.Oscillation.OverReals(() => interpreter.Evaluate(new Reference(target, new Variable()) { Span = call.Span }, frame));
        return interpreter.ConnectionConstants.TryGetValue((owner, number), out Element? constant)
            ? constant
            : throw tower.Refuse(ProblemId.Undefined, FormattableString.Invariant($"the expansion of {owner} has no connection constant {number}"));
    }
}
