using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Constants of an expansion that initial values determine. They are found by matching the first terms with the numerical solution at
/// a far point. Without a proved bound, the error is estimated by matching again at twice the distance.
/// </summary>
internal abstract class Matching(Field field)
{
    /// <summary>The bits with which the compiler first asks, which are those of the first zero test.</summary>
    public const int TrialBits = 96;

    /// <summary>Going further would take seconds.</summary>
    private const int FarthestPoint = 1 << 19;

    private Ball[] known = [];
    private int knownBits;

    public Field Field { get; } = field;

    /// <summary>Whether the errors of the constants are proved.</summary>
    public virtual bool IsCertified => false;

    /// <summary>The first point to match at.</summary>
    protected abstract int Nearest { get; }

    public ConstantAtom Adjoin(string name, int index, Element[] values) =>
        new(Field, ConstantKind.Named, values)
        {
            Name = name,
            Matched = (this, index),
            Enclosure = bits =>
                Constants(bits)?[index].WithPrecision(bits)
                ?? throw new TransseriesException(Failure.Undecided, $"the digits of the constant {name} do not settle"),
        };

    /// <summary>All constants, each within 2^-bits of the larger of 1 and itself; null if they do not settle.</summary>
    public Ball[]? Constants(int bits)
    {
        if (bits <= knownBits)
        {
            return known;
        }

        // The exact terms are dear and the steps cheap, so the terms become more only once the point is far.
        int most = (bits / 12) + 4,
            terms,
            precision = bits + 96;
        for (int point = Nearest; point <= FarthestPoint; point *= 2)
        {
            terms = Math.Min(most, (point / 16) + 16);
            Ball[] near = Sharp(point);
            if ((Certify(point, terms, precision) ?? Estimate(near, Sharp(2 * point), bits)) is var enclosed && enclosed.All(c => IsSharp(c, bits)))
            {
                (known, knownBits) = (enclosed, bits);
                return known;
            }

            most += point >= 4 * bits ? (bits / 24) + 1 : 0;
        }

        return null;

        Ball[] Sharp(int point)
        {
            for (; ; precision *= 2)
            {
                Ball[] constants = Match(point, terms, precision);
                if (constants.All(c => IsSharp(c, bits + 8)))
                {
                    return constants;
                }

                if (precision > ConstantNumerics.MaxBits)
                {
                    throw new TransseriesException(
                        Failure.Limit,
                        $"matching the initial values with the expansion needs more than {ConstantNumerics.MaxBits} bits"
                    );
                }
            }
        }
    }

    /// <summary>The constants with which so many terms agree with the solution at a point.</summary>
    protected abstract Ball[] Match(int point, int terms, int precision);

    /// <summary>The same with proved errors, which may be infinite; null if there is no method of proof.</summary>
    protected virtual Ball[]? Certify(int point, int terms, int precision) => null;

    /// <summary>
    /// The error of the farther match is taken to be below twice its distance from the nearer. No more bits are claimed than were asked for,
    /// since the two share their rounding errors, and those must not give a sign to a constant that is zero.
    /// </summary>
    private static Ball[] Estimate(Ball[] near, Ball[] farther, int bits) =>
        [
            .. farther.Zip(
                near,
                (far, c) => far.Widen((far - c).Abs().Upper.Scale(1)).Widen(((Ball)1).Scale(Math.Max(0, far.UpperExponent) - bits - 4))
            ),
        ];

    private static bool IsSharp(Ball value, int bits) =>
        value.IsFinite && (value.IsExact || value.Error.UpperExponent < Math.Max(0, value.UpperExponent) - bits);
}
