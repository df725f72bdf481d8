using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using static TransseriesDsl.Engine.Functions.Builtins;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>
/// Rewrites a formula by identities whose right sides do not cancel. Wherever the result is a finite real number, it is the value
/// of the formula, or its limit if the formula is 0/0; elsewhere it says nothing, and the formula itself must be tried.
/// </summary>
/// <param name="graph">Where the formulas live.</param>
/// <param name="work">The budget.</param>
/// <param name="isThorough">Whether to use also the identities that cost time and gain nothing until 30 bits cancel.</param>
internal sealed class Rewriter(FormulaGraph graph, Work work, bool isThorough)
{
    /// <summary>Pairs are sought among at most so many terms.</summary>
    private const int MostTerms = 12;

    private readonly Dictionary<Formula, Formula> done = [];

    public Formula Rewrite(Formula formula)
    {
        if (!done.TryGetValue(formula, out Formula? result))
        {
            work.Spend(10);
            done[formula] = result = formula is Operator or Binding or Reference ? formula : Improve(formula);
        }

        return result;
    }

    private static Formula? ArgumentOf(Formula? formula, Function function) => formula?.Is(function) == true ? formula.Operands[0] : null;

    /// <summary>A value, where a condition is positive; not real elsewhere.</summary>
    private static Call Where(Formula positive, Formula value) => IfPositive.Of(positive, value, Sqrt.Of(-1));

    private Formula Improve(Formula formula)
    {
        if (isThorough && ArgumentOf(formula, Acos) is { } cosine && SphericalHalfChord(cosine) is { } square)
        {
            return graph.Normalize(2 * Asin.Of(Sqrt.Of(Rewrite(graph.Normalize(square)))));
        }

        if (formula is Call call && (call.Is(Beta) || call.Is(Binomial) || call.Is(Factorial)))
        {
            return Rewrite(graph.Normalize(call.Defined()!));
        }

        Formula node = graph.Normalize(formula.WithOperands([.. formula.Operands.Select(Rewrite)]));
        return node switch
        {
            Sum => JoinPairs(node),
            Power power when isThorough && !power.Exponent.TryGetRational(out _) && Logarithm(power.Base) is var near && near.Is(Log1p) =>
                graph.Normalize(Exp.Of(power.Exponent * near)),
            Call log when isThorough && log.Is(Log) => graph.Normalize(Logarithm(log[0])),
            Call turned when isThorough && WithoutPhase(turned) is { } parted => graph.Normalize(parted),
            Product => isThorough ? CancelZeros(JoinGammas(node)) : JoinExponentials(JoinGammas(node)),
            _ => node,
        };
    }

    /// <summary>
    /// A circular function of a sum with a multiple of π, by the addition formulas. Beside a huge term, that would lose its digits.
    /// </summary>
    private Formula? WithoutPhase(Call call)
    {
        ILookup<bool, Formula> terms = (call.Operands is [Sum sum] ? sum.Operands : [])
            .ToLookup(term => term.IsConstant() && term.Any(node => node.Is(Pi)) && !term.Any(node => node is Parameter));
        if (!(call.Is(Sin) || call.Is(Cos) || call.Is(Tan)) || terms.Count < 2)
        {
            return null;
        }

        (Formula u, Formula phase) = (graph.Add([.. terms[false]]), graph.Add([.. terms[true]]));
        if (call.Is(Tan) && Factored.Of(phase) is { Above: [var pi], Below: [], Scale: var turns } && pi.Is(Pi) && turns.Denominator == 4)
        {
            // The tangent of the phase is 1 or -1, and exact terms can cancel later.
            return ((turns.Numerator - 1) % 4).IsZero ? (1 + Tan.Of(u)) / (1 - Tan.Of(u)) : (Tan.Of(u) - 1) / (1 + Tan.Of(u));
        }

        Formula sine = (Sin.Of(u) * Cos.Of(phase)) + (Cos.Of(u) * Sin.Of(phase)),
            cosine = (Cos.Of(u) * Cos.Of(phase)) - (Sin.Of(u) * Sin.Of(phase));
        return call.Is(Tan) ? sine / cosine : (call.Is(Sin) ? sine : cosine);
    }

