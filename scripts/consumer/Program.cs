using System;
using System.Globalization;
using System.Linq;
using PeterO.Numbers;

int failures = 0;
if (args.Length > 0 && CultureInfo.CurrentCulture.Name != args[0])
{
    Console.Error.WriteLine($"The culture is not {args[0]}: is ICU installed?");
    return 1;
}

double[] halves = new double[9];
Formulas.HalfSinc(new double[9], halves);

Check(Formulas.Gap().Terms.ElementAt(1).ToString(), "-log(x)/(2*x)");
Check(Formulas.Catalan()[30].ToString(), "3814986502092304");
Check(Digits(Formulas.Versine(1e-9)), "0.5");
Check(Digits(halves.Sum()), "4.5");
Check(Formulas.Gamma(EDecimal.FromString("0.5"), EContext.ForPrecision(30)).ToString(), "1.77245385090551602729816748334");
Check(Digits(Formulas.Stable(1e9)), "5E-10");
Check(Formulas.Rising().Substitute("a", 2).Terms.ElementAt(1).ToString(), "x");
Check(Formulas.Hyperbola()[1].Terms.ElementAt(1).ToString(), "1/(2*x)");
Check(Formulas.Euler().Terms.ElementAt(4).ToString(), "24/x^5");
Check(Formulas.Fibonacci()[11].Value.ToString(CultureInfo.InvariantCulture), "43");
Check(Digits(Formulas.Exponential()[2]), "1.35914091423");
Check(Digits(Formulas.W(1)), "0.56714329041");
Check(Digits(Formulas.Bell(2)), "0.0183156388887");
Check(Digits(Formulas.Basel(3)), "1.36111111111");
Check(Digits(Formulas.Scaled(0.5, 2)), "0.427583576156");
Check(Digits(Formulas.Arctangent().Evaluate(0.5).Real), "0.463647609001");
return failures;

static string Digits(double value) => value.ToString("G12", CultureInfo.InvariantCulture);

void Check(string? actual, string expected)
{
    Console.WriteLine(actual == expected ? actual : $"{actual}, expected {expected}");
    failures += actual == expected ? 0 : 1;
}
