namespace TransseriesDsl.CompilerServices;

/// <summary>Writes constants, functions and waves. A typed expansion without waves needs none of this: the compiler has spelt its atoms.</summary>
internal sealed class AtomNotation(Field field)
{
    private static readonly Rational Half = new(1, 2);

    /// <summary>The value with its waves as a person would write them, or null if it has none.</summary>
    public Element? Rewrite(Element value) => WaveDisplay.Applies(value) ? new WaveDisplay(field).Rewrite(value) : null;

    public Typeset Print(Atom atom, Printer printer) =>
        atom switch
        {
            ConstantAtom constant => Constant(constant, printer),
            ElementaryAtom { Kind: Elementary.Log } log => printer.Notation.Call("log", printer.Print(1 + log.Argument)),
            ElementaryAtom elementary => printer.Notation.Call(Spelling(elementary.Kind), printer.Print(elementary.Argument)),
            DisplayAtom { Function: DisplayAtom.Alternation } sign => Alternation(sign.Argument, printer),
            DisplayAtom { Function: DisplayAtom.Base } power => printer.Print(power.Argument),
            DisplayAtom { Function: "exp" } exp => printer.Notation.Exp(printer.Print(exp.Argument)),
            DisplayAtom wave => printer.Notation.Call(wave.Function, printer.Print(wave.Argument)),
            WaveFunction { Kind: WaveKind.Radical } power => printer.Print(power.Argument),
            WaveFunction wave => printer.Notation.Call(wave.Kind == WaveKind.Log ? "log" : "atan", printer.Print(wave.Argument)),
            GermAtom germ => Germ(printer, germ, field.X),
            DirichletGerm germ => new Typeset($"({germ.Label()})", Tightness.Atom),
            DirichletAtom => Notation.Sum(printer.Notation.Call("zeta", printer.Print(field.X)), printer.Notation.Number(-1)),
            CompositeAtom { Source: GermAtom germ } composite => Germ(printer, germ, composite.Image.Pow(1, field)),
            CompositeAtom composite => printer.Notation.Call(
                "compose",
                printer.Print(composite.Source.Pow(composite.Exponent)),
                printer.Print(field.VariableAt(composite.Substitution.Of(field.X).Pow(1, field)))
            ),
            JetAtom jet => printer.Notation.Product(
                1,
                [
                    (printer.Notation.Call("diff", printer.Print(jet.Source)), 1),
                    (printer.Print(field.Derivation.Delta(field.VariableAt(field.X), jet.Level!)), 1)
                ]
            ),
            SolutionAtom { Label: { } label } when label() is var text => new Typeset($"({text})", Tightness.Atom),
            SolutionAtom { Right: { } right, Operator.Parts: [(null, [_, var slope])] } when IntegratingMonomial(atom) is { } monomial =>
                printer.Notation.Call(
                    "integral",
                    printer.Print(right * Element.From(monomial) / slope / field.Derivation.Delta(field.VariableAt(field.X), atom.Level!))
                ),
            SolutionAtom { Right: { } right, Operator.Parts: [(null, [var constant, var slope])] } when !printer.Notation.IsLatex =>
                IntegratingFactor(
                printer,
                atom.Level!,
                constant,
                slope,
                right
            ),
            RegionAtom series => printer.Notation.Call(
                series.Region.Range.IsInteger ? "sum" : "integral",
                printer.Print(series.Term),
                printer.Print(series.Region.Variable.Value)
            ),
            RemainderAtom => printer.Notation.Name("remainder"),
            _ => printer.Notation.Name(FormattableString.Invariant($"solution{atom.Id}")),
        };

    /// <summary>The product without the monomials that its solutions show as part of an integral.</summary>
    public PowerProduct WithoutIntegratingMonomials(PowerProduct product) =>
        product.Factors.Aggregate(
            product, (rest, factor) => IntegratingMonomial(factor.Atom) is { } monomial ? rest / monomial.Pow(factor.Exponent) : rest
        );

    /// <summary>For the solution y of a first-order equation, a power m of a basis element such that m*y is a primitive.</summary>
    public PowerProduct? IntegratingMonomial(Atom atom) =>
        atom is not SolutionAtom { Label: null, Right: not null, Operator.Parts: [(null, [var constant, var slope])] }
            ? null
            : field
                .Basis.Select(scale =>
                    constant / slope * atom.Level!.Rate / scale.Rate is { Level: null } power ? PowerProduct.Of(scale, power) : null
                )
                .FirstOrDefault(monomial => monomial is not null);

    /// <summary>The solution of slope*δy + constant*y = right, by variation of the constant.</summary>
    private Typeset IntegratingFactor(Printer printer, Scale level, Element constant, Element slope, Element right)
    {
        Element weight = slope * field.Derivation.Delta(field.VariableAt(field.X), level);
        Typeset factor = printer.Notation.Exp(printer.Notation.Call("integral", printer.Print(constant / weight)));
        return printer.Notation.Product(
            1, [(printer.Notation.Call("integral", printer.Notation.Product(1, [(printer.Print(right / weight), 1), (factor, 1)])), 1), (factor, -1)]
        );
    }

