using System.Globalization;
using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Tests.Expansions;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Functions;

/// <summary>
/// Takes every descriptor through every signature at an ordinary point, so that a forgotten part of a new function fails here.
/// The standard is the ball kernel, and for derivatives its differences.
/// </summary>
public class DescriptorTests
{
    private const int Bits = 256;

    private static readonly Rational[] Points = [new(3, 8), new(11, 8), new(-1, 4)];
    private static readonly Rational[][] Parameters = [[new(1, 3), new(5, 4), new(9, 5), 2], [-1, -1, -1, -1]];
    private static readonly Sample[] Samples = [.. Builtins.All.Where(function => !function.Has(Traits.Symbolic)).Select(SampleOf)];

    [Fact]
    public void Each_spelling_reads_as_the_function_and_prints_back() =>
        Assert.All(Samples.Where(sample => sample.IsSpelled), sample =>
        {
            string printed = Print(Binder.Parse(sample.Text, "x", []));
            Assert.Equal(printed, Print(Binder.Parse(printed, "x", [])));
            bool isItself = Binder.Parse(printed, "x", []).Is(sample.Function);
            Assert.True(isItself || sample.Function.Has(Traits.Shorthand), $"{sample.Text} reads as {printed}");
            Assert.All(sample.Function.Aliases, alias =>
                Assert.Equal(printed, Print(Binder.Parse(alias + sample.Text[sample.Function.Name.Length..], "x", []))));
        });

    [Fact]
    public void Definitions_kernels_and_singularities_are_consistent() =>
        Assert.All(Samples, sample =>
        {
            (Function function, Call call) = (sample.Function, sample.Call);
            Kernels kernels = Kernels.Of(function);
            Ball value = sample.Value(0);
            Assert.True(function.Definition is not null || (kernels.HasBall && function.Singularities is not null), $"{function} lacks a part");
            Assert.True(function.Kernel is null || kernels.HasBall || kernels.WideArity > 0, $"{function} names a kernel that does not exist");
            Assert.All(call.Singularities(), zero => Assert.NotEqual(0, Value(zero, sample.Point).Sign));
            Close(call.Defined() is { } definition ? Value(definition, sample.Point) : value, value, Bits - 40, $"the definition of {function}");
            if (kernels.WideArity == call.Operands.Count && kernels.WideArity > 0)
            {
                Rational[] arguments = [.. call.Operands.Select(operand => operand is Number number ? number.Value : sample.Point)];
                Wide wide = kernels.Apply([.. arguments.Select(argument => (Wide)(double)argument.Numerator / (double)argument.Denominator)]);
                Close((Ball.From(wide.Hi, Bits) + Ball.From(wide.Lo, Bits)).Scale((long)wide.Exponent), value, 80,
                    $"the double-double kernel of {function}");
            }

            for (Rational point = -2; point <= 2 && function.RationalValue is not null; point += 1)
            {
                if (function.RationalValue(point) is { } exact)
                {
                    Close(Ball.From(exact, Bits), Value(call, point), Bits - 40, $"{function} at {point}");
                }
            }
        });

    [Fact]
    public void All_signatures_agree()
    {
        // Most of the cost goes with the number of declarations, so each holds a weighted sum of several functions.
        Sample[] spelled =
        [
            .. Samples
                .Where(sample => sample.IsSpelled && !sample.Function.Has(Traits.Shorthand))
                .GroupBy(sample => (sample.Point, sample.IsAnalytic, sample.NeedsPoint))
                .SelectMany(group => group.Chunk(8))
                .Select(group => group[0] with { Formula = new Sum([.. group.Select((sample, i) => (i + 2) * sample.Formula)]) }),
        ];
        GeneratedProgram program = GeneratedProgram.OfMembers(string.Concat(spelled.Select(Members)));
        Assert.All(spelled.Index(), entry =>
        {
            (int i, Sample sample) = entry;
            double point = sample.Point.ToDouble();

            // Central differences with a step of 2^-50 leave 100 bits of each coefficient.
            (Ball left, Ball middle, Ball right) = (sample.Value(-1), sample.Value(0), sample.Value(1));
            Ball[] taylor = [middle, (right - left).Scale(49), (right + left - middle.Scale(1)).Scale(99)];
            Ball expansion = program
                .Call<Transseries>($"Series{i}")
                .Terms.Take(3)
                .Aggregate(default(Ball), (sum, term) =>
                    sum + (term.Coefficient.ToBall(Bits) * Numerically.Value(term.Monomial.ToString(), sample.Near(1))));
            Close(expansion, right, 130, $"the expansion of {sample.Text}");

            PowerSeries<double> coefficients = program.Call<PowerSeries<double>>($"Taylor{i}");
            Assert.All(taylor.Index(), c => Close(Ball.From(coefficients[c.Index], Bits), c.Item, 40, $"coefficient {c.Index} of {sample.Text}"));
            Close(Ball.From(program.Call<double>($"Double{i}", point, 1.0), Bits), middle, 49, $"{sample.Text} as a double");
            EDecimal precise = program.Call<EDecimal>($"Precise{i}", EDecimal.FromDouble(point), EContext.ForPrecision(40));
            Close(Enclosure.ToBall(precise, Bits), middle, 125, $"{sample.Text} to 40 digits");
            if (sample.IsAnalytic)
            {
                double continued = program.Call<AnalyticFunction>($"Analytic{i}").Evaluate(point + 0.03125).Real;
                Close(Ball.From(continued, Bits), Value(sample.Formula, sample.Point + new Rational(1, 32)), 48,
                    $"the continuation of {sample.Text}");
            }
        });
    }

