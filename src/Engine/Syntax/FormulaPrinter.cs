using System.Globalization;
using System.Numerics;
using System.Text;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>Writes a formula so that it parses back, with only the parentheses that keep its order of evaluation.</summary>
internal sealed class FormulaPrinter
{
    /// <summary>Shared nodes can make a text exponentially long; past this length it ends in an ellipsis.</summary>
    private const int MostCharacters = 10 * SyntaxLimits.Characters;

    private readonly StringBuilder text = new();
    private readonly HashSet<string> taken;
    private readonly Dictionary<BoundVariable, string> boundNames = [];
    private readonly string variable;

    private FormulaPrinter(Formula formula, string variable)
    {
        this.variable = variable;
        taken = [variable, .. formula.Nodes().Select(node => (node as Parameter)?.Name ?? (node as Unknown)?.Name).OfType<string>()];
    }

    private enum Precedence
    {
        Sum,
        Product,
        Signed,
        Power,
        Atom,
    }

    public static string Print(Formula formula, string variable)
    {
        var printer = new FormulaPrinter(formula, variable);
        printer.Write(formula, Precedence.Sum);
        return printer.text.Length > MostCharacters ? printer.text.ToString(0, MostCharacters) + "..." : printer.text.ToString();
    }

    private static Precedence PrecedenceOf(Formula formula) =>
        formula switch
        {
            Sum or Product when formula.Operands.Count == 0 => Precedence.Atom,
            Sum => Precedence.Sum,
            Product or Reciprocal => Precedence.Product,
            Number number when Places(number.Value) is null => Precedence.Product,
            Negation or Number { Value.Sign: < 0 } => Precedence.Signed,
            Power => Precedence.Power,
            _ => Precedence.Atom,
        };

    /// <summary>The number of decimal places, if there is a last one.</summary>
    private static int? Places(Rational value)
    {
        BigInteger rest = value.Denominator;
        int places = 0;
        for (; !rest.IsOne; places++)
        {
            var common = BigInteger.GreatestCommonDivisor(rest, 10);
            if (common.IsOne || places == SyntaxLimits.DecimalExponent)
            {
                return null;
            }

            rest /= common;
        }

        return places;
    }

    private static string Literal(Rational value)
    {
        if (Places(value) is not { } places)
        {
            return value.ToString();
        }

        string sign = value.Sign < 0 ? "-" : string.Empty;
        string digits = (value.Abs() * BigInteger.Pow(10, places)).ToString();
        int zeros = Math.Min(digits.Length - digits.TrimEnd('0').Length, SyntaxLimits.DecimalExponent);
        if (zeros > 15 || places - digits.Length > 4)
        {
            return sign + digits[..^zeros] + "e" + (zeros - places).ToString(CultureInfo.InvariantCulture);
        }

        digits = digits.PadLeft(places + 1, '0');
        return sign + (places == 0 ? digits : digits.Insert(digits.Length - places, "."));
    }

    private void Write(Formula formula, Precedence least)
    {
        if (text.Length > MostCharacters)
        {
            return;
        }

        bool bracketed = PrecedenceOf(formula) < least;
        text.Append(bracketed ? "(" : null);
        switch (formula)
        {
            case Number number:
                text.Append(Literal(number.Value));
                break;
            case Variable:
                text.Append(variable);
                break;
            case Parameter parameter:
                text.Append(parameter.Name);
                break;
            case Sum:
                WriteSum(formula.Operands);
                break;
            case Product:
                WriteProduct(formula.Operands);
                break;
            case Reciprocal:
                WriteProduct([formula]);
                break;
            case Negation negation:
                Write("-", negation.Operand, Precedence.Power);
                break;
            case Power power:
                Write(power.Base, Precedence.Atom);
                Write("^", power.Exponent, Precedence.Signed);
                break;
            case Unknown unknown:
                WriteCall(unknown.Name + new string('\'', unknown.Order), unknown.Operands);
                break;
            case Reference reference:
                WriteCall(reference.Target.Source.Name, [reference.Argument, .. reference.Target.Arguments()]);
                break;
            case MultiReference several:
                WriteCall(several.Target.Source.Name, several.Operands);
                break;
            case BoundVariable bound:
                text.Append(boundNames.TryGetValue(bound, out string? name) ? name : bound.Name);
                break;
            case Call { Operands: [var x, Number { Value.IsOne: true }] } when formula.Is(Builtins.Harmonic):
                WriteCall(Builtins.Harmonic, [x]);
                break;
            case Call { Operands: [Reference method, var number] } when formula.Is(OperatorNames.Connection):
                WriteCall(OperatorNames.Connection, [new Parameter(method.Target.Source.Name), number]);
                break;
            case Call call:
                WriteCall(call.Function, call.Operands);
                break;
            case Derivative derivative:
                WriteCall(OperatorNames.Diff, derivative.Order == 1 ? [derivative.Body] : [derivative.Body, derivative.Order]);
                break;
            case Integral:
                WriteCall(OperatorNames.Integral, formula.Operands);
                break;
            case Inverse:
                WriteCall(OperatorNames.Inverse, formula.Operands);
                break;
            case Composite:
                WriteCall(OperatorNames.Compose, formula.Operands);
                break;
            case Infinity infinity:
                text.Append(infinity.Sign > 0 ? "inf" : "-inf");
                break;
            case Binding binding:
                WriteBinding(binding);
                break;
        }

        text.Append(bracketed ? ")" : null);
    }