    private Typeset Germ(Printer printer, GermAtom germ, Element large)
    {
        Element near = germ.Centre + (germ.Side / large);
        return Notation.Sum(
            germ.Kind switch
            {
                GermKind.Stirling =>
                [
                    printer.Notation.Call("loggamma", printer.Print(large)),
                    printer.Notation.Product(-1, [(printer.Print(large - Half), 1), (printer.Notation.Call("log", printer.Print(large)), 1)]),
                    printer.Print(large - (field.Constants.Log(2 * field.Constants.Pi) / 2)),
                ],
                GermKind.LogGamma =>
                    [
                        printer.Notation.Call("loggamma", printer.Print(near)),
                        printer.Negate(printer.Notation.Call("loggamma", printer.Print(germ.Centre)))
                    ],
                _ when germ.Centre.Equals(Element.One) =>
                [
                    printer.Notation.Call("zeta", printer.Print(near)),
                    printer.Print((-germ.Side * large) - field.Constants.Of(ConstantKind.EulerGamma)),
                ],
                _ => [printer.Notation.Call("zeta", printer.Print(near)), printer.Negate(printer.Notation.Call("zeta", printer.Print(germ.Centre)))],
            }
        );
    }

    private Typeset Constant(ConstantAtom atom, Printer printer)
    {
        Notation notation = printer.Notation;
        if (atom.Kind >= ConstantKind.Complex && field.Constants.ComplexAtoms!.Spelling(atom) is var (name, arguments))
        {
            bool isDigamma = name == "polygamma" && arguments[0].IsSyntacticZero;
            return notation.Call(isDigamma ? "digamma" : name, [.. arguments.Skip(isDigamma ? 1 : 0).Select(printer.Print)]);
        }

        Typeset[] operands = atom.Kind == ConstantKind.Root ? [] : Array.ConvertAll(atom.Operands, printer.Print);
        Typeset t = notation.Name(field.Variable == "c" ? "t" : "c");
        return atom.Kind switch
        {
            ConstantKind.Named =>
                new Typeset(notation.IsLatex ? $@"\texttt{{{atom.Name.Replace("^", @"\^{}").Replace("_", @"\_")}}}" : atom.Name, Tightness.Atom),
            ConstantKind.ImaginaryUnit => notation.Name(notation.IsLatex ? "i" : "I"),
            ConstantKind.Cos when atom.IsAlternation => Alternation(atom.Operands[0] / field.Constants.Pi, printer),
            ConstantKind.EulerGamma => notation.Name(Spelling(atom.Kind)),
            ConstantKind.Root => notation.Call(
                "root",
                Notation.Sum([
                    .. Enumerable
                        .Range(0, atom.Operands.Length - 1)
                        .Reverse()
                        .Where(i => !atom.Operands[i + 1].IsSyntacticZero)
                        .Select(i => Monomial(atom.Operands[i + 1], i)),
                ]),
                printer.Print(atom.Operands[0])
            ),
            ConstantKind.Polygamma when atom.Operands[0].IsSyntacticZero => notation.Call("digamma", operands[1]),
            ConstantKind.Function => notation.Call(atom.Function!.Name, operands),
            ConstantKind.Zeta => atom.Operands[0].IsSyntacticZero
                ? notation.Call(Spelling(atom.Kind), operands[1])
                : notation.Call(
                    "compose", notation.Call("diff", notation.Call(Spelling(atom.Kind), notation.Name(field.Variable)), operands[0]), operands[1]
                ),
            _ => notation.Call(Spelling(atom.Kind), operands),
        };

        Typeset Monomial(Element coefficient, int degree) =>
            degree == 0 ? printer.Print(coefficient)
            : coefficient.IsRational ? notation.Product(coefficient.Rational, [(t, degree)])
            : notation.Product(1, [(printer.Print(coefficient), 1), (t, degree)]);
    }

    private static string Spelling(ConstantKind kind) =>
        kind switch
        {
            ConstantKind.EulerGamma => "eulergamma",
            ConstantKind.Log => "log",
            ConstantKind.Sin => "sin",
            ConstantKind.Cos => "cos",
            ConstantKind.Atan => "atan",
            ConstantKind.Gamma => "gamma",
            ConstantKind.Polygamma => "polygamma",
            ConstantKind.Zeta => "zeta",
            ConstantKind.Stieltjes => "stieltjes",
            ConstantKind.LambertW => "lambertw",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    private static string Spelling(Elementary kind) =>
        kind switch
        {
            Elementary.Sin => "sin",
            Elementary.Cos => "cos",
            Elementary.Atan => "atan",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    private static Typeset Alternation(Element exponent, Printer printer) =>
        printer.Notation.Power(printer.Notation.Number(-1), printer.Print(exponent));
}
