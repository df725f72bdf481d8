using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The equation Coefficients[0] y + Coefficients[1] Dy + ... = Right, where D is the shift or the derivative.</summary>
internal sealed record LinearForm(Formula[] Coefficients, Formula Right)
{
    public int Order => Coefficients.Length - 1;

    public IEnumerable<Formula> Parts => Coefficients.Append(Right);

    /// <summary>Reads the side that must vanish; null unless it is written as a linear combination of the unknown's values.</summary>
    public static LinearForm? Read(Formula residual, Func<Unknown, int> position, int order)
    {
        if (!IsLinear(residual))
        {
            return null;
        }

        Formula Part(Formula node, int? wanted) =>
            node switch
            {
                _ when !FormulaEquation.HasUnknown(node) => wanted is null ? node : 0,
                Unknown unknown => position(unknown) == wanted ? 1 : 0,
                _ => node
                    .Operands.Select(operand => node is Product && !FormulaEquation.HasUnknown(operand) ? operand : Part(operand, wanted))
                    .ToArray() switch
                {
                    var parts when parts.All(IsZero) || (node is Product && parts.Any(IsZero)) => 0,
                    [var operand] when node is Negation => Negated(operand),
                    var parts => Without(node, parts, node is Sum ? 0 : 1),
                },
            };

        return new([.. Enumerable.Range(0, order + 1).Select(i => Part(residual, i))], Negated(Part(residual, null)));
    }

    public LinearForm Select(Func<Formula, Formula> image) => new([.. Coefficients.Select(image)], image(Right));

    /// <summary>The left side, given y, Dy and so on.</summary>
    public Formula Left(Func<int, Formula> unknown) => new Sum([.. Coefficients.Select((p, i) => p * unknown(i))]);

    /// <summary>A part over the last coefficient. Defined constants are named by such formulas, so nothing idle is written.</summary>
    public Formula OverLast(Formula part, bool isNegated = false)
    {
        part = isNegated ? Negated(part) : part;
        return Coefficients[^1] is Number { Value.IsOne: true } ? part : part / Coefficients[^1];
    }

    private static Formula Negated(Formula formula) => formula is Negation negation ? negation.Operand : -formula;

    /// <summary>A sum or a product of the parts that are not its neutral number.</summary>
    private static Formula Without(Formula node, Formula[] parts, int neutral) =>
        Array.FindAll(parts, part => part is not Number number || number.Value != neutral) switch
        {
            [] => neutral,
            [var only] => only,
            var rest => node is Sum ? new Sum(rest) { Span = node.Span } : new Product(rest) { Span = node.Span },
        };

    private static bool IsZero(Formula formula) => formula is Number { Value.IsZero: true };

    private static bool IsLinear(Formula node) =>
        node is Unknown
        || !FormulaEquation.HasUnknown(node)
        || (
            node is Sum or Negation or Product
            && node.Operands.All(IsLinear)
            && (node is not Product || node.Operands.Count(FormulaEquation.HasUnknown) == 1)
        );
}
