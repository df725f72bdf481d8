using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Takes elements back to formulas in the user's variable, for the stages that compute with the terms of an expansion.</summary>
internal sealed class ElementFormulas(Field field)
{
    private readonly Variable variable = new();
    private readonly Dictionary<Atom, Formula> known = [];
    private readonly Dictionary<Atom, Func<Formula>> meanings = [];

    /// <summary>1/X: the distance from a finite point. At infinity it is X itself, which is x or -x.</summary>
    private Formula Coordinate
    {
        get
        {
            Formula offset = @field.Point is { IsSyntacticZero: false } point ? variable + Of(-point) : variable;
            return @field.Side > 0 ? offset : -offset;
        }
    }

    /// <summary>The conversion for the values of a series that the compiler made.</summary>
    public static ElementFormulas In(Transseries series) => ((Tower)series.Field.Decider!).Formulas;

    /// <summary>Says what an atom stands for, where its construction does not: a solution, or a constant that a sum or an equation defines.</summary>
    public void Define(Atom atom, Func<Formula> meaning) => meanings[atom] = meaning;

    public Formula Of(Term term) => Of(term.Coefficient.Value * Element.From(term.Monomial.Product));

    public Formula Of(Element value)
    {
        Formula[] divisors = [.. value.Denominator.Factors.Select(factor => Raise(Of(factor.Base), (Rational)(-factor.Power)))];
        return divisors.Length == 0 ? Of(value.Numerator) : new Product([Of(value.Numerator), .. divisors]);
    }

    /// <summary>A basis element that is X or one of its logarithms, as a positive formula to the power 1 or -1.</summary>
    public (Formula Base, int Power) Logarithm(int depth)
    {
        if (depth == 0)
        {
            return (Coordinate, field.Point is null ? 1 : -1);
        }

        (Formula inner, int power) = Logarithm(depth - 1);
        return (power > 0 ? Builtins.Log.Of(inner) : -Builtins.Log.Of(inner), 1);
    }

    private static Formula Raise(Formula value, Rational exponent)
    {
        if (exponent.Sign < 0)
        {
            return 1 / Raise(value, -exponent);
        }

        return exponent.IsOne ? value : value.Pow(exponent);
    }

    private Formula Of(Polynomial polynomial) =>
        polynomial.Terms.Select(term => Of(term.Product, term.Coefficient)).ToArray() switch
        {
            [] => 0,
            [var only] => only,
            var terms => new Sum(terms),
        };

    private Formula Of(PowerProduct product, Rational coefficient)
    {
        List<Formula> factors = coefficient.IsOne && !product.IsOne ? [] : [coefficient];
        Element exponential = Element.Zero;
        foreach ((Atom atom, Exponent exponent) in product.Factors)
        {
            switch (atom)
            {
                case Scale { Depth: >= 0 } scale:
                    (Formula logarithm, int sign) = Logarithm(scale.Depth);
                    factors.Add(Raise(logarithm, sign > 0 ? exponent : -exponent));
                    break;
                case Scale scale:
                    exponential += exponent.Value * scale.Logarithm;
                    break;
                case ElementaryAtom { Kind: Elementary.Exp } exp:
                    exponential += exponent.Value * exp.Argument;
                    break;
                case PhaseAtom phase:
                    exponential += field.Constants.I * exponent.Value * phase.Phase;
                    break;
                case WaveFunction { Kind: WaveKind.Exp } wave:
                    exponential += exponent.Value * wave.Argument;
                    break;
                case ConstantAtom { Kind: ConstantKind.E }:
                    exponential += exponent.Value;
                    break;
                default:
                    factors.Add(Raise(known.TryGetValue(atom, out Formula? meaning) ? meaning : known[atom] = Meaning(atom), exponent));
                    break;
            }
        }

        factors.AddRange(exponential.IsSyntacticZero ? [] : [Builtins.Exp.Of(Of(exponential))]);
        return factors.Count == 1 ? factors[0] : new Product([.. factors]);
    }

    private Formula Raise(Formula value, Exponent exponent) => exponent.IsRational ? Raise(value, exponent.Rational) : value.Pow(Of(exponent.Value));

