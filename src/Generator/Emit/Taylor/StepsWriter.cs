using System.Globalization;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Generator.Emit.Taylor;

/// <summary>
/// Writes the class that has a field for each series of a plan, and a method for each recurrence. Its constructor takes the
/// ring, then an array of the plan's constants if it has any, then one of its sequences if it has any.
/// </summary>
internal sealed class StepsWriter(TaylorPlan plan, CodeWriter code)
{
    /// <summary>A rule that would make a longer line is written as statements.</summary>
    private const int LongestLine = 120;

    /// <summary>A longer constant stands in a recurrence's comment by the name of its field.</summary>
    private const int LongestConstant = 20;

    /// <summary>The fractions that are converted to the ring once: all scales but small integers.</summary>
    private readonly List<Rational> scales =
    [
        .. plan.Steps.OfType<LinearStep>().SelectMany(step => step.Parts).Select(part => part.Scale.Abs()).Where(scale => !IsSmall(scale)).Distinct(),
    ];

    private readonly string[] fields = FieldNames.Of(plan.Steps.Select(step => step.Name), "n");

    /// <summary>For a plan that runs in one ring only: the name of the class, and the types of its numbers and its ring.</summary>
    public (string Class, string Number, string Ring)? Concrete { get; init; }

    private string Number => Concrete?.Number ?? "TNumber";

    private string Ring => Concrete?.Ring ?? "TRing";

    private string Stream => $"{TaylorEmitter.Services}.Coefficients<{Number}>";

    public static string Index(int lag) => lag == 0 ? "n" : $"n {(lag > 0 ? '-' : '+')} {Literals.Integer(Math.Abs(lag))}";

    public void Write()
    {
        if (Concrete is null)
        {
            code.Comment("A ring is a struct, so this class is compiled to machine code for each one that it runs in.");
        }

        string generic = $"Steps<TNumber, TRing> where TNumber : struct where TRing : struct, {TaylorEmitter.Services}.IRing<TNumber>";
        code.Open($"private sealed class {Concrete?.Class ?? generic}");
        WriteFields();
        WriteConstructor();
        code.Line();
        code.Line(
            plan.Results.Count == 1
                ? $"public {Stream} Result => {fields[plan.Results[0]]};"
                : $"public {Stream}[] Results => new[] {{ {string.Join(", ", plan.Results.Select(i => fields[i]))} }};"
        );
        for (int i = 0; i < plan.Steps.Count; i++)
        {
            if (plan.Steps[i] is LinearStep step)
            {
                code.Line();
                WriteRule(step, fields[i]);
            }
        }

        code.Close();
    }

    private static bool IsSmall(Rational scale) => scale.IsInteger && scale.BitLength < 31;

    private static string Constant(int number) => "c" + Literals.Integer(number);

    private string Scale(Rational scale) => "k" + Literals.Integer(scales.IndexOf(scale));

    private void WriteFields()
    {
        Literals.Tables(
            code,
            plan.Steps.SelectMany<SeriesStep, (string, IReadOnlyList<Rational>)>((step, i) => step switch
                {
                    LinearStep { Head.Count: > 1, HeadConstants.Count: 0 } linear => [("HeadOf" + FieldNames.Capital(fields[i]), linear.Head)],
                    CompositionStep { Inner: null } composition => [("InnerOf" + FieldNames.Capital(fields[i]), composition.Polynomial)],
                    _ => [],
                })
        );
        Literals.Declare(
            code,
            "private readonly " + Number,
            [
                .. scales.Select(scale => (Scale(scale), scale.BitLength < 200 ? scale.ToString() : "")),
                .. plan.Constants.Select((text, i) => (Constant(i), text)),
            ]
        );
        Literals.Declare(code, "private readonly " + Stream, [.. plan.Steps.Select((step, i) => (fields[i], Describe(step)))]);

        // Not readonly, which would copy the ring at every call.
        code.Line($"private {Ring} ring;");
        code.Line();
    }

    /// <summary>The series as a formula, with the names of the fields put in.</summary>
    private string Describe(SeriesStep step) =>
        string.Concat(
            step.Description.Split(SeriesStep.Mark).Select((part, i) => i % 2 == 0 ? part : fields[int.Parse(part, CultureInfo.InvariantCulture)])
        );

    private void WriteConstructor()
    {
        string constants = plan.Constants.Count > 0 ? $", {Number}[] constants" : "",
            sequences = plan.Steps.Any(step => step is SequenceStep) ? $", {Stream}[] sequences" : "";
        code.Open($"public {Concrete?.Class ?? "Steps"}({Ring} ring{constants}{sequences})");
        code.Line("this.ring = ring;");
        scales.ForEach(scale => code.Line($"{Scale(scale)} = ring.From({Literals.Fraction(scale)});"));
        for (int i = 0; i < plan.Constants.Count; i++)
        {
            code.Line($"{Constant(i)} = constants[{Literals.Integer(i)}];");
        }

        for (int i = 0; i < plan.Steps.Count; i++)
        {
            string value = plan.Steps[i] switch
            {
                ProductStep product => Product(product),
                CompositionStep c => $"{fields[c.Outer]}.Compose(ring, {Literals.Integer(c.Valuation)}, {Inner(c, fields[i])})",
                SectionStep section => $"{fields[section.Operand]}.Section(0, {Literals.Integer(section.Stride)})",
                SequenceStep sequence => $"sequences[{Literals.Integer(sequence.Sequence)}]",
                KernelStep kernel => $"{kernel.Method}({string.Join(", ", Arguments(kernel))})",
                _ => $"new(Next{FieldNames.Capital(fields[i])})",
            };
            if (plan.Steps[i] is CompositionStep { Equation: { } equation })
            {
                code.Comment(Mathematics.Argument(equation));
            }

            code.Line($"{fields[i]} = {value};");
        }

        code.Close();
    }

