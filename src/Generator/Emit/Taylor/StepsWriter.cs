using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Generator.Emit.Taylor;

/// <summary>Writes the class that has a field for each series of a plan, and a method for each recurrence.</summary>
internal sealed class StepsWriter(TaylorPlan plan, CodeWriter code)
{
    /// <summary>The constants that are converted to the ring once: all scales but small integers.</summary>
    private readonly List<Rational> scales =
    [
        .. plan.Steps.OfType<LinearStep>().SelectMany(step => step.Parts).Select(part => part.Scale.Abs()).Where(scale => !IsSmall(scale)).Distinct(),
    ];

    public static string Index(int lag) => lag == 0 ? "n" : $"n {(lag > 0 ? '-' : '+')} {Literals.Integer(Math.Abs(lag))}";

    public void Write()
    {
        code.Comment("A ring is a struct, so this class is compiled to machine code for each one that it runs in.");
        code.Open($"private sealed class Steps<TNumber, TRing> where TNumber : struct where TRing : struct, {TaylorEmitter.Services}.IRing<TNumber>");
        WriteFields();
        code.Line();
        WriteConstructor();
        code.Line();
        code.Line(
            plan.Results.Count == 1
                ? $"public {TaylorEmitter.Stream} Result => {Field(plan.Results[0])};"
                : $"public {TaylorEmitter.Stream}[] Results => new[] {{ {string.Join(", ", plan.Results.Select(Field))} }};"
        );
        for (int i = 0; i < plan.Steps.Count; i++)
        {
            if (plan.Steps[i] is LinearStep step)
            {
                code.Line();
                WriteRule(step, Literals.Integer(i));
            }
        }

        code.Close();
    }

    private static bool IsSmall(Rational scale) => scale.IsInteger && scale.BitLength < 31;

    private static string Field(int step) => "s" + Literals.Integer(step);

    private static string Product(ProductStep step)
    {
        string stride = Literals.Integer(step.Stride);
        string Section(int factor, int offset) => step.Stride == 1 ? Field(factor) : $"{Field(factor)}.Section({Literals.Integer(offset)}, {stride})";
        string product =
            step.Left == step.Right
                ? $"{Section(step.Left, step.LeftOffset)}.Square(ring)"
                : $"ring.Product({Section(step.Left, step.LeftOffset)}, {Section(step.Right, step.RightOffset)})";
        return step.Stride == 1 ? product : $"{product}.Spread({Literals.Integer(step.LeftOffset + step.RightOffset)}, {stride})";
    }

    private void WriteFields()
    {
        if (scales.Count > 0)
        {
            Literals.Table(code, "Scales", scales);
        }

        for (int i = 0; i < plan.Steps.Count; i++)
        {
            if (plan.Steps[i] is LinearStep { Head.Count: > 0 } linear)
            {
                Literals.Table(code, "Head" + Literals.Integer(i), linear.Head);
            }
            else if (plan.Steps[i] is CompositionStep { Inner: null } composition)
            {
                Literals.Table(code, "Inner" + Literals.Integer(i), composition.Polynomial);
            }
        }

        // Not readonly, which would copy the ring at every call.
        code.Line("private TRing ring;");
        for (int i = 0; i < scales.Count; i++)
        {
            code.Line($"private readonly TNumber k{Literals.Integer(i)};");
        }

        for (int i = 0; i < plan.Steps.Count; i++)
        {
            code.Line();
            code.Comment(plan.Steps[i].Description);
            code.Line($"private readonly {TaylorEmitter.Stream} {Field(i)};");
        }
    }

    private void WriteConstructor()
    {
        code.Open("public Steps(TRing ring)");
        code.Line("this.ring = ring;");
        foreach (string i in scales.Select((_, i) => Literals.Integer(i)))
        {
            code.Line($"k{i} = ring.From(Scales[{i}]);");
        }

        for (int i = 0; i < plan.Steps.Count; i++)
        {
            string value = plan.Steps[i] switch
            {
                ProductStep product => Product(product),
                CompositionStep c =>
                    $"{Field(c.Outer)}.Compose(ring, {Literals.Integer(c.Valuation)}, {(c.Inner is { } inner ? Field(inner) : "Inner" + Literals.Integer(i))})",
                _ => $"new(Next{Literals.Integer(i)})",
            };
            code.Line($"{Field(i)} = {value};");
        }

        code.Close();
    }

    private void WriteRule(LinearStep step, string number)
    {
        // A positive part comes first, if there is one, and saves a negation.
        LinearPart[] parts = [.. step.Parts.OrderByDescending(part => part.Scale.Sign)];
        string Join(string sum, LinearPart part) =>
            sum == "default" && part.Scale.Sign > 0 ? Part(part) : $"ring.{(part.Scale.Sign > 0 ? "Add" : "Subtract")}({sum}, {Part(part)})";

        // Modulo a prime, the inverse of a linear factor comes from a table.
        string Finish(string sum) =>
            step.Divisor.SplitLinear().Aggregate(sum, (quotient, factor) => $"ring.Over({quotient}, {Literals.Weight(factor)})");
        string header = $"private TNumber Next{number}(int n)",
            inHead = $"n < {Literals.Integer(step.Head.Count)}",
            head = $"ring.From(Head{number}[n])";
        if (parts.Length <= 2)
        {
            code.Line($"{header} => {(step.Head.Count > 0 ? $"{inHead} ? {head} : " : "")}{Finish(parts.Aggregate("default", Join))};");
            return;
        }

        code.Open(header);
        if (step.Head.Count > 0)
        {
            code.Line($"if ({inHead}) return {head};");
        }

        code.Line($"TNumber sum = {Join("default", parts[0])};");
        foreach (LinearPart part in parts.Skip(1))
        {
            code.Line($"sum = {Join("sum", part)};");
        }

        code.Line($"return {Finish("sum")};");
        code.Close();
    }

    /// <summary>A part without its sign.</summary>
    private string Part(LinearPart part)
    {
        Rational scale = part.Scale.Abs();
        IntegerPolynomial weight = IsSmall(scale) ? part.Weight * scale.Numerator : part.Weight;
        string value = $"{Field(part.Step)}[{Index(part.Lag)}]";
        value = weight.IsOne ? value : $"ring.Times({value}, {Literals.Weight(weight)})";
        return IsSmall(scale) ? value : $"ring.Multiply(k{Literals.Integer(scales.IndexOf(scale))}, {value})";
    }
}
