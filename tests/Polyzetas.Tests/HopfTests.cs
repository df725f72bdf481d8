namespace TransseriesDsl.Polyzetas.Tests;

/// <summary>The examples are those of chapter 1 of Bùi's thesis.</summary>
public class HopfTests
{
    private static readonly Rational Q = new(-2, 3);
    private static readonly Word[] Words = [.. Enumerable.Range(0, 6).SelectMany(weight => Word.All(Alphabet.Y, weight))];

    [Fact]
    public void The_examples_of_the_thesis_hold_with_q_as_a_symbol()
    {
        static QPolynomial Y(params int[] indices) => Word.Y(indices);
        Assert.Equal(["1⊗y3 + y3⊗1", "y2⊗y1 + y1⊗y2"], Y(3).Coproduct().Select(part => part.ToString()));
        Assert.Equal("-y4y5y2 - q y9y2 - q y4y7 - q^2 y11", Y(2, 5, 4).StuffleAntipode().ToString());
        Assert.Equal("y3 - 1/2 q y2y1 - 1/2 q y1y2 + 1/3 q^2 y1y1y1", Y(3).Pi1().ToString());
        Assert.Equal("1/2 y2y1 - 1/2 y1y2", Y(2, 1).Pi1().ToString());
        Assert.Equal("-1/2 y2y1 + 1/2 y1y2 - 1/2 q y3", Y(1, 2).Pi1Adjoint().ToString());
        Assert.Equal(Y(2), Y(2).Pi1() + (new Rational(1, 2) * QPolynomial.Q * Y(1).Pi1() * Y(1).Pi1()));
        Assert.Equal("y2 - 1/2 q y1y1", QPolynomial.Pi(Word.Y(2)).ToString());
        Assert.Equal("y3y2y1 + y3y1y2 + 1/2 q y5y1 + 1/2 q y4y2 + q y3y3 + 1/3 q^2 y6", QPolynomial.Sigma(Word.Y(3, 1, 2)).ToString());
    }

    [Fact]
    public void The_symbol_takes_every_value()
    {
        QPolynomial p = (QPolynomial.Q * Word.Y(2, 1, 2)) + Word.Y(1, 3);
        WordPolynomial value = (Q * (WordPolynomial)Word.Y(2, 1, 2)) + Word.Y(1, 3);
        Assert.Equal(WordPolynomial.Stuffle(value, value, Q), QPolynomial.Stuffle(p, p).At(Q));
        Assert.Equal((Bases.ToPi(value, Q), Bases.ToSigma(value, Q)), (p.ToPi().At(Q), p.ToSigma().At(Q)));
        Assert.Equal((Hopf.Pi1(value, Q), Hopf.Pi1Adjoint(value, Q)), (p.Pi1().At(Q), p.Pi1Adjoint().At(Q)));
        Assert.Equal(Hopf.ConcatenationAntipode(value, Q), p.ConcatenationAntipode().At(Q));
    }

    [Fact]
    public void The_coproduct_is_dual_to_the_stuffle_and_each_map_to_its_adjoint()
    {
        foreach (Word w in Words)
        {
            WordTensor coproduct = Hopf.Coproduct(w, Q);
            foreach (Word u in Words.Where(u => u.Weight <= w.Weight))
            {
                Assert.All(Word.All(Alphabet.Y, (int)(w.Weight - u.Weight)), v => Assert.Equal(WordPolynomial.Stuffle(u, v, Q)[w], coproduct[u, v]));
                Assert.Equal(Hopf.Pi1(w, Q)[u], Hopf.Pi1Adjoint(u, Q)[w]);
                Assert.Equal(Hopf.ConcatenationAntipode(w, Q)[u], Hopf.StuffleAntipode(u, Q)[w]);
            }
        }
    }

    [Fact]
    public void The_antipode_inverts_the_identity_and_the_projector_gives_primitives()
    {
        foreach (Word w in Words.Skip(1))
        {
            IEnumerable<WordPolynomial> convolution = Hopf.Deconcatenate(w).Terms.Select(
                term => WordPolynomial.Stuffle(Hopf.StuffleAntipode(term.Left, Q), term.Right, Q)
            );
            Assert.Equal(WordPolynomial.Zero, convolution.Aggregate((a, b) => a + b));
            AssertPrimitive(Hopf.Pi1(w, Q), Q);
            AssertPrimitive(Hopf.Pi1(w.ToX(), 0), 0);
            Assert.Equal(Hopf.Pi1(w, Q), Hopf.Pi1(Hopf.Pi1(w, Q), Q));
        }

        Assert.Throws<ArgumentException>(() => Hopf.Coproduct(Word.X(0, 1), 1));
    }

    [Fact]
    public void The_generating_series_hold_their_functions_and_are_exponentials_of_primitives()
    {
        WordPolynomial harmonic = GeneratingSeries.Harmonic(3, 5),
            logarithm = GeneratingSeries.Log(harmonic, 5);
        Assert.Equal(new Rational(1, 4) + new Rational(1, 6), harmonic[Word.Y(2, 1)]);
        AssertPrimitive(logarithm, 1);
        Assert.Equal(harmonic, GeneratingSeries.Exp(logarithm, 5));

        // The coefficient of z^4 in a polylogarithm is the last term of the harmonic sum.
        WordPolynomial last = GeneratingSeries.Harmonic(4, 5) - harmonic,
            taylor = GeneratingSeries.Polylogarithm(4, 5);
        Assert.All(Words, w => Assert.Equal(last[w], taylor[w.ToX()]));
        Assert.Equal(new Rational(-1, 16), taylor[Word.X(1, 0)]);
    }

    [Fact]
    public void The_series_of_polyzetas_start_with_their_known_terms()
    {
        Dictionary<string, WordPolynomial> shuffle = GeneratingSeries.ShuffleZetas(5)
            .ToDictionary(part => part.Monomial.ToString(), part => part.Coefficient),
            stuffle = GeneratingSeries.StuffleZetas(5).ToDictionary(part => part.Monomial.ToString(), part => part.Coefficient);
        Assert.Equal(Bases.P(Word.X(0, 1)), shuffle["zeta(2)"]);
        Assert.Equal(Bases.P(Word.X(0, 0, 1)) + Bases.P(Word.X(0, 1, 1)), shuffle["zeta(3)"]);
        Assert.Equal(Bases.Pi(Word.Y(2), 1), stuffle["zeta(2)"]);
        AssertPrimitive(shuffle["zeta(5)"], 0);
        AssertPrimitive(stuffle["zeta(5)"], 1);
    }

    private static void AssertPrimitive(WordPolynomial p, Rational q) =>
        Assert.Equal(WordTensor.Of(p, default(Word)) + WordTensor.Of(default(Word), p), Hopf.Coproduct(p, q));
}
