using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Runtime.Tests.Evaluation;

/// <summary>The bounds of compensated arithmetic against double-double, which keeps thirty bits more and shares no kernel with it.</summary>
public class CompensatedTests
{
    private static readonly Dictionary<string, (Func<Compensated, Compensated> Quick, Func<Wide, Wide> Exact, double Lower, double Upper)> Unary =
        new()
        {
            ["exp"] = (a => Compensated.Exp(a), Wide.Exp, -600, 600),
            ["log"] = (a => Compensated.Log(a), Wide.Log, 0, 4),
            ["sin"] = (a => Compensated.Sin(a), Wide.Sin, -1e4, 1e4),
            ["cos"] = (a => Compensated.Cos(a), Wide.Cos, -10, 10),
            ["sinpi"] = (Compensated.SinPi, Wide.SinPi, -10, 10),
            ["atan"] = (Compensated.Atan, Wide.Atan, -10, 10),
            ["asin"] = (Compensated.Asin, Wide.Asin, -1, 1),
            ["acos"] = (Compensated.Acos, Wide.Acos, -1, 1),
            ["sqrt"] = (Compensated.Sqrt, Wide.Sqrt, 0, 20),
            ["loggamma"] = (Compensated.LogGamma, Wide.LogGamma, 0, 30),
            ["gamma"] = (Compensated.Gamma, Wide.Gamma, -20, 30),
            ["digamma"] = (a => Compensated.Polygamma(0, a), a => Wide.Polygamma(0, a), -10, 40),
            ["tetragamma"] = (a => Compensated.Polygamma(2, a), a => Wide.Polygamma(2, a), 0, 40),
            ["zeta"] = (Compensated.Zeta, Wide.Zeta, 0, 40),
            ["e1"] = (Compensated.E1, Wide.E1, 0, 10),
            ["lambertw"] = (Compensated.LambertW, Wide.LambertW, -0.367, 2),
            ["far lambertw"] = (a => Compensated.LambertW(a * 1e30), a => Wide.LambertW(a * 1e30), 0, 1),
            ["erfinv"] = (Compensated.ErfInv, Wide.ErfInv, -1, 1),
            ["erfcinv"] = (Compensated.ErfcInv, Wide.ErfcInv, 0, 2),
            ["erf"] = (Compensated.Erf, Wide.Erf, -3, 3),
            ["erfc"] = (Compensated.Erfc, Wide.Erfc, -3, 25),
        };

    private static readonly Dictionary<string, (Func<Compensated, Compensated, Compensated> Quick, Func<Wide, Wide, Wide> Exact)> Binary = new()
    {
        ["besseli"] = (Compensated.BesselI, Wide.BesselI),
        ["besselk"] = (Compensated.BesselK, Wide.BesselK),
        ["besselj"] = (Compensated.BesselJ, Wide.BesselJ),
        ["bessely"] = (Compensated.BesselY, Wide.BesselY),
        ["lowergamma"] = (Compensated.LowerGamma, Wide.LowerGamma),
        ["expint"] = (Compensated.ExpInt, Wide.ExpInt),
        ["hurwitzzeta"] = (Compensated.HurwitzZeta, Wide.HurwitzZeta),
        ["hyp0f1"] = (Compensated.Hyp0F1, Wide.Hyp0F1),
        ["hyp1f1"] = ((a, x) => Compensated.Hyp1F1(a, 2.25, -x * 0.25), (a, x) => Wide.Hyp1F1(a, 2.25, -x * 0.25)),
        ["hyp2f1"] = ((a, x) => Compensated.Hyp2F1(0.3, -1.6, a, (1 - x) / 1.125), (a, x) => Wide.Hyp2F1(0.3, -1.6, a, (1 - x) / 1.125)),
        ["betainc"] = ((a, x) => Compensated.BetaInc(a, 2.5, x / (x + 2)), (a, x) => Wide.BetaInc(a, 2.5, x / (x + 2))),
        ["uppergamma"] = (Compensated.UpperGamma, Wide.UpperGamma),
        ["besselj of a negative order"] = ((a, x) => Compensated.BesselJ(-a, x), (a, x) => Wide.BesselJ(-a, x)),
        ["bessely of a negative order"] = ((a, x) => Compensated.BesselY(-a, x), (a, x) => Wide.BesselY(-a, x)),
        ["besselj past its turning point"] = ((a, x) => Compensated.BesselJ(a + x + 60, x + 60), (a, x) => Wide.BesselJ(a + x + 60, x + 60)),
        ["besselj of a whole order"] = ((a, x) => Compensated.BesselJ(Whole(a), -x), (a, x) => Wide.BesselJ(Whole(a), -x)),
        ["bessely of a whole order"] = ((a, x) => Compensated.BesselY(-Whole(a), x), (a, x) => Wide.BesselY(-Whole(a), x)),
        ["besselk of a whole order"] = ((a, x) => Compensated.BesselK(Whole(a), x), (a, x) => Wide.BesselK(Whole(a), x)),
        ["scaled besseli"] = ((a, x) => Compensated.BesselI(a, x * 8, x * -8), (a, x) => Wide.BesselI(a, x * 8) * Wide.Exp(x * -8)),
        ["uppergamma of a whole order"] = ((a, x) => Compensated.UpperGamma(-Whole(a), x), (a, x) => Wide.UpperGamma(-Whole(a), x)),
        ["far hyp0f1"] = ((a, x) => Compensated.Hyp0F1(a * 0.25, (x * -64) - 200), (a, x) => Wide.Hyp0F1(a * 0.25, (x * -64) - 200)),
        ["far hyp1f1"] = ((a, x) => Compensated.Hyp1F1(a * 0.25, 2.25, -x - 60), (a, x) => Wide.Hyp1F1(a * 0.25, 2.25, -x - 60)),
        ["hyperu"] = ((a, x) => Compensated.HyperU((a * 0.25) - 3, -1.3, x), (a, x) => Wide.HyperU((a * 0.25) - 3, -1.3, x)),
        ["logarithmic hyperu"] = ((a, x) => Compensated.HyperU((a * 0.125) - 1, 3, x), (a, x) => Wide.HyperU((a * 0.125) - 1, 3, x)),
        ["logarithmic hyp2f1"] = (
            (a, x) => Compensated.Hyp2F1(-0.375, 2.75, 0.375 + (Whole(a) % 5), 1 - (x / 1024)),
            (a, x) => Wide.Hyp2F1(-0.375, 2.75, 0.375 + (Whole(a) % 5), 1 - (x / 1024))),
        ["polylog"] = ((s, x) => Compensated.RealPolylog(s, (x - 1) / (x + 1)), (s, x) => Wide.RealPolylog(s, (x - 1) / (x + 1))),
        ["far polylog"] = ((s, x) => Compensated.RealPolylog(1 + (Whole(s) % 9), -x), (s, x) => Wide.RealPolylog(1 + (Whole(s) % 9), -x)),
        ["logpochhammer"] = (Compensated.LogPochhammer, (a, step) => Wide.LogGamma(a + step) - Wide.LogGamma(a)),
        ["arithmetic"] = ((a, b) => (((a * b) - 1) / (a + b)) + a, (a, b) => (((a * b) - 1) / (a + b)) + a),
    };

