using System.Text;
using Microsoft.CodeAnalysis.CSharp;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Multivariate;
using TransseriesDsl.Engine.Taylor;
using TransseriesDsl.Generator.Emit.Precise;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Generator.Emit.Taylor;

/// <summary>Writes a series in several variables as a class with a field for each series, and a method for each recurrence.</summary>
internal sealed class MultiSeriesEmitter(MultiPlan plan)
{
    private const string Table = TaylorEmitter.Services + ".MultiCoefficients<TNumber>";

    private static readonly string[] Letters = ["i", "j", "k", "l"];

    private readonly CodeWriter code = new();
    private readonly string[] indices = [.. Letters.Take(plan.Variables.Count)];
    private readonly string[] fields = FieldNames.Of(plan.Steps.Select(step => step.Name), [.. Letters, "one", "part"]);
    private readonly RulePart[] parts = [.. plan.Steps.OfType<RuleStep>().SelectMany(step => step.Cases).SelectMany(rule => rule.Parts)];

    /// <summary>The fractions that are converted to the ring once.</summary>
    private List<Rational> Scales => field ??= [.. parts.Select(part => part.Scale.Abs()).Where(scale => !scale.IsOne).Distinct()];

    public string Emit(string className)
    {
        string monomial = string.Join("*", plan.Variables.Zip(indices, (variable, index) => $"{SeriesText.Factor(variable)}^{index}"));
        string modulus = plan.Type == NumberType.ModInt ? Literals.Integer(plan.Modulus) : "",
            conversion = plan.IsRational ? TaylorEmitter.Conversion(plan.Type) : "ToReals";
        BallProgramWriter? routines = plan.Routines is null ? null : new(plan.Routines, []);
        string constants = string.Join(", ", plan.Constants.Select(c => $"Number<TNumber, TRing>(ring, Constants.{routines!.Name(c.Routine)})"));

        code.Documentation("summary", $"Recurrences for the coefficients of {monomial}.");
        code.Open($"private sealed class {className} : {TaylorEmitter.Services}.MultiProgram");
        code.Line(
            $"private {className}() : base({string.Join(", ", plan.Variables.Select(name => SymbolDisplay.FormatLiteral(name, quote: true)))}) {{ }}"
        );
        code.Line();
        code.Line(
            $"public static global::TransseriesDsl.MultiSeries<{Literals.Coefficient(plan.Type)}> Create() => new "
                + $"{className}().{conversion}({modulus});"
        );
        code.Line();
        code.Line("#pragma warning disable CS0693 // An enclosing type may have type parameters of these names.");
        code.Line($"public override {Table} Start<TNumber, TRing>(TRing ring) =>");
        code.Line($"    new Steps<TNumber, TRing>(ring{(routines is null ? "" : $", new[] {{ {constants} }}")}).Result;");
        code.Line();
        WriteSteps();
        code.Line("#pragma warning restore CS0693");
        for (int i = 0; i < fields.Length; i++)
        {
            if (plan.Steps[i] is MultiCompositionStep composition)
            {
                code.Line();
                code.Lines(PowerSeriesEmitter.Emit(composition.Outer with { Type = NumberType.Double }, new MethodNames(Outer(i), default)).Members);
            }
        }

        if (routines is not null)
        {
            code.Line();
            code.Lines(routines.Class("Constants"));
        }

        code.Close();
        return code.ToString();
    }

    private static string Constant(int number) => "c" + Literals.Integer(number);

    private static string Minus(string index, int amount) =>
        amount == 0 ? index : $"{index} {(amount > 0 ? '-' : '+')} {Literals.Integer(Math.Abs(amount))}";

    private static string Bracketed(string index) => index.Length > 1 ? $"({index})" : index;

    private string Outer(int step) => "OuterOf" + FieldNames.Capital(fields[step]);

    private string Scale(Rational scale) => "k" + Literals.Integer(Scales.IndexOf(scale));

    private string Coefficient(int? step, Powers lag) =>
        $"{(step is { } number ? fields[number] : "one")}[{string.Join(", ", indices.Select((index, k) => Minus(index, lag[k])))}]";

    private void WriteSteps()
    {
        code.Comment("A ring is a struct, so this class is compiled to machine code for each one that it runs in.");
        code.Open($"private sealed class Steps<TNumber, TRing> where TNumber : struct where TRing : struct, {TaylorEmitter.Services}.IRing<TNumber>");
        Literals.Declare(
            code,
            "private readonly TNumber",
            [.. Scales.Select(scale => (Scale(scale), scale.ToString())), .. plan.Constants.Select((constant, i) => (Constant(i), constant.Text))]
        );
        Literals.Declare(
            code,
            "private readonly " + Table,
            [("one", "1"), .. plan.Steps.Select((step, i) => (fields[i], step.Formula ?? Describe(step)))]
        );

        // Not readonly, which would copy the ring at every call.
        code.Line("private TRing ring;");
        code.Line();
        code.Open($"public Steps(TRing ring{(plan.Constants.Count > 0 ? ", TNumber[] constants" : "")})");
        code.Line("this.ring = ring;");
        Scales.ForEach(scale => code.Line($"{Scale(scale)} = ring.From({Literals.Fraction(scale)});"));
        for (int i = 0; i < plan.Constants.Count; i++)
        {
            code.Line($"{Constant(i)} = constants[{Literals.Integer(i)}];");
        }

        code.Line("one = new((_, _, _, _) => ring.From(1));");
        for (int i = 0; i < fields.Length; i++)
        {
            code.Line($"{fields[i]} = {Construction(i)};");
        }

        code.Close();
        code.Line();
        code.Line($"public {Table} Result => {fields[plan.Result]};");
        for (int i = 0; i < fields.Length; i++)
        {
            WriteRule(i);
        }

        code.Close();
    }