    /// <summary>a - b, without the terms that they share and with their common factors outside.</summary>
    private Formula Difference(Formula a, Formula b, out bool cancels)
    {
        (Factored shared, Factored first, Factored second) = Factored.Split(Factored.Of(a), Factored.Of(b));
        List<Factored> terms = [.. Factored.TermsOf(first.ToFormula(graph)), .. Factored.TermsOf(graph.Negate(second.ToFormula(graph)))];
        cancels = Factored.Collect(terms);
        return graph.Multiply(shared.ToFormula(graph), graph.Add([.. terms.Select(term => term.ToFormula(graph))]));
    }

    /// <summary>The sum of two products, multiplied out over their common denominator, if terms then cancel.</summary>
    private Formula? OverOneDenominator(Factored a, Factored b)
    {
        List<Factored>? left = new Factored(a.Scale, [.. a.Above, .. b.Below], []).MultipliedOut(MostTerms),
            right = new Factored(b.Scale, [.. b.Above, .. a.Below], []).MultipliedOut(MostTerms);
        List<Factored> terms = [.. left ?? [], .. right ?? []];
        work.Spend(terms.Count * terms.Count);
        return left is not null && right is not null && Factored.Collect(terms)
            ? new Factored(1, [graph.Add([.. terms.Select(term => term.ToFormula(graph))])], [.. a.Below, .. b.Below]).ToFormula(graph)
            : null;
    }

    private Formula JoinPairs(Formula sum)
    {
        List<Factored> terms = Factored.TermsOf(sum);
        bool isChanged = false;
        for (int i = 0; i < terms.Count && terms.Count <= MostTerms; i++)
        {
            for (int j = 0; j < terms.Count && i < terms.Count; j++)
            {
                work.Spend(4);
                if (i == j || terms[i].Above is [Number, ..])
                {
                    continue;
                }

                (Factored shared, Factored first, Factored second) = Factored.Split(terms[i], terms[j]);
                Formula? joined = first.Single is { } function ? Less(function, second with { Scale = -second.Scale }) : null;
                joined ??= isThorough && i < j ? OverOneDenominator(first, second) : null;
                if (joined is not null)
                {
                    terms[i] = shared.Times(Factored.Of(graph.Normalize(joined)));
                    terms.RemoveAt(j);
                    (i, j, isChanged) = (0, -1, true);
                }
            }
        }

        return isChanged ? graph.Add([.. terms.Select(term => term.ToFormula(graph))]) : sum;
    }

    /// <summary>A call or a power less a product, if an identity serves.</summary>
    private Formula? Less(Formula left, Factored right)
    {
        if (right is { IsNumber: true, Scale.IsOne: true })
        {
            return left switch
            {
                Power power when !power.Exponent.TryGetRational(out _) => Expm1.Of(power.Exponent * Logarithm(power.Base)),
                Call call when call.Is(Exp) => Expm1.Of(call[0]),
                Call call when call.Is(Cos) => -2 * Sin.Of(call[0] / 2).Pow(2),
                Call call when call.Is(Cosh) => 2 * Sinh.Of(call[0] / 2).Pow(2),
                _ => Conjugate(left, graph.One),
            };
        }

        return right is { Scale.IsOne: true, Single: { } other } && Step(left, other) is { } step ? step : Conjugate(left, right.ToFormula(graph));
    }

