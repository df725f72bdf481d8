using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Hands each special function to its definition.</summary>
internal sealed class SpecialFunctions(Tower tower)
{
    private readonly Primitives primitives = new(tower);
    private readonly SecondOrder secondOrder = new(tower);
    private readonly LambertW lambert = new(tower);

    public Element Apply(Function function, Element[] arguments)
    {
        Element u = arguments[^1],
            first = arguments[0];
        GammaFunction gamma = tower.Gamma;
        return function switch
        {
            Function.Gamma => gamma.Gamma(u),
            Function.Factorial => gamma.Gamma(u + 1),
            Function.LogGamma => gamma.LogGamma(u),
            Function.Digamma => gamma.Polygamma(0, u),
            Function.Polygamma => gamma.Polygamma(Order(first), u),
            Function.Binomial => gamma.Binomial(first, u),
            Function.Beta => gamma.Ratio([first, u], [first + u]),
            Function.Zeta => gamma.Zeta(u),
            Function.Stieltjes => tower.Constants.Of(ConstantKind.Stieltjes, Order(u)),
            Function.Erf => primitives.Erf(u),
            Function.Erfc => 1 - primitives.Erf(u),
            Function.Erfi => primitives.Erfi(u),
            Function.Ei => primitives.Ei(u),
            Function.E1 => -primitives.Ei(-Positive(u, "e1")),
            Function.Li => tower.Field.IsZero(u) ? Element.Zero : primitives.Ei(tower.ExpLog.Log(Positive(u, "li"))),
            Function.UpperGamma => primitives.UpperGamma(Fixed(first), u),
            Function.LambertW => lambert.Of(u),
            Function.AiryAi => secondOrder.Airy(ConstantKind.AiryAi, u),
            Function.AiryBi => secondOrder.Airy(ConstantKind.AiryBi, u),
            Function.BesselI => secondOrder.BesselI(Fixed(first), u),
            Function.BesselK => secondOrder.BesselK(Fixed(first), Positive(u, "besselk")),
            _ => throw tower.Refuse(ProblemId.Undecided, $"{function} has no expansion"),
        };
    }

    private Element Positive(Element u, string name) =>
        tower.Field.Sign(u) > 0
            ? u
            : throw tower.Refuse(ProblemId.Undefined, $"{name} is not real: its argument {tower.Describe(u)} is not positive");

    private Element Fixed(Element parameter) =>
        tower.AsConstant(parameter)
        ?? throw tower.Refuse(
            ProblemId.Undecided,
            "the first argument must be constant: expansions that are uniform in it are outside the algorithm"
        );

    private int Order(Element order) =>
        ConstantField.AsInteger(Fixed(order)) is not { Sign: >= 0 } n ? throw tower.Refuse(ProblemId.Undefined, "the order must be a natural number")
        : n > Interpreter.LargestOrder ? throw tower.Refuse(ProblemId.Limit, $"the order of a derivative is limited to {Interpreter.LargestOrder}")
        : (int)n;
}
