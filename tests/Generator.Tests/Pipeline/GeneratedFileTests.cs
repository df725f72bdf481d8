using System.Runtime.CompilerServices;
using TransseriesDsl.Engine;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Generator.Output;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Pipeline;

public class GeneratedFileTests
{
    [ModuleInitializer]
    internal static void Initialize() => VerifySourceGenerators.Initialize();

    [Fact]
    public Task A_file_repeats_the_scopes_and_the_signature() =>
        Verify(
                GeneratorRun
                    .Of(
                        TestCompilation.Create([
                            """
                            namespace Physics.@internal;

                            public partial record struct Lens<T>
                            {
                                internal partial interface IFormulas
                                {
                                    [TransseriesDsl.Expansion("1 +")]
                                    internal static partial void Sag(System.ReadOnlySpan<float> @in, System.Span<float> @out, float radius = 1);
                                }
                            }
                            """,
                        ])
                    )
                    .Driver
            )
            .UseDirectory("Snapshots");

    [Theory]
    [InlineData(nameof(Signature.Scalar), nameof(NumberType.Single), "float F(float x)")]
    [InlineData(nameof(Signature.Span), nameof(NumberType.Double), "void F(ReadOnlySpan<double> x, Span<double> result)")]
    [InlineData(nameof(Signature.Precise), nameof(NumberType.EFloat), "EFloat F(EFloat x, EContext context)")]
    [InlineData(nameof(Signature.PowerSeries), nameof(NumberType.Rational), "PowerSeries<Rational> F()")]
    [InlineData(nameof(Signature.Transseries), nameof(NumberType.None), "Transseries F()")]
    public void Without_a_compiler_the_same_file_is_written(string signature, string number, string header)
    {
        bool isEvaluator = signature is nameof(Signature.Scalar) or nameof(Signature.Span);
        var declaration = new Declaration(DeclarationKind.Expansion, "F", "1/(1 + x)")
        {
            Signature = Enum.Parse<Signature>(signature),
            NumberType = Enum.Parse<NumberType>(number),
            Parameters = header.EndsWith("()", StringComparison.Ordinal) ? default : new(["x"]),
            At = "0",
            Terms = isEvaluator ? 3 : null,
        };
        var program = GeneratedProgram.OfMembers(
            $"""[Expansion("1/(1 + x)", At = "0"{(isEvaluator ? ", Terms = 3" : "")})] public static partial {header};"""
        );

        Assert.Equal(program.GeneratedCode, GeneratedFile.Write(declaration, Planner.Plan(new Request(declaration), CancellationToken.None).Plan!));
    }
}
