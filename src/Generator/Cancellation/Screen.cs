using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TransseriesDsl.Generator.Cancellation;

/// <summary>
/// Turns away most sums before they are bound, by computing them in doubles from their syntax, with functions known by name.
/// It reports nothing itself, and lets through what it cannot compute.
/// </summary>
internal sealed class Screen
{
    /// <summary>A little more than the loss that is reported, since the terms are rounded here.</summary>
    private const double Loss = 1.0 / (1 << 18);

    private readonly SemanticModel model;
    private readonly List<string> inputs = [];
    private int inlined;

    /// <summary>Whether a part has been met that no reading can take, such as an element of an array.</summary>
    private bool isHopeless;

    private Screen(SemanticModel model) => this.model = model;

    private delegate double Term(double[] arguments);

    public static bool Passes(BinaryExpressionSyntax sum, SemanticModel model)
    {
        var screen = new Screen(model);
        Term? left = screen.Read(sum.Left);
        Term? right = screen.Read(sum.Right);
        int count = screen.inputs.Count;
        if (screen.isHopeless || count > Trials.MostInputs || left is null || right is null)
        {
            return !screen.isHopeless && count <= Trials.MostInputs;
        }

        double sign = sum.IsKind(SyntaxKind.AddExpression) ? 1 : -1;
        for (int trial = 0; trial < count * Trials.Settings * 2; trial++)
        {
            double[] arguments = new double[count];
            for (int position = 0; position < count; position++)
            {
                arguments[position] = Trials.Usual(trial / count / 2, position);
            }

            foreach (int exponent in Trials.Exponents)
            {
                arguments[trial % count] = Math.Pow(2, trial / count % 2 == 0 ? exponent : -exponent);
                double term = left(arguments);
                if (Math.Abs(term + (sign * right(arguments))) < Loss * Math.Abs(term))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static Term? Function(string name, Term a, Term? b) =>
        name switch
        {
            "Exp" when b is null => x => Math.Exp(a(x)),
            "Log" when b is null => x => Math.Log(a(x)),
            "Log10" => x => Math.Log10(a(x)),
            "Sqrt" => x => Math.Sqrt(a(x)),
            "Abs" => x => Math.Abs(a(x)),
            "Sin" => x => Math.Sin(a(x)),
            "Cos" => x => Math.Cos(a(x)),
            "Tan" => x => Math.Tan(a(x)),
            "Asin" => x => Math.Asin(a(x)),
            "Acos" => x => Math.Acos(a(x)),
            "Atan" when b is null => x => Math.Atan(a(x)),
            "Sinh" => x => Math.Sinh(a(x)),
            "Cosh" => x => Math.Cosh(a(x)),
            "Tanh" => x => Math.Tanh(a(x)),
            "Sqr" or "Square" => x => Math.Pow(a(x), 2),
            "Pow" when b is not null => x => Math.Pow(a(x), b(x)),
            "Min" when b is not null => x => Math.Min(a(x), b(x)),
            "Max" when b is not null => x => Math.Max(a(x), b(x)),
            _ => null,
        };

    private static Term? Operator(SyntaxKind kind, Term? a, Term? b) =>
        a is null || b is null
            ? null
            : kind switch
            {
                SyntaxKind.AddExpression => x => a(x) + b(x),
                SyntaxKind.SubtractExpression => x => a(x) - b(x),
                SyntaxKind.MultiplyExpression => x => a(x) * b(x),
                SyntaxKind.DivideExpression => x => a(x) / b(x),
                _ => null,
            };

    private static Term Constant(double value) => _ => value;

    /// <summary>Null if its value is not known from its syntax.</summary>
    private Term? Read(ExpressionSyntax expression)
    {
        switch (expression)
        {
            case ParenthesizedExpressionSyntax parentheses:
                return Read(parentheses.Expression);
            case LiteralExpressionSyntax { Token.Value: (int or double or float) and IConvertible number }:
                return Constant(number.ToDouble(null));
            case CastExpressionSyntax { Type: PredefinedTypeSyntax { Keyword.Text: "double" or "float" } } cast:
                return Read(cast.Expression);
            case PrefixUnaryExpressionSyntax { OperatorToken.Text: "-" } negation:
                return Operator(SyntaxKind.SubtractExpression, Constant(0), Read(negation.Operand));
            case BinaryExpressionSyntax binary:
                return Operator(binary.Kind(), Read(binary.Left), Read(binary.Right));
            case InvocationExpressionSyntax call:
                return Call(call);
            case IdentifierNameSyntax name:
                return Name(name);
            case MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } member:
                return Input(member.Name.Identifier.ValueText);
            case MemberAccessExpressionSyntax { Name.Identifier.ValueText: "PI" }:
                return Constant(Math.PI);
            default:
                isHopeless |= IsPartOfVariable(expression);
                return null;
        }
    }

    private Term? Call(InvocationExpressionSyntax call)
    {
        isHopeless |= IsPartOfVariable(call.Expression);
        var arguments = new Term?[call.ArgumentList.Arguments.Count];
        for (int i = 0; i < arguments.Length; i++)
        {
            arguments[i] = Read(call.ArgumentList.Arguments[i].Expression);
        }

        string name = call.Expression.GetLastToken().ValueText;
        return arguments switch
        {
            [{ } a] => Function(name, a, null),
            [{ } a, { } b] => Function(name, a, b),
            _ => null,
        };
    }

    /// <summary>Whether it is an element or a member of a local or a parameter, which are no inputs.</summary>
    private static bool IsPartOfVariable(ExpressionSyntax expression) =>
        expression switch
        {
            ElementAccessExpressionSyntax { Expression: IdentifierNameSyntax table } element => Locals.Declares(table)
                || element.ArgumentList.Arguments is not [{ Expression: LiteralExpressionSyntax }],
            ElementAccessExpressionSyntax element => IsPartOfVariable(element.Expression),
            MemberAccessExpressionSyntax { Expression: IdentifierNameSyntax owner } => Locals.Declares(owner),
            MemberAccessExpressionSyntax member => IsPartOfVariable(member.Expression),
            InvocationExpressionSyntax call => IsPartOfVariable(call.Expression),
            _ => false,
        };

    /// <summary>As <see cref="Difference"/> does, this reads a local as its initializer while that keeps the inputs few.</summary>
    private Term? Name(IdentifierNameSyntax name)
    {
        string text = name.Identifier.ValueText;
        if (inputs.Contains(text))
        {
            return Input(text);
        }

        if (!Locals.Declares(name))
        {
            bool mayBeConstant = model.LookupSymbols(name.SpanStart, name: text) is [{ IsStatic: true }];
            return mayBeConstant ? null : Input(text);
        }

        if (Locals.Definition(name) is { } written && Candidates.IsWorthInlining(written) && ++inlined < Trials.MostDefinitions)
        {
            int known = inputs.Count;
            bool wasHopeless = isHopeless;
            Term? value = Read(written);
            if (isHopeless == wasHopeless && inputs.Count <= Trials.MostInputs)
            {
                // Such a local is one input if it cannot be read, so what it reads need not count.
                inputs.RemoveRange(known, value is null ? inputs.Count - known : 0);
                return value;
            }

            inputs.RemoveRange(known, inputs.Count - known);
            isHopeless = wasHopeless;
        }

        return Input(text);
    }

    private Term Input(string name)
    {
        if (!inputs.Contains(name))
        {
            inputs.Add(name);
        }

        int position = inputs.IndexOf(name);
        return x => x[position];
    }
}
