namespace TransseriesDsl.CompilerServices;

public abstract partial class LazyExpansion
{
    /// <summary>A series of Hurwitz's function or of the polylogarithm, with a formula that prints it.</summary>
    protected Element Germ(DirichletKind kind, Element parameter, Element centre, int side, string label) =>
        new DirichletGerm(field, kind, parameter, centre, side, () => label);
}
