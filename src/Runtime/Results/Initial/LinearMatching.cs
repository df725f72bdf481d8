using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The connection constants c in y = particular + Σ c[j] basis[j] + what is smaller beyond all orders. The basis holds the real
/// solutions of one exponential order, and y has no larger one.
/// </summary>
internal sealed class LinearMatching(Orbit orbit, Element particular, Element[] basis) : Matching(orbit.Field)
{
    private readonly Dictionary<Element, Truncations> sums = [];
    private DominantBound?[]? bound;

    public Orbit Orbit => orbit;

    public Element Particular => particular;

    public Element[] Basis => basis;

    public override bool IsCertified => Bound is not null;

    protected override int Nearest =>
        Math.Max(orbit is RecurrenceOrbit ? 64 : 8, (2 * (int)Math.Min(1 << 28, Field.Constants.Numerics.Evaluate(orbit.Start, 64).ToDouble())) + 2);

    private DominantBound? Bound =>
        (bound ??= [orbit is RecurrenceOrbit recurrence && basis is [var only] ? DominantBound.Of(recurrence, Sums(only)) : null])[0];

    protected override Ball[]? Certify(int point, int terms, int precision) =>
        Bound is null
            ? null
            :
            [
                Bound.Limit(
                    [.. orbit.At(point, precision).Select((y, i) => y / Sums(basis[0]).At(Ball.From(point + i, precision), terms))],
                    point,
                    terms
                ),
            ];

    protected override Ball[] Match(int point, int terms, int precision)
    {
        Ball[] state = orbit.At(point, precision);
        Ball[][] rows =
        [
            .. Enumerable
                .Range(0, basis.Length)
                .Select(Ball[] (i) => [.. basis.Select(solution => Value(solution, i)), state[i] - Value(particular, i)]),
        ];
        for (int j = 0; j < rows.Length; j++)
        {
            int pivot = Enumerable
                .Range(j, rows.Length - j)
                .OrderByDescending(i => rows[i][j].Sign == 0 ? long.MinValue : rows[i][j].UpperExponent)
                .First();
            (rows[j], rows[pivot]) = (rows[pivot], rows[j]);
            Ball[] unit = Array.ConvertAll(rows[j], entry => entry / rows[j][j]);
            rows = [.. rows.Select((row, i) => i == j ? unit : [.. row.Zip(unit, (entry, by) => entry - (row[j] * by))])];
        }

        return Array.ConvertAll(rows, row => row[^1]);

        Ball Value(Element solution, int order) =>
            orbit is RecurrenceOrbit
                ? Sums(solution).At(Ball.From(point + order, precision), terms)
                : Sums(Enumerable.Range(0, order).Aggregate(solution, (y, _) => Field.Derivation.Of(y))).At(Ball.From(point, precision), terms);
    }

    private Truncations Sums(Element value) => sums.TryGetValue(value, out Truncations? known) ? known : sums[value] = new Truncations(Field, value);
}