    /// <summary>f(u) - f(v) for one function. Unless u - v is simpler than its terms, only thoroughness calls for it.</summary>
    private Formula? Step(Formula left, Formula right)
    {
        bool isOneFunction = (left, right) switch
        {
            (Call { Operands.Count: 1 } a, Call b) => a.Function == b.Function,
            (Power a, Power b) => a.Exponent == b.Exponent,
            _ => false,
        };
        if (!isOneFunction)
        {
            return null;
        }

        (Formula u, Formula v) = (left.Operands[0], right.Operands[0]);
        Formula h = Difference(u, v, out bool cancels);
        Formula Growth() => Where(v, Log1p.Of(h / v));
        return left switch
        {
            _ when !cancels && !isThorough => null,
            Power power => right * Expm1.Of(power.Exponent * Growth()),
            _ when left.Is(Exp) => right * Expm1.Of(h),
            _ when left.Is(Log) => Growth(),
            _ when left.Is(Sqrt) => h / (left + right),
            _ when left.Is(Cbrt) => h / new Sum(left * left, left * right, right * right),
            _ when left.Is(Sin) => new Product(2, Cos.Of(v + (h / 2)), Sin.Of(h / 2)),
            _ when left.Is(Cos) => new Product(-2, Sin.Of(v + (h / 2)), Sin.Of(h / 2)),
            _ when left.Is(Tan) => Sin.Of(h) / (Cos.Of(u) * Cos.Of(v)),
            _ when left.Is(Sinh) => new Product(2, Cosh.Of(v + (h / 2)), Sinh.Of(h / 2)),
            _ when left.Is(Cosh) => new Product(2, Sinh.Of(v + (h / 2)), Sinh.Of(h / 2)),
            _ when left.Is(Tanh) => Sinh.Of(h) / (Cosh.Of(u) * Cosh.Of(v)),
            _ when left.Is(Atan) => Where(1 + (u * v), Atan.Of(h / (1 + (u * v)))),
            _ when left.Is(LogGamma) => LogPochhammer.Of(v, h),
            _ => null,
        };
    }

    /// <summary>sqrt(u) - v, if v^2 is among the terms of u.</summary>
    private Call? Conjugate(Formula root, Formula v)
    {
        if (!isThorough || ArgumentOf(root, Sqrt) is not { } u)
        {
            return null;
        }

        Formula rest = Difference(u, graph.Multiply(v, v), out bool cancels);
        Formula? shorter = cancels ? rest : OverOneDenominator(new(1, [u], []), new(-1, [v, v], []));
        return shorter is null ? null : IfPositive.Of(v, shorter / (root + v), root - v);
    }

    /// <summary>The logarithm, by log1p if subtracting 1 cancels a term, also of a quotient of two sums.</summary>
    private Call Logarithm(Formula value)
    {
        Factored parts = Factored.Of(value);
        (Formula above, Formula below) = isThorough && parts is { Above: [Sum], Below: [Sum divisor] }
            ? ((parts with { Below = [] }).ToFormula(graph), divisor)
            : (value, graph.One);
        return Difference(above, below, out bool cancels) is var rest && cancels ? Log1p.Of(graph.Divide(rest, below)) : Log.Of(value);
    }

    /// <summary>Γ(u)/Γ(v) where u - v is simpler than its terms; it then neither overflows nor cancels.</summary>
    private Formula JoinGammas(Formula product)
    {
        Factored parts = Factored.Of(product);
        foreach (Formula above in parts.Above.Where(factor => factor.Is(Gamma)))
        {
            foreach (Formula below in parts.Below.Where(factor => factor.Is(Gamma)))
            {
                if (Difference(above.Operands[0], below.Operands[0], out bool cancels) is var step && cancels)
                {
                    parts.Above[parts.Above.IndexOf(above)] = graph.Normalize(Exp.Of(LogPochhammer.Of(below.Operands[0], step)));
                    parts.Below.Remove(below);
                    return JoinGammas(parts.ToFormula(graph));
                }
            }
        }

        return product;
    }

