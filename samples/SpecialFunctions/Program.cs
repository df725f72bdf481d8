using System.Diagnostics;
using PeterO.Numbers;
using SpecialFunctions;

// Prints a table of errors and times. Each row has 2,000 arguments, and each time is for a call through a delegate.
Console.WriteLine("| Function | Range | Generated, ulps | Plain, ulps | Plain over 4 ulps | Generated, ns | Plain, ns |");
Console.WriteLine("|---|---|--:|--:|--:|--:|--:|");
Row("exp(x) - 1", -700, 700, Special.Expm1, Reference.Expm1, x => Math.Exp(x) - 1);
Row("log(1 + x) - x", -0.999, 1e100, Special.Log1pmx, Reference.Log1pmx, x => Math.Log(1 + x) - x);
Row("(1 - cos(x))/x^2", -1e6, 1e6, Special.Versine, Reference.Versine, x => (1 - Math.Cos(x)) / (x * x));
Row("sin(x)/x^2 - cos(x)/x", -1e6, 1e6, Special.SphericalJ1, Reference.SphericalJ1, x => (Math.Sin(x) / (x * x)) - (Math.Cos(x) / x));
Row("coth(x) - 1/x", -1e6, 1e6, Special.Langevin, Reference.Langevin, x => (1 / Math.Tanh(x)) - (1 / x));
Row("x^2*exp(x)/(exp(x) - 1)^2", -700, 700, Special.Einstein, Reference.Einstein, x => x * x * Math.Exp(x) / Math.Pow(Math.Exp(x) - 1, 2));
Row("log(1 + exp(x))", -700, 1e6, Special.Softplus, Reference.Softplus, x => Math.Log(1 + Math.Exp(x)));
Row("log(cosh(x))", -1e6, 1e6, Special.LogCosh, Reference.LogCosh, x => Math.Log(Math.Cosh(x)));
Row("sqrt(x^2 + 1) - x", -1e100, 1e100, Special.RootGap, Reference.RootGap, x => Math.Sqrt((x * x) + 1) - x);
Row("exp(x^2)*erfc(x)", -20, 1e6, Special.Erfcx, Reference.Erfcx, null);
Row("log(erfc(-x/sqrt(2))/2)", -1e6, 8, Special.LogNormalCdf, Reference.LogNormalCdf, null);
Row("loggamma(x) - (x - 1/2)*log(x) + x - log(2*pi)/2", 1e-30, 1e30, Special.StirlingError, Reference.StirlingError, null);
Row("exp(-x)*besseli(0, x)", 1e-30, 1e6, Special.ScaledBesselI0, Reference.ScaledBesselI0, null);
Row("y*exp(y) = x", -0.36, 1e100, Special.LambertW, Reference.LambertW, null);

static void Row(
    string formula,
    double lower,
    double upper,
    Func<double, double> generated,
    Func<EFloat, EContext, EFloat> reference,
    Func<double, double>? plain
)
{
    double[] arguments = [.. Arguments().Where(x => x >= lower && x <= upper).Take(2000)];
    double[] truths = [.. arguments.Select(x => reference(EFloat.FromDouble(x), EContext.Binary64).ToDouble())];
    double[] Errors(Func<double, double> function) => [.. arguments.Zip(truths, (x, truth) => Ulps(function(x), truth))];
    string errors = plain is null ? " | " : $"{Text(Errors(plain).Max())} | {Errors(plain).Count(ulps => ulps > 4) * 100.0 / arguments.Length:0}%";
    string time = plain is null ? "" : Nanoseconds(plain, arguments);
    Console.WriteLine(
        $"| `{formula}` | {Text(lower)} to {Text(upper)} | {Text(Errors(generated).Max())} | {errors} | {Nanoseconds(generated, arguments)} | {time} "
            + "|"
    );
}

// Both signs: half of the arguments between 1/256 and 256, half between 1e-100 and 1e100, even in the logarithm.
static IEnumerable<double> Arguments()
{
    for (var random = new Random(1); ;)
    {
        int span = random.Next(2) == 0 ? 8 : 332;
        yield return Math.ScaleB(1 + random.NextDouble(), random.Next(-span, span)) * ((2 * random.Next(2)) - 1);
    }
}

static double Ulps(double value, double truth) =>
    double.IsFinite(value) ? Math.Abs(value - truth) / (Math.BitIncrement(Math.Abs(truth)) - Math.Abs(truth)) : double.PositiveInfinity;

static string Text(double value) =>
    double.IsInfinity(value) ? "inf or NaN" : value.ToString(Math.Abs(value) is < 1e4 and (0 or > 1e-4) ? "0.###" : "0e0", null);

static string Nanoseconds(Func<double, double> function, double[] arguments)
{
    double best = double.MaxValue;
    for (var total = Stopwatch.StartNew(); total.ElapsedMilliseconds < 700;)
    {
        long start = Stopwatch.GetTimestamp();
        Array.ForEach(arguments, x => function(x));
        best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalNanoseconds / arguments.Length);
    }

    return $"{best:0}";
}
