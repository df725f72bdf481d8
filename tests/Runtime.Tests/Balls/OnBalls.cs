using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Runtime.Tests.Balls;

/// <summary>Kernels of <see cref="Enclosure"/> as functions of plain balls.</summary>
internal static class OnBalls
{
    public static Ball AiryAi(Ball x) => Apply(nameof(AiryAi), x);

    public static Ball AiryAiPrime(Ball x) => Apply(nameof(AiryAiPrime), x);

    public static Ball AiryBi(Ball x) => Apply(nameof(AiryBi), x);

    public static Ball AiryBiPrime(Ball x) => Apply(nameof(AiryBiPrime), x);

    public static Ball BesselI(Ball nu, Ball x) => Apply(nameof(BesselI), nu, x);

    public static Ball BesselK(Ball nu, Ball x) => Apply(nameof(BesselK), nu, x);

    public static Ball Apply(string kernel, params Ball[] arguments) =>
        ((Enclosure)typeof(Enclosure).GetMethod(kernel)!.Invoke(new Enclosure(arguments[0]),
            [.. arguments.Skip(1).Select(ball => (object)new Enclosure(ball))])!).Value;
}
