using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Precise;

/// <summary>Formulas and declarations that are made from a declaration.</summary>
internal static class DerivedDefinitions
{
    /// <summary>Another formula, with the same variable, parameters and facts.</summary>
    public static Definition ForFormula(this Definition definition, Formula formula, Point at) =>
        new(definition.Source with { Kind = DeclarationKind.Expansion, Near = null, Initial = null }, definition.Variable, at)
        {
            Formula = formula,
            Parameters = definition.Parameters,
            Facts = definition.Facts,
        };

    /// <summary>The declared function as a formula.</summary>
    public static Formula AsFormula(this Definition definition) => definition.Formula ?? new Reference(definition, new Variable());

    /// <summary>A formula that is 1 where the parameters satisfy the facts, and undefined elsewhere.</summary>
    public static Formula OneWhereFactsHold(this Definition definition)
    {
        Formula undefined = new Reciprocal(new Number(0));
        return definition.Facts.Aggregate((Formula)new Number(1), (rest, fact) => fact.Kind switch
            {
                FactKind.Positive => new Call(Function.IfPositive, fact.Value, rest, undefined),
                FactKind.NotNegative => new Call(Function.IfPositive, new Negation(fact.Value), undefined, rest),
                _ => new Call(Function.IfPositive, new Call(Function.Abs, fact.Value), rest, undefined),
            });
    }
}
