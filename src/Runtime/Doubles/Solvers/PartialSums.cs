using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A sum or a product up to a real bound. Between the integers it is the function that obeys the same recurrence
/// and has the same expansion at infinity, as the harmonic numbers are a digamma function.
/// </summary>
/// <param name="first">The first index.</param>
/// <param name="isProduct">Whether the terms are multiplied.</param>
/// <param name="functions">The expansion at infinity with its truncation error, and the term.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PartialSums(Wide first, bool isProduct, WideFunction[] functions) : Solver
{
    private const int MostTerms = 20000;

    /// <inheritdoc/>
    public override Wide Evaluate(int order, ReadOnlySpan<Wide> arguments)
    {
        Wide x = arguments[0];
        Wide count = x - first + 1;
        bool isCounted = count.IsInteger && count.Hi >= 0 && count.Bound <= MostTerms;
        Span<Wide> v = stackalloc Wide[arguments.Length];
        arguments.CopyTo(v);
        Wide best = x.IsNotReal || (x.ToDouble() <= -100 && !isCounted) ? double.NaN : Wide.Unknown;

        // A short sum is quicker term by term. The expansion starts past 32, where 16 terms usually give 80 bits, or past the last landmark.
        bool isShort = isCounted && count.Bound < 40;
        double start = isShort ? 0 : Math.Max(34, ClearDistance(double.PositiveInfinity, 1, arguments) + 2);
        for (double far = start; !isShort && x.IsFinite && x.ToDouble() > -100 && far < 100 * start && far - x.ToDouble() < MostTerms; far *= 4)
        {
            double shift = Math.Max(0, Math.Ceiling(far - x.ToDouble()));
            v[0] = x + shift - 1;
            Wide before = functions[0](v);
            v[0] = x + shift;
            Wide seed = functions[0](v);

            // The recurrence shows a term that the expansion lacks because it lies beyond all orders.
            Wide mismatch = seed - Join(before, functions[1](v));
            if (!mismatch.HasSign && seed.IsWithin(1e-20))
            {
                Wide skipped = Run(v, x + 1, shift);
                best = isProduct ? seed / skipped : seed - skipped;
                if (best.IsWithin(1e-19) || seed.IsWithin(1e-28) || !best.IsFinite)
                {
                    break;
                }
            }
        }

        return isCounted && !best.IsWithin(1e-19) ? Run(v, first, count.Bound) : best;
    }

    private Wide Run(Span<Wide> v, Wide from, double count)
    {
        Wide total = isProduct ? 1 : 0;
        for (int k = 0; k < count; k++)
        {
            v[0] = from + k;
            total = Join(total, functions[1](v));
        }

        return total;
    }

    private Wide Join(Wide a, Wide b) => isProduct ? a * b : a + b;
}