    public static TheoryData<string> UnaryNames => [.. Unary.Keys];

    public static TheoryData<string> BinaryNames => [.. Binary.Keys];

    [Theory]
    [MemberData(nameof(UnaryNames))]
    public void A_function_keeps_its_bound(string name)
    {
        var (quick, exact, lower, upper) = Unary[name];
        Check(random =>
        {
            double x = (lower + ((upper - lower) * random.NextDouble())) * (random.Next(3) == 0 ? Math.Pow(10, -12 * random.NextDouble()) : 1);
            (Compensated a, Wide exactly) = Argument(x, random);
            return (quick(a), exact(exactly));
        });
    }

    [Theory]
    [MemberData(nameof(BinaryNames))]
    public void A_function_with_an_order_keeps_its_bound(string name) =>
        Check(random =>
        {
            (Compensated order, Wide exactOrder) = Argument(0.05 * Math.Pow(1000, random.NextDouble()), random);
            (Compensated a, Wide exactly) = Argument(0.01 * Math.Pow(3e4, random.NextDouble()), random);
            return (Binary[name].Quick(order, a), Binary[name].Exact(exactOrder, exactly));
        });

    private static double Whole(Compensated a) => Math.Floor(a.Value);

    private static double Whole(Wide a) => Math.Floor(a.ToDouble());

    /// <summary>A number with a low part and an error, and one end of the interval that it stands for.</summary>
    private static (Compensated, Wide) Argument(double x, Random random)
    {
        double low = random.Next(2) * x * 1e-16 * (random.NextDouble() - 0.5),
            error = random.Next(2) * Math.Abs(x) * 1e-20;
        return (new Compensated(x, low, error), (Wide)x + low + (random.Next(2) == 0 ? error : -error));
    }

    private static void Check(Func<Random, (Compensated Quick, Wide Exact)> sample)
    {
        const int Count = 600;
        var random = new Random(1);
        int accepted = 0;
        for (int i = 0; i < Count; i++)
        {
            (Compensated quick, Wide exact) = sample(random);
            Wide value = quick.ToWide();
            accepted += quick.Error <= 3e-16 * Math.Abs(quick.Value) ? 1 : 0;
            Assert.False(
                value.IsFinite && (value.Middle - exact.Middle).Over(value.Radius + exact.Radius) > 1,
                $"{quick.Value:R} is outside its bound"
            );
        }

        // A bound that is always wide would pass the test above.
        Assert.InRange(accepted, 0.85 * Count, Count);
    }
}