    /// <summary>One exponential for all the exponentials, powers and gamma functions of a product, which would each cost one and might overflow.</summary>
    private Formula JoinExponentials(Formula product)
    {
        Formula? LogarithmOf(Formula factor) =>
            factor switch
            {
                Power power when !power.Exponent.TryGetRational(out _) => power.Exponent * Logarithm(power.Base),
                Call call when call.Is(Gamma) => Where(call[0], LogGamma.Of(call[0])),
                _ => ArgumentOf(factor, Exp),
            };

        Factored parts = Factored.Of(product);
        Formula[] logs =
        [
            .. parts.Above.Select(LogarithmOf).OfType<Formula>(),
            .. parts.Below.Select(LogarithmOf).OfType<Formula>().Select(log => -log),
        ];
        if (logs.Length < 2)
        {
            return product;
        }

        parts.Above.RemoveAll(factor => LogarithmOf(factor) is not null);
        parts.Below.RemoveAll(factor => LogarithmOf(factor) is not null);
        return graph.Multiply(parts.ToFormula(graph), graph.Normalize(Exp.Of(new Sum(logs))));
    }

    /// <summary>Writes each f(u) with a simple zero at 0 as u times a quotient that is 1 there, if a factor of some u then cancels.</summary>
    private Formula CancelZeros(Formula product)
    {
        HashSet<Formula> inner = [];
        Factored parts = Factored.Of(product),
            above = Unfold(parts with { Below = [] }, inner),
            below = Unfold(new(1, parts.Below, []), inner);
        List<Formula> top = [.. above.Above, .. below.Below],
            bottom = [.. above.Below, .. below.Above];
        return top.RemoveAll(factor => inner.Contains(factor) && bottom.Remove(factor)) == 0
            ? product
            : new Factored(above.Scale / below.Scale, top, bottom).ToFormula(graph);
    }

    private Factored Unfold(Factored product, HashSet<Formula> inner)
    {
        Factored result = product with { Above = [] };
        foreach (Formula factor in product.Above)
        {
            if (VanishingPart(factor) is not { } u)
            {
                result.Above.Add(factor);
                continue;
            }

            Formula call = factor.Is(Log) ? Log1p.Of(u) : factor;
            Factored own = Unfold(Factored.Of(u), inner);
            inner.UnionWith(own.Above);
            result = result.Times(own).Times(new(1, [graph.Normalize(IfPositive.Of(Abs.Of(u), call / u, 1))], []));
        }

        return result;
    }

    /// <summary>The u for which a factor is u + O(u^2).</summary>
    private Formula? VanishingPart(Formula factor)
    {
        Function[] tangentToIdentity = [Expm1, Log1p, Sin, Sinh, Tan, Tanh, Asin, Asinh, Atan, Atanh];
        if (ArgumentOf(factor, Log) is not { } argument)
        {
            return Array.Exists(tangentToIdentity, factor.Is) ? factor.Operands[0] : null;
        }

        Factored parts = Factored.Of(argument);
        Formula divisor = graph.Multiply([.. parts.Below]);
        return graph.Divide(Difference((parts with { Below = [] }).ToFormula(graph), divisor, out _), divisor);
    }

    /// <summary>(1 - c)/2 for c = sin p sin q + cos p cos q C, the spherical law of cosines, by the haversine formula.</summary>
    private Formula? SphericalHalfChord(Formula cosine)
    {
        if (Factored.TermsOf(cosine).OrderBy(term => term.Above.Count).ToArray() is not [{ Above: [var a, var b] } sines, var cosines])
        {
            return null;
        }

        if (ArgumentOf(a, Sin) is not { } p || ArgumentOf(b, Sin) is not { } q || !sines.Scale.IsOne || sines.Below.Count > 0)
        {
            return null;
        }

        Formula product = graph.Normalize(Cos.Of(p) * Cos.Of(q));
        (_, Factored unmatched, Factored rest) = Factored.Split(Factored.Of(product), cosines);
        return unmatched.IsNumber ? Sin.Of(Difference(p, q, out _) / 2).Pow(2) + (product * (1 - rest.ToFormula(graph)) / 2) : null;
    }
}
