using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Cli.Plotting;

/// <summary>
/// A formula as it would be typed in C#: each operation is rounded to a double, in the order written.
/// A function that <see cref="Math"/> lacks is correctly rounded, as by the best library.
/// </summary>
internal sealed class PlainFormula(Formula formula, Work work)
{
    private readonly Dictionary<Formula, Formula> templates = [];

    public double At(double x) => Value(formula, x, []);

    private double Value(Formula node, double x, Dictionary<Formula, double> done)
    {
        if (!done.TryGetValue(node, out double value))
        {
            done[node] = value = node switch
            {
                Number number => number.Value.ToDouble(),
                Variable => x,
                Sum => node.Operands.Sum(Of),
                Product => node.Operands.Aggregate(1.0, (product, factor) =>
                    factor is Reciprocal divisor ? product / Of(divisor.Operand) : product * Of(factor)
                ),
                Negation negation => -Of(negation.Operand),
                Reciprocal reciprocal => 1 / Of(reciprocal.Operand),
                Power power => Math.Pow(Of(power.Base), Of(power.Exponent)),
                Composite composite => Value(composite.AsFunction(), Of(composite.Argument), []),
                Call when node.Is(Builtins.IfPositive) => Of(node.Operands[Of(node.Operands[0]) > 0 ? 1 : 2]),
                Call { Function.Library: { } function } call => function(Of(call[0])),
                Call or RealRoot => Rounded(node, Of),
                _ => throw new ArgumentException("The formula is not pointwise.", nameof(node)),
            };
        }

        return value;

        double Of(Formula operand) => Value(operand, x, done);
    }

    private double Rounded(Formula call, Func<Formula, double> valueOf)
    {
        // Parameters stand for the rounded arguments; indices and the polynomial of a root stay as they are.
        if (!templates.TryGetValue(call, out Formula? template))
        {
            Formula Slot(Formula operand, int i) => operand is Number || call is RealRoot ? operand : new Parameter($"p{i}");
            templates[call] = template = call.WithOperands([.. call.Operands.Select(Slot)]);
        }

        var arguments = template
            .Operands.Zip(call.Operands)
            .Where(pair => pair.First is Parameter)
            .ToDictionary(pair => ((Parameter)pair.First).Name, pair => valueOf(pair.Second));
        Ball? value = arguments.Values.All(double.IsFinite)
            ? ErrorSampler.Settle(bits =>
                FormulaBalls.Evaluate(
                    template,
                    Ball.From(0, bits),
                    arguments.ToDictionary(pair => pair.Key, pair => Ball.From(pair.Value, bits)),
                    work
                )
            )
            : null;
        return value?.ToDouble() ?? double.NaN;
    }
}
