using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

/// <summary>Assumptions as formulas, for code that gets the values of the parameters at run time.</summary>
internal static class Facts
{
    /// <summary>A formula that is 1 where the parameters satisfy the facts, and not real elsewhere.</summary>
    public static Formula OneWhereFactsHold(this Definition definition)
    {
        Formula undefined = Builtins.Sqrt.Of(-1);
        return definition.Facts.Aggregate((Formula)1, (rest, fact) => fact.Kind switch
            {
                FactKind.Positive => Builtins.IfPositive.Of(fact.Value, rest, undefined),
                FactKind.NotNegative => Builtins.IfPositive.Of(-fact.Value, undefined, rest),
                _ => Builtins.IfPositive.Of(Builtins.Abs.Of(fact.Value), rest, undefined),
            });
    }
}
