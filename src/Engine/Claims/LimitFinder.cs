using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Claims;

/// <summary>Finds a limit from an expansion, or else from a lower and an upper one that agree.</summary>
internal sealed class LimitFinder(Interpreter interpreter)
{
    private Field Field => interpreter.Tower.Field;

    /// <summary>The limit of a declaration. At a constant without a side it takes both, or the only one on which the formula is defined.</summary>
    public Tendency Of(Definition definition, Location home) =>
        definition.Formula is null ? Tendency.Of(new EquationSolver(interpreter, definition, home).Solve(), Field)
        : home.Point is null || definition.At.IsOneSided ? From(definition.Formula, home)
        : FromBothSides(definition.Formula, home);

    /// <summary>The limit from one side, or null with the reason if the formula is undefined there.</summary>
    public Tendency? IfDefined(Formula formula, Location side, ref RefusalException? undefined)
    {
        Oscillation oscillation = interpreter.Tower.Oscillation;
        oscillation.IsPickingSide = true;
        try
        {
            return From(formula, side);
        }
        catch (Exception failure) when (failure is RefusalException or TransseriesException && Problem.Of(failure).Id == ProblemId.Undefined)
        {
            undefined ??= new RefusalException(Problem.Of(failure));
            return null;
        }
        finally
        {
            oscillation.IsPickingSide = false;
        }
    }

    /// <summary>The limit, if it is a constant or a real infinity.</summary>
    public static Tendency Checked(Tendency limit) =>
        limit.IsInfinite && !limit.Value.IsRational
            ? throw new RefusalException(ProblemId.Undefined, $"there is no limit: the formula tends to {limit}", SourceSpan.Whole(Part.Text))
            : limit;

    private Tendency From(Formula formula, Location side)
    {
        int outer = Field.Side;
        Field.Side = side.Side;
        try
        {
            Exception failure = null!;
            Frame frame = null!;
            Element Expand() => DefinitionExpander.Evaluate(interpreter, formula, side, started => frame = started);
            return FormulaBands.Try(Field.Work, 2, () => Tendency.Of(Expand(), Field), cause => failure = cause)
                ?? ByBands(formula, frame, Problem.Of(failure));
        }
        finally
        {
            Field.Side = outer;
        }
    }

    private Tendency FromBothSides(Formula formula, Location right)
    {
        RefusalException? undefined = null;
        Tendency? fromRight = IfDefined(formula, right, ref undefined),
            fromLeft = IfDefined(formula, right with { Side = -1 }, ref undefined);
        if (fromRight is null || fromLeft is null || fromRight.Is(fromLeft, Field))
        {
            return fromRight ?? fromLeft ?? throw undefined!;
        }

        string advice = $"choose a side with At = \"{right with { Side = -1 }}\" or \"{right}\"";
        throw new RefusalException(
            ProblemId.SidesDiffer,
            $"the limit is {fromLeft} from the left and {fromRight} from the right; {advice}",
            SourceSpan.Whole(Part.At)
        );
    }

    private Tendency ByBands(Formula formula, Frame frame, Problem obstacle)
    {
        (Tendency Low, Tendency High)? ends = null;
        foreach (int depth in FormulaBands.Depths)
        {
            var bands = new FormulaBands(interpreter, frame, depth);
            if (FormulaBands.Try(Field.Work, 2, () => bands.Of(formula)) is not { } band)
            {
                if (!interpreter.Tower.IsComplex)
                {
                    break;
                }

                if (FormulaBands.Try(Field.Work, 2, () => ByParts(bands)) is { } complex)
                {
                    return complex;
                }

                continue;
            }

            Tendency[]? found = FormulaBands.Try(Field.Work, 2, () => Ends(bands.Arithmetic.Calm(band)));
            if (found is [var low, var high] && low.Is(high, Field))
            {
                return low;
            }

            ends = found is null ? ends : (found[0], found[1]);
        }

        // A wave in the expansion is a cause; a function without one only led to bounds that are too wide.
        bool isExpanded = frame.Values.ContainsKey(formula) || obstacle.Id is ProblemId.Undecided or ProblemId.Limit;
        throw new RefusalException(
            ends is var (from, to) && !isExpanded
                ? obstacle with
                {
                    Cause = $"no limit was found: {obstacle.Cause}, and the bounds on the formula tend to {from} and {to}",
                    Advice = null,
                }
                : obstacle
        );

        Tendency? ByParts(FormulaBands bands)
        {
            Element? Part(Function part) =>
                bands.Of(part.Of(formula)) is { } band
                && Ends(bands.Arithmetic.Calm(band)) is [{ IsInfinite: false } low, var high]
                && low.Is(high, Field)
                    ? low.Value
                    : null;
            return Part(Builtins.Re) is { } re && Part(Builtins.Im) is { } im ? new Tendency(re + (Field.Constants.I * im), IsInfinite: false) : null;
        }

        Tendency[] Ends(Band band) => [End(band.Low, -1), End(band.High, 1)];

        Tendency End(Element? end, int side) => end is null ? new Tendency(side, IsInfinite: true) : Tendency.Of(end, Field);
    }
}
