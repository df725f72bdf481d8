using System.Numerics;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Series;

/// <summary>How much of a series is computed in double-double arithmetic.</summary>
internal enum Width
{
    Double,

    /// <summary>The first monomial, whose powers and exponentials may overflow or lose digits.</summary>
    Leading,
}

/// <summary>Horner's rule in several atoms at once, the steepest outermost.</summary>
internal sealed class HornerForm(Circuit circuit, Width width)
{
    private readonly Gate wideVariable = circuit.Variable.Then(Operation.Widen);

    public Gate Sum(IReadOnlyList<SeriesTerm> terms)
    {
        if (terms.Count == 0)
        {
            return circuit.Number(0);
        }

        terms = Relative(terms);
        SeriesFactor[] atoms = [.. terms.SelectMany(term => term.Powers.Keys).Distinct().OrderBy(Flatness).ThenBy(atom => atom.Gate.Id)];
        Gate sum = Sum(terms, atoms, 0, isLeading: true, out Func<Gate, Gate> lead);
        return width == Width.Double ? lead(sum) : lead(sum).Then(Operation.Narrow);
    }

    private static int Flatness(SeriesFactor atom) =>
        atom.IsExponential ? 0
        : atom.Gate.Is(Builtins.Pow) ? 1
        : 2 + atom.Gate.Closure().Count(node => node.Is(Builtins.Log) || node.Is(Builtins.Log1p));

    private static Rational PowerOf(SeriesTerm term, SeriesFactor atom) => term.Powers.TryGetValue(atom, out Rational power) ? power : 0;

    /// <summary>
    /// Gives each term one exponential relative to the first term's, which is small. A product of several
    /// could overflow in one factor as it underflows in another.
    /// </summary>
    private IReadOnlyList<SeriesTerm> Relative(IReadOnlyList<SeriesTerm> terms)
    {
        List<SeriesFactor> steep = [.. terms.SelectMany(term => term.Powers.Keys).Where(atom => atom.IsExponential).Distinct()];
        return steep.Count < 2
            ? terms
            :
            [
                .. terms.Select(term =>
                {
                    Dictionary<SeriesFactor, Rational> powers = term
                        .Powers.Where(power => !power.Key.IsExponential)
                        .ToDictionary(power => power.Key, power => power.Value);
                    foreach (
                        Gate exponent in new[]
                        {
                            Exponent(atom => PowerOf(terms[0], atom)),
                            Exponent(atom => PowerOf(term, atom) - PowerOf(terms[0], atom)),
                        }.Where(exponent => !exponent.Is(0))
                    )
                    {
                        powers[new SeriesFactor(exponent, true)] = PowerOf(term with { Powers = powers }, new SeriesFactor(exponent, true)) + 1;
                    }

                    return term with
                    {
                        Powers = powers,
                    };
                }),
            ];

        Gate Exponent(Func<SeriesFactor, Rational> power) =>
            steep.Where(atom => !power(atom).IsZero).Aggregate(circuit.Number(0), (sum, atom) => sum + (circuit.Number(power(atom)) * atom.Gate));
    }

    /// <summary>The sum without a common monomial, and how to multiply by that.</summary>
    private Gate Sum(IReadOnlyList<SeriesTerm> terms, SeriesFactor[] atoms, int level, bool isLeading, out Func<Gate, Gate> lead)
    {
        if (level == atoms.Length)
        {
            lead = node => node;
            return terms.Aggregate(circuit.Number(0), (sum, term) => sum + term.Coefficient);
        }

        SeriesFactor atom = atoms[level];
        List<IGrouping<Rational, SeriesTerm>> groups = [.. terms.GroupBy(term => PowerOf(term, atom))];
        int direction = groups.Count > 1 && groups[1].Key < groups[0].Key ? -1 : 1;
        groups.Sort((a, b) => direction * a.Key.CompareTo(b.Key));
        Rational first = groups[0].Key;
        Func<Gate, Gate> inner = node => node;
        Gate? sum = null;
        if (groups.Count == 1)
        {
            sum = Sum(terms, atoms, level + 1, isLeading, out inner);
        }
        else
        {
            Rational step = groups.Aggregate(Rational.Zero, (gcd, group) => Integers.Gcd(gcd, group.Key - first));
            Gate ratio = Times(circuit.Number(1), atom, direction * step);
            for (int i = groups.Count - 1; i >= 0; i--)
            {
                Gate coefficient = Sum([.. groups[i]], atoms, level + 1, isLeading: false, out Func<Gate, Gate> factor);
                coefficient = factor(coefficient);
                Gate? stride = sum is null ? null : Raise(ratio, ((groups[i + 1].Key - groups[i].Key) / step).Abs().Numerator);

                // The circuit would turn a plain exp(u) - 1 into expm1, which doubles have only at a price.
                sum =
                    sum is null ? coefficient
                    : (sum.Is(1) || sum.Is(-1)) && !stride!.Is(Builtins.Exp) ? (sum * stride!) + coefficient
                    : circuit.Apply(Operation.MultiplyAdd, sum, stride!, coefficient);
            }
        }

        SeriesFactor outer = isLeading && width == Width.Leading ? atom with { Gate = atom.Gate.At(wideVariable) } : atom;
        lead = node => Times(inner(node), outer, first);
        return sum!;
    }

    /// <summary>A value times a power of an atom. Small powers are applied a factor at a time, so that none overflows before the result.</summary>
    private Gate Times(Gate value, SeriesFactor atom, Rational power)
    {
        if (power.IsZero || atom.IsExponential)
        {
            return power.IsZero ? value : value * (circuit.Number(power) * atom.Gate).Then(Builtins.Exp);
        }

        Gate root =
            power.IsInteger ? atom.Gate
            : power.Denominator == 2 ? atom.Gate.Then(Builtins.Sqrt)
            : circuit.Call(Builtins.NthRoot, atom.Gate, circuit.Number(power.Denominator));
        var whole = BigInteger.DivRem(BigInteger.Abs(power.Numerator), power.Denominator, out BigInteger rest);
        List<Gate> factors = rest.IsZero ? [] : [Raise(root, rest)];
        factors.AddRange(whole <= 3 && !value.Is(1) ? Enumerable.Repeat(atom.Gate, (int)whole) : [Raise(atom.Gate, whole)]);
        return factors.Aggregate(value, (product, factor) => power.Sign > 0 ? product * factor : product / factor);
    }

    private Gate Raise(Gate node, BigInteger power) =>
        power.IsZero ? circuit.Number(1)
        : power > 16 ? circuit.Call(Builtins.Pow, node, circuit.Number(power))
        : power.IsEven ? Raise(node * node, power / 2)
        : node * Raise(node, power - 1);
}
