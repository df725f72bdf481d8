using System.CommandLine;
using System.Text.Json.Nodes;
using TransseriesDsl.Cli.Input;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Commands;

/// <summary>What all commands share: a text and options in, the engine on a thread of its own, an answer and diagnostics out.</summary>
internal abstract class FormulaCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string?> text;

    protected FormulaCommand(Terminal terminal, string name, string subject, string description)
        : base(name, description)
    {
        this.terminal = terminal;
        text = new(subject) { Arity = ArgumentArity.ZeroOrOne, Description = $"The {subject}. Without it, or with '-', standard input is read." };
        Add(text);
        AddAll(Shared.File, Shared.At, Shared.Assume, Shared.Complex, Shared.Parameters, Shared.With, Shared.WorkLimit);
        SetAction(async (arguments, cancellation) => (int)await RunAsync(arguments, cancellation));
    }

    protected SharedOptions Shared { get; } = new();

    public static bool LooksLikeOption(string word) =>
        word is ['-', '-', _, ..] && word.Skip(2).TakeWhile(c => c != '=').All(c => char.IsAsciiLetter(c) || c == '-');

    protected void AddAll(params Option[] options) => Array.ForEach(options, Add);

    /// <summary>Adjusts the declaration, which arrives as that of a <c>Transseries</c> method with the shared options.</summary>
    protected virtual Declaration Declare(Declaration declaration, ParseResult arguments) => declaration;

    /// <summary>Whether the command may change a real series to a complex one.</summary>
    protected virtual bool PicksType(ParseResult arguments) => true;

    protected virtual Action<string>? Tracer(ParseResult arguments, Answer answer) => null;

    /// <summary>Runs the engine and fills in the answer. A refusal is thrown.</summary>
    protected abstract void Compute(Request request, Job job);

    private async Task<ExitCode> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var answer = new Answer(arguments.GetValue(Shared.Format));
        var work = new Work(arguments.GetValue(Shared.WorkLimit) ?? Work.DefaultLimit, cancellation);
        var job = new Job(arguments, answer, new PlanningContext(work) { Trace = Tracer(arguments, answer) });
        Problem? error = null;
        try
        {
            // The worker is a background thread, so Ctrl+C need not wait for a blocked read or one huge multiplication.
            Task worker = Task.Run(() => DeepStack.Run(() => Execute(job)), cancellation);
            await terminal.WaitAsync(
                worker,
                () => $"{job.Activity} ({(double)work.Spent / work.Limit:0%} of the work limit; Ctrl+C stops)",
                cancellation
            );
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            terminal.Note("interrupted");
            return ExitCode.Interrupted;
        }
        catch (UsageException usage)
        {
            terminal.Fail(usage.Message);
            return ExitCode.BadInput;
        }
        catch (Exception exception)
        {
            error = Problem.Of(exception);
        }

        List<Problem> problems = [.. job.Context.Warnings.Append(error).OfType<Problem>()];
        answer.Json["problems"] = new JsonArray([.. problems.Select(problem => ProblemReport.ToJson(problem, job.Request))]);
        try
        {
            answer.Write(terminal.Output);
        }
        catch (OutOfMemoryException shortage)
        {
            problems.AddRange(error is null ? [error = Problem.Of(shortage)] : []);
        }

        answer.Notes.ForEach(note => terminal.Note("note: " + note));
        problems.ForEach(problem => ProblemReport.Write(terminal, problem, job.Request));
        if (error?.Id == ProblemId.Limit && work.Spent > work.Limit)
        {
            terminal.Note($"  try: --work-limit {Math.Min(work.Limit, long.MaxValue / 40) * 10}");
        }

        return ExitCodes.Of(error);
    }

    private Job Execute(Job job)
    {
        ParseResult arguments = job.Arguments;
        var declaration = new Declaration(DeclarationKind.Expansion, string.Empty, ReadText(arguments))
        {
            Signature = Signature.Transseries,
            Parameters = Declarations.Names(arguments.GetValue(Shared.Parameters)),
            At = arguments.GetValue(Shared.At),
            Assume = arguments.GetValue(Shared.Assume),
            Complex = arguments.GetValue(Shared.Complex),
            Near = arguments.GetValue(Shared.Near),
            Initial = arguments.GetValue(Shared.Initial),
            Domain = arguments.GetValue(Shared.Domain),
        };
        job.Request = new Request(
            Declare(declaration, arguments),
            Declarations.Siblings(arguments.GetValue(Shared.With) ?? []),
            job.Context.Work.Limit
        );
        job.Activity = "Working";
        Declaration subject = job.Request.Subject;
        bool mayWiden = PicksType(arguments) && subject.Signature is Signature.Transseries or Signature.Solutions;
        subject = mayWiden && subject.Complex ? Widening.AsComplex(subject) : subject;
        while (true)
        {
            try
            {
                Compute(job.Request with { Subject = subject }, job);
                return job;
            }
            catch (RefusalException refusal) when (mayWiden && job.Answer.Lines.Count == 0 && Wider(subject, refusal.Problem) is { } wider)
            {
                subject = wider;
            }
        }
    }

    /// <summary>Waves and a written <c>I</c> show that the wider type is meant; a value that is merely not real may be a mistake.</summary>
    private static Declaration? Wider(Declaration subject, Problem problem)
    {
        bool HoldsUnit() => Binder.NamesIn(subject).Contains(Builtins.ImaginaryUnit.Name);
        return problem.Id switch
        {
            ProblemId.NotGridBased when !subject.Steady => subject with { Steady = true },
            _ when subject.ReturnsComplex => null,
            ProblemId.Oscillates => Widening.AsComplex(subject) with { MayOscillate = !HoldsUnit() },
            ProblemId.Undefined when HoldsUnit() => Widening.AsComplex(subject),
            _ => null,
        };
    }

    private string ReadText(ParseResult arguments) =>
        (arguments.GetValue(text), arguments.GetValue(Shared.File)) switch
        {
            ({ } word, _) when LooksLikeOption(word) => throw new UsageException($"unknown option '{word}'"),
            (not null, not null) => throw new UsageException($"give the {text.Name} or --file, not both"),
            (null or "-", null or "-") => terminal.Input is { } input
                ? TextInput.Read(input, "standard input")
                : throw new UsageException($"the {text.Name} is missing: give it as an argument, with --file, or through a pipe"),
            (_, { } path) => TextInput.ReadFile(path),
            ({ } given, _) => given,
        };
}
