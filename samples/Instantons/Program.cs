using Instantons;
using TransseriesDsl;

const int Sectors = 4;

// On the branch y ~ sqrt(x/6), one solution of the linearised equation decays, so the family has one constant.
SolutionFamily<Transseries> family = Painleve.Families().Single();
Console.WriteLine($"Painleve I, y'' = 6*y^2 - x, with the constant {family.Constants[0]}\n");

// The blocks in the exponential are the sectors; each is a divergent series in x, with one more power of the constant.
int sector = 0;
foreach (Term[] terms in family.Series.Truncate(Sectors).Terms.Chunk(Sectors))
{
    Console.WriteLine($"{sector++} instantons\n    {string.Join("\n    ", terms.Take(3))}\n");
}

Console.WriteLine($"The member with {family.Constants[0]} = 1/2\n    {family.Substitute(new Rational(1, 2)).Truncate(2)}");

namespace Instantons
{
    internal static partial class Painleve
    {
        [Equation("y'' = 6*y^2 - x", Near = "sqrt(x/6)")]
        public static partial IReadOnlyList<SolutionFamily<Transseries>> Families();
    }
}