    private string Inner(CompositionStep step, string field)
    {
        static string Table(EquatableArray<Rational> values) =>
            $"new {Literals.RationalType}[] {{ {string.Join(", ", values.Select(Literals.Fraction))} }}";
        string inner = step.Inner is { } series ? fields[series] : "InnerOf" + FieldNames.Capital(field);
        return step.Equation is { } equation
            ? $"{inner}, shift: {Literals.Integer(equation.Shift)}, {string.Join(", ", equation.Polynomials.Select(Table))}"
            : inner;
    }

    private string[] Arguments(KernelStep kernel) =>
        ["ring", .. kernel.Operands.Select(i => fields[i]), .. kernel.Integers.Select(i => $"{i.Parameter}: {Literals.Integer(i.Value)}")];

    /// <summary>A constant as a factor in a comment.</summary>
    private string Factor(int constant) =>
        plan.Constants[constant] switch
        {
            { Length: > LongestConstant } => Constant(constant),
            var text when text.IndexOfAny([' ', '/', '-']) >= 0 => $"({text})",
            var text => text,
        };

    private string Product(ProductStep step)
    {
        string stride = Literals.Integer(step.Stride);
        string Section(int factor, int offset) =>
            step.Stride == 1 ? fields[factor] : $"{fields[factor]}.Section({Literals.Integer(offset)}, {stride})";
        string product =
            step.Left == step.Right
                ? $"{Section(step.Left, step.LeftOffset)}.Square(ring)"
                : $"ring.Product({Section(step.Left, step.LeftOffset)}, {Section(step.Right, step.RightOffset)})";
        return step.Stride == 1 ? product : $"{product}.Spread({Literals.Integer(step.LeftOffset + step.RightOffset)}, {stride})";
    }

    private void WriteRule(LinearStep step, string field)
    {
        // A positive part comes first, if there is one, and saves a negation.
        LinearPart[] parts = [.. step.Parts.OrderByDescending(part => part.Scale.Sign)];
        string Join(string sum, LinearPart part) =>
            sum == "default" && part.Scale.Sign > 0 ? Part(part) : $"ring.{(part.Scale.Sign > 0 ? "Add" : "Subtract")}({sum}, {Part(part)})";

        // Modulo a prime, the inverse of a linear factor comes from a table.
        string Finish(string sum) =>
            step.Divisor.SplitLinear().Aggregate(sum, (quotient, factor) => $"ring.Over({quotient}, {Literals.Weight(factor)})");
        string Value(LinearPart part) => (part.Constant is { } c ? Factor(c) + "*" : "") + Coefficient(part);

        code.Comment(Mathematics.Recurrence(step.Divisor, field, parts.Select(part => (part.Scale, part.Weight, Value(part))), step.Head.Count));
        string header = $"private {Number} Next{FieldNames.Capital(field)}(int n)";
        (string Test, string Value)[] head = Head(step, field);
        string? expression = parts.Length <= 2 && head.Length <= 1
            ? string.Concat(head.Select(c => $"{c.Test} ? {c.Value} : ")) + Finish(parts.Aggregate("default", Join))
            : null;
        if (expression?.Length <= LongestLine)
        {
            code.Lines($"{header} =>{(header.Length + expression.Length <= LongestLine ? " " : "\n    ")}{expression};");
            return;
        }

        code.Open(header);
        Array.ForEach(head, c => code.Line($"if ({c.Test}) return {c.Value};"));
        code.Line($"{Number} total = {parts.Take(1).Aggregate("default", Join)};");
        foreach (LinearPart part in parts.Skip(1))
        {
            code.Line($"total = {Join("total", part)};");
        }

        code.Line($"return {Finish("total")};");
        code.Close();
    }

    /// <summary>The cases of the first coefficients: a table of fractions, or a case for each.</summary>
    private static (string Test, string Value)[] Head(LinearStep step, string field)
    {
        string Entry(Rational value, int n)
        {
            string fraction = value.IsZero ? "default" : $"ring.From({Literals.Fraction(value)})";
            if (step.HeadConstants.ElementAtOrDefault(n) is not { } constant)
            {
                return fraction;
            }

            return value.IsOne ? Constant(constant) : $"ring.Multiply({fraction}, {Constant(constant)})";
        }

        return step is { Head.Count: > 1, HeadConstants.Count: 0 }
            ? [($"n < {Literals.Integer(step.Head.Count)}", $"ring.From(HeadOf{FieldNames.Capital(field)}[n])")]
            : [.. step.Head.Select((value, n) => ($"n == {Literals.Integer(n)}", Entry(value, n)))];
    }

    private string Coefficient(LinearPart part) => $"{fields[part.Step]}[{Index(part.Lag)}]";

    /// <summary>A part without its sign.</summary>
    private string Part(LinearPart part)
    {
        Rational scale = part.Scale.Abs();
        IntegerPolynomial weight = IsSmall(scale) ? part.Weight * scale.Numerator : part.Weight;
        string value = weight.IsOne ? Coefficient(part) : $"ring.Times({Coefficient(part)}, {Literals.Weight(weight)})";
        value = IsSmall(scale) ? value : $"ring.Multiply({Scale(scale)}, {value})";
        return part.Constant is { } constant ? $"ring.Multiply({Constant(constant)}, {value})" : value;
    }
}