    private void Write(string prefix, Formula formula, Precedence least)
    {
        text.Append(prefix);
        Write(formula, least);
    }

    private void WriteSum(IReadOnlyList<Formula> terms)
    {
        text.Append(terms.Count == 0 ? "0" : null);
        for (int i = 0; i < terms.Count; i++)
        {
            (string sign, Formula term) = terms[i] switch
            {
                _ when i == 0 => (string.Empty, terms[i]),
                Negation negation => (" - ", negation.Operand),
                Number { Value.Sign: < 0 } number => (" - ", new Number(-number.Value)),
                _ => (" + ", terms[i]),
            };
            Write(sign, term, i == 0 ? Precedence.Sum : Precedence.Product);
        }
    }

    private void WriteProduct(IReadOnlyList<Formula> factors)
    {
        text.Append(factors.Count == 0 || factors[0] is Reciprocal ? "1" : null);
        for (int i = 0; i < factors.Count; i++)
        {
            if (factors[i] is Reciprocal divisor)
            {
                Write("/", divisor.Operand, Precedence.Signed);
            }
            else
            {
                Write(i == 0 ? string.Empty : "*", factors[i], i == 0 ? Precedence.Product : Precedence.Signed);
            }
        }
    }

    /// <summary>Bound variables get fresh names, so that none captures another.</summary>
    private void WriteBinding(Binding binding)
    {
        string name = binding switch
        {
            RealRoot => "c",
            DefiniteIntegral => "t",
            TaylorCoefficient => "z",
            _ => "k",
        };
        for (int i = 2; !taken.Add(name); i++)
        {
            name = name[0] + i.ToString(CultureInfo.InvariantCulture);
        }

        boundNames[binding.Bound] = name;
        Formula[] Indexed(Formula first) =>
            first is Number { Value.IsOne: true } ? [binding.Body, binding.Bound] : [binding.Body, binding.Bound, first];
        switch (binding)
        {
            case RealRoot root:
                WriteCall(OperatorNames.Root, root.Bracket is var (lower, upper) ? [root.Body, lower, upper] : [root.Body, root.Position]);
                break;
            case ConstantOfSum constant:
                WriteCall(OperatorNames.SumConstant, Indexed(constant.First));
                break;
            case TaylorCoefficient coefficient:
                WriteCall(OperatorNames.Coefficient, [coefficient.Body, coefficient.Bound, coefficient.Index]);
                break;
            case DefiniteIntegral integral:
                WriteCall(OperatorNames.Integral, [integral.Body, integral.Bound, integral.Lower, integral.Upper]);
                break;
            case Accumulation { HasBothEnds: true } range:
                WriteCall(range.IsProduct ? OperatorNames.Product : OperatorNames.Sum, [range.Body, range.Bound, range.First, range.Last]);
                break;
            case Accumulation { Last: Variable or BoundVariable } accumulation:
                WriteCall(accumulation.IsProduct ? OperatorNames.Product : OperatorNames.Sum, Indexed(accumulation.First));
                break;
            case Accumulation accumulation:
                WriteCall(OperatorNames.Compose, [accumulation.With([accumulation.Body, accumulation.First, new Variable()]), accumulation.Last]);
                break;
        }

        taken.Remove(name);
    }

    private void WriteCall(Function function, IReadOnlyList<Formula> arguments) =>
        WriteCall(taken.Contains(function.Name) ? "Math." + function.Name : function.Name, arguments);

    private void WriteCall(string name, IReadOnlyList<Formula> arguments)
    {
        text.Append(name);
        for (int i = 0; i < arguments.Count; i++)
        {
            Write(i == 0 ? "(" : ", ", arguments[i], Precedence.Sum);
        }

        text.Append(arguments.Count > 0 ? ")" : null);
    }
}
