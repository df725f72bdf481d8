using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Bodies;

namespace TransseriesDsl.Generator.Cancellation;

/// <summary>Encloses the values of a phrase in double-doubles. To expand each sum of a library would cost half as much as to compile it.</summary>
internal sealed class Probe
{
    // Both bound what one sum may cost while the user types: about a hundredth of a second.
    private const int MostSteps = 200;
    private const long WorkLimit = 100_000;

    private static readonly WideArithmetic Arithmetic = new([]);

    private readonly RoutineInterpreter interpreter;

    private Probe(Routine routine, IReadOnlyList<int> inputs) => (interpreter, Inputs) = (new(routine), inputs);

    /// <summary>The positions of the parameters that the phrase reads.</summary>
    public IReadOnlyList<int> Inputs { get; }

    /// <summary>Null if the phrase is too large, or calls a method that has a formula of its own.</summary>
    public static Probe? Of(Phrase phrase, CancellationToken cancellation)
    {
        try
        {
            EquatableArray<BodyStep> steps = StepWriter.Write(phrase).Steps;
            if (steps.Count > MostSteps || steps.Any(step => step.Operation == BodyOperation.Index))
            {
                return null;
            }

            int[] inputs = [.. steps.Where(step => step.Operation == BodyOperation.Parameter).Select(step => (int)step.Value.Numerator)];
            string[] names = [.. Enumerable.Range(0, inputs.DefaultIfEmpty().Max() + 1).Select(i => FormattableString.Invariant($"v{i}"))];
            Formula formula = Binder.Bind(new Request(new Declaration(DeclarationKind.Method, "", "") { Parameters = names, Body = steps })).Formula!;
            var lowering = new InputLowering(new Circuit(new Work(WorkLimit, cancellation), anyPrecision: false), names);
            return new(lowering.Circuit.ToRoutine([lowering.Lower(formula)]), inputs);
        }
        catch (Exception failure) when (failure is UnreadableException or RefusalException or TransseriesException)
        {
            return null;
        }
    }

    public Wide At(Wide[] arguments) => interpreter.Run<Wide>(Arithmetic, arguments, [])[0];

    private sealed class InputLowering(Circuit circuit, string[] names) : Lowering(circuit)
    {
        protected override Gate Resolve(Formula formula) => Circuit.Input(formula is Parameter parameter ? Array.IndexOf(names, parameter.Name) : 0);
    }
}
