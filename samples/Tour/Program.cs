using PeterO.Numbers;
using Tour;
using TransseriesDsl;

Heading("Exact expansions at infinity");
ShowTerms("A difference whose terms cancel to all orders in log(x)", Formulas.Gap(), 4);
Show("1/(1 - 1/x - exp(-x)), beyond all orders", Formulas.TwoScales().Truncate(2));
ShowTerms("Stirling's series", Formulas.Stirling(), 3);

Heading("Solutions of equations");
ShowTerms("Lambert W: y*exp(y) = x", Formulas.W(), 5);
ShowTerms("Airy Ai: y'' = x*y", Formulas.Airy(), 3);
ShowTerms("Painleve I, the tritronquee solution: y'' = 6*y^2 - x", Formulas.Painleve(), 4);

Heading("Counting trees");
ShowCoefficients("Binary trees: y = 1 + x*y^2", Formulas.Catalan());
ShowCoefficients("2-3 trees by their leaves: y = x + y(x^2 + x^3)", Formulas.TwoThreeTrees());

Heading("Quicksort's comparisons on n keys");
ShowTerms("Mean", Quicksort.Mean(), 5);
ShowTerms("Variance", Quicksort.Variance(), 5);

Heading("Evaluators that keep their digits");
const double Small = 1e-9,
    Large = 1e9;
Show("(1 - cos(x))/x^2 at 1e-9", $"generated {Formulas.Versine(Small)}, plain {(1 - Math.Cos(Small)) / (Small * Small)}");
Show("sqrt(x^2 + 1) - x at 1e9, read from C#", $"generated {Formulas.Stable(Large)}, plain {Formulas.Naive(Large)}");
Show("gamma(1/4) to 60 digits", Formulas.Gamma(EDecimal.FromString("0.25"), EContext.ForPrecision(60)));

static void Heading(string title) => Console.WriteLine($"{title}\n{new string('=', title.Length)}\n");

static void Show(string title, object result) => Console.WriteLine($"{title}\n    {result}\n");

static void ShowTerms(string title, Transseries series, int count) =>
    Show(title, string.Join(" + ", series.Terms.Take(count)).Replace("+ -", "- ", StringComparison.Ordinal) + " + ...");

static void ShowCoefficients(string title, PowerSeries<Rational> series) =>
    Show(title, $"{string.Join(", ", Enumerable.Range(0, 12).Select(n => series[n]))}, ..., and at 100: {series[100]}");
