using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Two real formulas for the parts of a complex one that has no expansion, so that each can be bounded.</summary>
/// <param name="tower">The field.</param>
/// <param name="isReal">Whether a formula is known to be real.</param>
/// <param name="expand">The value of a formula, or null if it has none.</param>
internal sealed class ComplexParts(Tower tower, Func<Formula, bool> isReal, Func<Formula, Element?> expand)
{
    private readonly Dictionary<Formula, Pair?> known = [];

    /// <summary>The real formula for re, im or abs of a formula; null if its parts are not found.</summary>
    public Formula? Of(Function function, Formula argument) =>
        Split(argument) switch
        {
            null => null,
            var (re, _) when function == Builtins.Re => re,
            var (_, im) when function == Builtins.Im => im,
            var parts => Builtins.Sqrt.Of(parts.Norm),
        };

    private static Pair Times(Pair a, Pair b) => new((a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re));

    private static Pair Inverse(Pair a) => new(a.Re / a.Norm, -a.Im / a.Norm);

    private static Pair Exp(Pair a) => new(Builtins.Exp.Of(a.Re) * Builtins.Cos.Of(a.Im), Builtins.Exp.Of(a.Re) * Builtins.Sin.Of(a.Im));

    /// <summary>The bounds on the angle are those of atan2, which serve on both sides of the cut.</summary>
    private static Pair Log(Pair a) => new(Builtins.Log.Of(a.Norm) / 2, Builtins.Atan2.Of(a.Im, a.Re));

    private Pair? Split(Formula formula) => known.TryGetValue(formula, out Pair? pair) ? pair : known[formula] = Find(formula);

    private Pair? Find(Formula formula)
    {
        if (isReal(formula))
        {
            return new Pair(formula, 0);
        }

        if (expand(formula) is { } value)
        {
            return new Pair(Known.Literal(tower.Complex.Re(value)), Known.Literal(tower.Complex.Im(value)));
        }

        Pair[] parts = formula is Sum or Product or Negation or Reciprocal or Power or Call ? [.. formula.Operands.Select(Split).OfType<Pair>()] : [];
        return (formula, parts) switch
        {
            _ when parts.Length == 0 || parts.Length < formula.Operands.Count => null,
            (Sum, _) => parts.Aggregate((a, b) => new Pair(a.Re + b.Re, a.Im + b.Im)),
            (Product, _) => parts.Aggregate(Times),
            (Negation, [var a]) => new Pair(-a.Re, -a.Im),
            (Reciprocal, [var a]) => Inverse(a),
            (Power { Exponent: Number { Value: var n } }, [var a, _]) when n == 2 => Times(a, a),
            (Power, [var a, var b]) => Exp(Times(Log(a), b)),
            (_, [var a]) when formula.Is(Builtins.Exp) => Exp(a),
            (_, [var a]) when formula.Is(Builtins.Log) => Log(a),
            (_, [var a]) when formula.Is(Builtins.Sqrt) => Exp(Times(Log(a), new Pair(new Rational(1, 2), 0))),
            (_, [var a]) when formula.Is(Builtins.Conj) => a with { Im = -a.Im },
            _ => null,
        };
    }

    private sealed record Pair(Formula Re, Formula Im)
    {
        public Formula Norm { get; } = Re.Pow(2) + Im.Pow(2);
    }
}