    private static string Members(Sample sample, int i)
    {
        string at = $"At = \"{sample.Point}\"";
        var graph = new FormulaGraph(new Work(Work.DefaultLimit, default));
        Formula slope = graph.Derivative(graph.Normalize(sample.Formula));

        // The companion that an equation brings has no spelling; a derivative with no such definition is written as it is asked for.
        slope = graph.Rewrite(slope, node => node is Call call && FunctionTable.Find(call.Function.Name) is null ? Spelled(call) : null);
        Formula Spelled(Call call) =>
            call.Is(Builtins.ZetaDerivative) ? new Derivative(Builtins.Zeta.Of(call[1]), 1) : graph.Normalize(call.Defined()!);

        // With a second argument, an evaluator fits no more than three of the functions.
        return string.Create(
            CultureInfo.InvariantCulture,
            $$"""
            [Expansion("{{sample.Text}}", {{at}})] public static partial Transseries Series{{i}}();
            [Expansion("{{sample.Text}}", {{at}})] public static partial PowerSeries<double> Taylor{{i}}();
            [Expansion("y*({{sample.Text}})"{{(sample.NeedsPoint ? ", " + at : "")}})] public static partial double Double{{i}}(double x, double y);
            [Expansion("{{sample.Text}}")]
            public static partial PeterO.Numbers.EDecimal Precise{{i}}(PeterO.Numbers.EDecimal x, PeterO.Numbers.EContext context);
            {{(sample.IsAnalytic ? $"[Expansion(\"{sample.Text}\", {at})] public static partial AnalyticFunction Analytic{i}();" : "")}}
            [Prove("diff({{sample.Text}}, x) = {{Print(slope)}}", {{at}})] public static class Claim{{i}} { }

            """
        );
    }

    /// <summary>The first call with a finite value. Its variable is the last argument that has a derivative; only constants have none.</summary>
    private static Sample SampleOf(Function function)
    {
        int count = function == Builtins.Harmonic ? 2 : function.Arity.Least;
        bool IsIndex(int position) => function.Indices?.Includes(position, count) == true || (position == 0 && function == Builtins.ZetaCoefficient);
        bool isConstant = Enumerable.Range(0, count).All(IsIndex) || function == Builtins.HurwitzStieltjes;
        IEnumerable<Sample> candidates =
            from position in isConstant ? [-1] : Enumerable.Range(0, count).Reverse().Where(position => !IsIndex(position))
            from parameters in function == Builtins.NthRoot ? [[2, 3]] : Parameters
            from point in Points
            let call =
                function.Of([.. Enumerable.Range(0, count).Select(i => i == position ? new Variable() : (Formula)(IsIndex(i) ? 3 : parameters[i]))])
            where isConstant || function == Builtins.IfPositive
                || (function.Derivative is null ? call.Defined() : function.Derivative(call, position)) is not null
            where function != Builtins.NthRoot || position == 0
            select new Sample(call, point);
        return candidates.FirstOrDefault(sample => sample.Value(0).IsFinite)
            ?? throw new InvalidOperationException($"{function} has no derivative or no value.");
    }

    private static string Print(Formula formula) => FormulaPrinter.Print(formula, "x");

    private static Ball Value(Formula formula, Rational point) => Value(formula, Ball.From(point, Bits));

    private static Ball Value(Formula formula, Ball x)
    {
        try
        {
            return FormulaBalls.Evaluate(formula, x, null, new Work(Work.DefaultLimit, default));
        }
        catch (RefusalException)
        {
            return Ball.Indeterminate;
        }
    }

    /// <summary>The two differ by under 2^-bits, relative to the expected one if that is above 1.</summary>
    private static void Close(Ball actual, Ball expected, int bits, string what) =>
        Assert.True((actual - expected).UpperExponent < Math.Max(0, expected.UpperExponent) - bits, $"{what} is {actual}, not {expected}");

    private sealed record Sample(Call Call, Rational Point)
    {
        public Function Function => Call.Function;

        /// <summary>The call, or a sum of it and others like it.</summary>
        public Formula Formula { get; init; } = Call;

        public string Text => Print(Formula);

        /// <summary>An evaluator with only a ball kernel needs a point with an expansion.</summary>
        public bool NeedsPoint => Function == Builtins.HurwitzDerivative;

        public bool IsSpelled => FunctionTable.Find(Function.Name) is not null;

        public bool IsAnalytic =>
            Call.DependsOnVariable() && !Call.Has(Traits.Piecewise) && !(Call.Defined() ?? Call).Any(node => node.Has(Traits.Hypertranscendental));

        public Ball Near(int steps) => Ball.From(Point, Bits) + ((Ball)steps).Scale(-50);

        public Ball Value(int steps) => DescriptorTests.Value(Formula, Near(steps));

        public override string ToString() => Text;
    }
}
