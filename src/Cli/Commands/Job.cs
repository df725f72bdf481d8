using System.CommandLine;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.Engine;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Cli.Commands;

/// <summary>One run of a command.</summary>
internal sealed class Job(ParseResult arguments, Answer answer, PlanningContext context)
{
    public ParseResult Arguments => arguments;

    public Answer Answer => answer;

    public PlanningContext Context => context;

    /// <summary>What is being worked on, once the input is read.</summary>
    public Request? Request { get; set; }

    /// <summary>What the progress line says. The worker writes it and the main thread reads it.</summary>
    public string Activity { get; set; } = "Reading";

    /// <summary>Plans as the generator does, and throws its error.</summary>
    public Plan? Plan(Request request)
    {
        Outcome outcome = Planner.Plan(request, context);
        return outcome.Problems.FirstOrDefault(problem => problem.IsError) is { } error ? throw new RefusalException(error) : outcome.Plan;
    }
}
