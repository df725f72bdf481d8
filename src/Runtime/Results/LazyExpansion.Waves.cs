namespace TransseriesDsl.CompilerServices;

// The waves, and the integers that they come from.
public abstract partial class LazyExpansion
{
    /// <summary>exp(i * <paramref name="phase"/>), as the base of real powers.</summary>
    protected Element Phase(Element phase) => field.Waves.Phase(phase);

    /// <summary>exp(2πiX) for an integer X, as the base of rational powers.</summary>
    protected Element Cycle() => Element.Handle(field.Waves.Cycle);

    /// <summary>A function of a wave.</summary>
    protected Element Wave(WaveKind kind, Element wave) => Element.Handle(field.Waves.Function(kind, wave));

    /// <summary>The principal value of a function without a linear differential equation, where it is not real.</summary>
    protected Element ComplexValue(string function, params Element[] arguments) => field.Constants.StartComplexAtoms().Of(function, arguments);

    /// <summary>The same for any other function, with two constants that have the digits of its parts.</summary>
    protected Element ComplexValue(Element re, Element im, string function, params Element[] arguments) =>
        field.Constants.StartComplexAtoms().Of(function, arguments, own => (re, own.SequenceEqual(arguments) ? im : -im));

    /// <summary>The conjugate, the real part or the imaginary part of such a value.</summary>
    protected static Element Part(ConstantKind kind, Element value) =>
        kind switch
        {
            ConstantKind.RealPart => ComplexConstants.Parts(value).Re,
            ConstantKind.ImaginaryPart => ComplexConstants.Parts(value).Im,
            _ => ComplexConstants.Conjugate(value),
        };

    /// <summary>States that the coefficients of a power series are such values.</summary>
    protected void AllowComplexValues() => field.Constants.StartComplexAtoms();

    /// <summary>States the waves that the blocks of a solution may hold.</summary>
    protected static void Holds(Element solution, params Element[] waves) => ((SolutionAtom)solution.Atom).Holds = waves;

    /// <summary>Gives a solution the linearisation whose waves couple its resonant harmonics, at the valuation <paramref name="reach"/>.</summary>
    protected static void Couple(Element solution, LinearOperator whole, Exponent reach)
    {
        var atom = (SolutionAtom)solution.Atom;
        atom.Coupling = new CoupledBlocks(atom.Operator, whole, reach);
    }

    /// <summary>States that a parameter is an integer.</summary>
    protected void AssumeInteger(Element value)
    {
        if (!field.Constants.Assumptions.AssumeInteger(value))
        {
            throw new ArgumentException("The value must be an integer.", nameof(value));
        }
    }
}
