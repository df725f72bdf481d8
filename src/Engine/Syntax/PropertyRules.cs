using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>Which properties and parameters make sense for which declaration.</summary>
internal static class PropertyRules
{
    public static void Check(Declaration declaration)
    {
        bool isEquation = declaration.Kind == DeclarationKind.Equation;
        bool isEvaluator = declaration.Signature is Signature.Scalar or Signature.Span;
        bool isModular = declaration.NumberType == NumberType.ModInt;
        Refuse(declaration.Near is not null && !isEquation, Part.Near, "Near picks a solution, so it needs an equation");
        Refuse(declaration.Initial is not null && !isEquation, Part.Initial, "Initial picks a solution, so it needs an equation");
        Refuse(
            declaration.Terms is not null && !isEvaluator,
            Part.Terms,
            "Terms applies only to a double or float evaluator; a series gives any number of terms"
        );
        Refuse(declaration.Complex && !declaration.IsSymbolic, Part.Complex, "Complex applies only to a transseries, a limit or a claim");
        bool isSeveral = declaration.Signature == Signature.MultiSeries;
        Refuse(declaration.Variables is null && isSeveral, Part.Variables, "a MultiSeries needs its Variables, such as Variables = \"x, y\"");
        Refuse(
            declaration.Variables is not null && !isSeveral && declaration.Kind != DeclarationKind.Claim,
            Part.Variables,
            "Variables applies only to a MultiSeries<T> or a claim"
        );
        Refuse(declaration.Steady && !declaration.IsSymbolic, Part.Steady, "Steady applies only to a transseries");
        Refuse(declaration.Terms < 1, Part.Terms, "Terms must be at least 1");
        Refuse(
            declaration.Domain is not null && !isEvaluator && declaration.Signature != Signature.Precise,
            Part.Domain,
            "Domain applies only to an evaluator"
        );
        Refuse(declaration.Ulps is not null && !isEvaluator, Part.Ulps, "Ulps applies only to a double or float evaluator");
        Refuse(
            declaration is { Ulps: not null, Terms: not null },
            Part.Ulps,
            "a fixed number of Terms has no bound on its error; leave out Terms or Ulps"
        );
        Refuse(declaration.Ulps is not (null or >= 0.5), Part.Ulps, "Ulps must be at least 0.5, the error of correct rounding");
        Refuse(declaration.Modulus is not null && !isModular, Part.Modulus, "Modulus applies only to a series over ModInt");
        Refuse(declaration.Modulus is null && isModular, Part.Modulus, "a series over ModInt needs a prime as its Modulus");
        Refuse(declaration.Modulus < 2, Part.Modulus, "Modulus must be a prime");
    }

    /// <summary>A method that returns a number must be handed a value for each parameter in use.</summary>
    public static void CheckParameters(Definition definition)
    {
        if (definition.Source.Signature is not (Signature.Scalar or Signature.Span or Signature.Precise))
        {
            return;
        }

        var seen = new HashSet<Definition> { definition };
        var pending = new Queue<Definition>(seen);
        while (pending.Count > 0)
        {
            foreach (Formula node in pending.Dequeue().Formulas().SelectMany(formula => formula.Nodes()))
            {
                if (node is Parameter parameter && !definition.Source.Parameters.Contains(parameter.Name))
                {
                    // The mistake is the subject's, even where a sibling's text names the parameter.
                    SourceSpan span = node.Span.Owner is null ? node.Span : SourceSpan.Whole(Part.Text);
                    throw new RefusalException(ProblemId.UnknownName, $"'{parameter.Name}' has no value: add it to the method's parameters", span);
                }

                if (node is Call call && call.Function.Has(Traits.Symbolic))
                {
                    string fault = call.Function.IsConstant ? "has no real values to return" : "is complex, and has only an expansion or a limit";
                    throw new RefusalException(ProblemId.Undefined, $"a function that holds {call.Function} {fault}", node.Span);
                }

                if (node is Reference reference && seen.Add(reference.Target))
                {
                    pending.Enqueue(reference.Target);
                }
            }
        }
    }

    private static void Refuse(bool condition, Part part, string message)
    {
        if (condition)
        {
            throw new RefusalException(ProblemId.BadProperty, message, SourceSpan.Whole(part));
        }
    }
}