    private Formula Meaning(Atom atom) =>
        atom switch
        {
            _ when meanings.TryGetValue(atom, out Func<Formula>? meaning) => meaning(),
            ConstantAtom constant => Constant(constant),
            ElementaryAtom { Kind: Elementary.Binomial } power => Of(1 + power.Argument),
            ElementaryAtom { Kind: Elementary.Log } log => Builtins.Log1p.Of(Of(log.Argument)),
            ElementaryAtom { Kind: Elementary.Sin } sine => Builtins.Sin.Of(Of(sine.Argument)),
            ElementaryAtom { Kind: Elementary.Cos } cosine => Builtins.Cos.Of(Of(cosine.Argument)),
            ElementaryAtom { Kind: Elementary.Atan } angle => Builtins.Atan.Of(Of(angle.Argument)),
            WaveFunction { Kind: WaveKind.Radical } power => Of(power.Argument),
            WaveFunction wave => (wave.Kind == WaveKind.Log ? Builtins.Log : Builtins.Atan).Of(Of(wave.Argument)),
            DirichletAtom => Builtins.Zeta.Of(Of(field.X)) - 1,
            GermAtom germ => Germ(germ),
            CompositeAtom composite => new Composite(
                Of(composite.Source.Pow(composite.Exponent)),
                Of(field.VariableAt(composite.Substitution.Of(field.X).Pow(1, field)))
            ),
            JetAtom jet => new Derivative(Of(jet.Source), 1) * Of(field.Derivation.Delta(field.VariableAt(field.X), jet.Level!)),
            _ => throw NoFormula(atom),
        };

    private static RefusalException NoFormula(Atom atom) =>
        new(
            ProblemId.Undecided,
            $"the expansion holds {Printer.Abridge(atom)}, which is no formula with a numerical value",
            SourceSpan.Whole(Part.Text)
        );

    private Formula Constant(ConstantAtom atom)
    {
        Formula[] operands = [.. atom.Operands.Select(Of)];
        return atom.Kind switch
        {
            ConstantKind.Parameter => new Parameter(atom.Name),
            ConstantKind.Radical => operands[0],
            ConstantKind.Root => Root(operands),
            ConstantKind.ImaginaryUnit => Builtins.ImaginaryUnit.Of(),
            ConstantKind.Pi => Builtins.Pi.Of(),
            ConstantKind.EulerGamma => Builtins.EulerGamma.Of(),
            ConstantKind.Log => Builtins.Log.Of(operands),
            ConstantKind.Sin => Builtins.Sin.Of(operands),
            ConstantKind.Cos => Builtins.Cos.Of(operands),
            ConstantKind.Atan => Builtins.Atan.Of(operands),
            ConstantKind.Gamma => Builtins.Gamma.Of(operands),
            ConstantKind.Polygamma => Builtins.Polygamma.Of(operands),
            ConstantKind.Zeta => atom.Operands[0].IsSyntacticZero ? Builtins.Zeta.Of(operands[1]) : Builtins.ZetaDerivative.Of(operands),
            ConstantKind.Stieltjes => Builtins.Stieltjes.Of(operands),
            ConstantKind.LambertW => Builtins.LambertW.Of(operands),
            ConstantKind.Function or ConstantKind.Complex => Builtins.Describing(atom).Of(operands),
            ConstantKind.Conjugate => Builtins.Conj.Of(operands),
            ConstantKind.RealPart => Builtins.Re.Of(operands),
            ConstantKind.ImaginaryPart => Builtins.Im.Of(operands),
            _ => throw NoFormula(atom),
        };

        RealRoot Root(Formula[] parts)
        {
            var c = new BoundVariable("c");
            Formula polynomial = new Sum([.. parts.Skip(1).Select((coefficient, degree) => degree == 0 ? coefficient : coefficient * c.Pow(degree))]);
            return new RealRoot(c, polynomial, (int)atom.Operands[0].Rational.Numerator);
        }
    }

    /// <summary>A germ is a function less the first terms of its expansion.</summary>
    private Formula Germ(GermAtom germ)
    {
        Element large = field.X,
            near = germ.Centre + (germ.Side / large);
        return germ.Kind switch
        {
            GermKind.Stirling => Builtins.LogGamma.Of(Of(large))
                - (Of(large - new Rational(1, 2)) * Builtins.Log.Of(Of(large)))
                + Of(large - (field.Constants.Log(2 * field.Constants.Pi) / 2)),
            GermKind.LogGamma => Builtins.LogGamma.Of(Of(near)) - Builtins.LogGamma.Of(Of(germ.Centre)),
            _ when germ.Centre.Equals(Element.One) => Builtins.Zeta.Of(Of(near)) - Of(germ.Side * large) - Builtins.EulerGamma.Of(),
            _ => Builtins.Zeta.Of(Of(near)) - Builtins.Zeta.Of(Of(germ.Centre)),
        };
    }
}
