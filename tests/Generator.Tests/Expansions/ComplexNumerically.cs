using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>Principal values of formula text in ball arithmetic: the elementary functions anywhere, and the others at real arguments.</summary>
internal static class ComplexNumerically
{
    private static readonly ComplexBall I = new(default, 1);

    public static ComplexBall Value(string text, Ball x, IReadOnlyDictionary<string, Ball>? parameters = null)
    {
        string[] names = [.. parameters?.Keys ?? []];
        var declaration = new Declaration(DeclarationKind.Expansion, "F", text)
        {
            Signature = Signature.ComplexTransseries,
            Assume = names.Length == 0 ? null : string.Join(", ", names.Select(name => $"{name} > 0")),
        };
        return DeepStack.Run(() => Of(Binder.Bind(new Request(declaration)).Formula!));

        ComplexBall Of(Formula node) =>
            node switch
            {
                Number number => Ball.From(number.Value, x.Precision),
                Variable => x,
                Parameter parameter => parameters![parameter.Name],
                Sum => node.Operands.Select(Of).Aggregate((a, b) => a + b),
                Product => node.Operands.Select(Of).Aggregate((a, b) => a * b),
                Negation negation => -Of(negation.Operand),
                Reciprocal reciprocal => (Ball)1 / Of(reciprocal.Operand),
                Power power => Pow(Of(power.Base), Of(power.Exponent)),
                Call call => Apply(call, [.. call.Operands.Select(Of)]),
                _ => Real(node, []),
            };

        ComplexBall Apply(Call call, ComplexBall[] arguments)
        {
            if (call.Function != Builtins.ImaginaryUnit && arguments.All(argument => argument.IsReal))
            {
                Formula[] operands = [.. call.Operands.Select((operand, i) => operand is Number ? operand : new Parameter($"p{i}"))];
                if (Real(new Call(call.Function, operands), arguments) is { IsFinite: true } real)
                {
                    return real;
                }
            }

            ComplexBall z = arguments.FirstOrDefault(),
                one = Ball.From(1L, x.Precision),
                two = one + one;
            return call.Function.Name switch
            {
                "I" => I,
                "exp" => z.Exp(),
                "log" => z.Log(),
                "sqrt" => Sqrt(z),
                "abs" => ((z.Re * z.Re) + (z.Im * z.Im)).Sqrt(),
                "sin" => ((I * z).Exp() - (-I * z).Exp()) / (two * I),
                "cos" => ((I * z).Exp() + (-I * z).Exp()) / two,
                "atan" => I * ((one - (I * z)).Log() - (one + (I * z)).Log()) / two,
                "asin" => -I * ((I * z) + Sqrt(one - (z * z))).Log(),
                "asinh" => (z + Sqrt(one + (z * z))).Log(),
                "acosh" => (z + (Sqrt(z + one) * Sqrt(z - one))).Log(),
                "atanh" => ((one + z).Log() - (one - z).Log()) / two,
                _ => call.Defined() is { } definition ? Of(definition) : Ball.Indeterminate,
            };
        }

        Ball Real(Formula formula, ComplexBall[] arguments) =>
            FormulaBalls.Evaluate(formula, x, arguments.Index().ToDictionary(a => $"p{a.Index}", a => a.Item.Re), new Work(20_000_000, default));
    }

    /// <summary>At least the base-2 logarithm of the modulus.</summary>
    public static long Size(ComplexBall value) => Math.Max(value.Re.UpperExponent, value.Im.UpperExponent) + 1;

    /// <summary>Whether two terms agree to 150 bits at two arguments, which are integers if asked.</summary>
    public static bool SameTerm(string actual, string expected, string at, IReadOnlyDictionary<string, Ball>? parameters, bool atIntegers) =>
        (atIntegers ? new[] { 230, 180 } : [237, 173])
            .Select(tenths => Numerically.Near(at, Ball.From(new Rational(tenths, 10), 400)))
            .Select(x => (A: Value(actual, x, parameters), B: Value(expected, x, parameters)))
            .All(pair => pair.A.IsFinite && pair.B.IsFinite && Size(pair.A - pair.B) < Math.Max(Size(pair.B) - 150, -300));

    /// <summary>Keeps the root of a negative number purely imaginary, so that it stays exactly on an axis.</summary>
    private static ComplexBall Sqrt(ComplexBall z) =>
        !z.IsReal ? (z.Log() / (Ball)2).Exp()
        : z.Re.Sign < 0 ? new ComplexBall(default, (-z.Re).Sqrt())
        : z.Re.Sqrt();

    private static ComplexBall Pow(ComplexBall value, ComplexBall exponent) =>
        exponent.IsReal && exponent.Re.IsInteger(100_000, out int n) ? value.Pow(n) : (exponent * value.Log()).Exp();
}