    private string Describe(MultiStep step) =>
        step switch
        {
            PartialStep derivative => $"the derivative of {fields[derivative.Operand]} in {plan.Variables[derivative.Variable]}",
            MultiProductStep { Lowest: null } product => $"{fields[product.Left]}*{fields[product.Right]}",
            MultiProductStep product => $"({fields[product.Left]} without its lowest term)*{fields[product.Right]}",
            MultiCompositionStep composition => "a Taylor series at " + fields[composition.Inner],
            _ => "",
        };

    private string Construction(int number)
    {
        MultiStep step = plan.Steps[number];
        string arguments = string.Join(", ", indices.Concat(Letters.Skip(indices.Length).Select(_ => "_"))),
            degrees = string.Join(", ", step.Degrees.Select(degree => degree is { } bound ? Literals.Integer(bound) : "null"));
        return step switch
        {
            MultiProductStep { Lowest: { } lowest } product =>
                $"{fields[product.Left]}.RestTimes(ring, {fields[product.Right]}{string.Concat(lowest.Support.Select(k => $", {Letters[k]}: 1"))})",
            MultiProductStep product => $"{fields[product.Left]}.Times(ring, {fields[product.Right]})",
            MultiCompositionStep composition => $"{fields[composition.Inner]}.Into(ring, new {Outer(number)}().Start<TNumber, TRing>(ring))",
            _ => $"new(({arguments}) => Next{FieldNames.Capital(fields[number])}({string.Join(", ", indices)}), new int?[] {{ {degrees} }})",
        };
    }

    private void WriteRule(int number)
    {
        string header = $"private TNumber Next{FieldNames.Capital(fields[number])}({string.Join(", ", indices.Select(index => "int " + index))})";
        if (plan.Steps[number] is PartialStep derivative)
        {
            code.Line();
            code.Line(
                $"{header} => ring.Times({Coefficient(derivative.Operand, Powers.Unit(derivative.Variable, -1))}, "
                    + $"{indices[derivative.Variable]} + 1);"
            );
        }
        else if (plan.Steps[number] is RuleStep step)
        {
            code.Line();
            code.Open(header);
            foreach (RuleCase rule in step.Cases.Take(step.Cases.Count - 1))
            {
                IEnumerable<int> tested = Powers.Max(rule.Order, rule.Fixed).Support;
                code.Open(
                    $"if ({string.Join(" && ", tested.Select(k => $"{indices[k]} {(rule.Fixed[k] > 0 ? "==" : ">=")} {Literals.Integer(rule.Order[k])}"))})"
                );
                WriteCase(number, rule);
                code.Close();
                code.Line();
            }

            WriteCase(number, step.Cases[^1]);
            code.Close();
        }
    }

    private void WriteCase(int number, RuleCase rule)
    {
        // A derivative takes the coefficient at i to i (i - 1) ... times itself.
        string[] divisors = [.. rule.Order.Support.SelectMany(k => Enumerable.Range(0, rule.Order[k]).Select(step => Minus(indices[k], step)))];
        string Finish(string sum) => divisors.Aggregate(sum, (quotient, divisor) => $"ring.Over({quotient}, {divisor})");
        string Value(RulePart part) => Coefficient(part.Step, rule.Order + part.Shift);
        string Join(string sum, RulePart part)
        {
            string value = part.Scale.Abs().IsOne ? Value(part) : $"ring.Multiply({Scale(part.Scale.Abs())}, {Value(part)})";
            value = part.Constant is { } constant ? $"ring.Multiply({Constant(constant)}, {value})" : value;
            return sum == "default" && part.Scale.Sign > 0 ? value : $"ring.{(part.Scale.Sign > 0 ? "Add" : "Subtract")}({sum}, {value})";
        }

        // A positive part comes first, if there is one, and saves a negation.
        RulePart[] sorted = [.. rule.Parts.OrderByDescending(part => part.Scale.Sign)];
        var right = new StringBuilder();
        Array.ForEach(sorted, part => SeriesText.Append(right, part.Scale, (part.Constant is { } c ? Constant(c) + "*" : "") + Value(part), ""));
        code.Comment($"{string.Join("*", divisors.Select(Bracketed).Append(Coefficient(number, default)))} = {(right.Length == 0 ? "0" : right)}");
        if (sorted.Length <= 2)
        {
            code.Line($"return {Finish(sorted.Aggregate("default", Join))};");
            return;
        }

        // A case of its own has its own variable, and C# lets no inner block reuse the name of an outer one.
        string total = rule == ((RuleStep)plan.Steps[number]).Cases[^1] ? "total" : "part";
        code.Line($"TNumber {total} = {Join("default", sorted[0])};");
        Array.ForEach([.. sorted.Skip(1)], part => code.Line($"{total} = {Join(total, part)};"));
        code.Line($"return {Finish(total)};");
    }
}
