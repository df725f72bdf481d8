using System.Numerics;

namespace TransseriesDsl.CompilerServices;

// Nested, so that generated code can name it briefly, whatever types the user has.
public abstract partial class TypedExpansion
{
    /// <summary>The ring in which the recurrences of a typed expansion run: polynomials in its constants, parameters and flatter functions.</summary>
    public readonly struct MultinomialRing : IRing<Multinomial>
    {
        private readonly (Element Atom, Element Value)[] derivatives;

        internal MultinomialRing(Element[] constants, (Element Atom, Element Value)[] derivatives)
        {
            this.derivatives = derivatives;
            Symbols = Symbols.Of(constants, derivatives);
            Constants = Array.ConvertAll(constants, Symbols.From);
        }

        /// <summary>The values that the ring was made for.</summary>
        public Multinomial[] Constants { get; }

        internal Symbols Symbols { get; }

        /// <inheritdoc/>
        public Multinomial From(Rational value) => Multinomial.Term(default, value, 0);

        /// <inheritdoc/>
        public Multinomial Add(Multinomial a, Multinomial b) => Multinomial.Add(a, b, 1);

        /// <inheritdoc/>
        public Multinomial Subtract(Multinomial a, Multinomial b) => Multinomial.Add(a, b, -1);

        /// <inheritdoc/>
        public Multinomial Multiply(Multinomial a, Multinomial b) => Symbols.Multiply(a, b);

        /// <inheritdoc/>
        public Multinomial Times(Multinomial a, long factor) => a.Times(factor);

        /// <inheritdoc/>
        public Multinomial Times(Multinomial a, BigInteger factor) => a.Times(factor);

        /// <inheritdoc/>
        public Multinomial Over(Multinomial a, long divisor) => a.Over(divisor);

        /// <inheritdoc/>
        public Multinomial Over(Multinomial a, BigInteger divisor) => a.Over(divisor);

        /// <inheritdoc/>
        public Coefficients<Multinomial> Product(Coefficients<Multinomial> a, Coefficients<Multinomial> b) =>
            new(new Convolution(a, b, Symbols).Next);

        internal Multinomial Derive(Multinomial a) => derivatives.Length == 0 ? default : Symbols.Derive(a, derivatives);
    }
}
