using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Cli;

internal enum ExitCode
{
    Success = 0,
    FalseClaim = 1,
    BadInput = 2,

    /// <summary>The input is well formed, but has no expansion or no single solution.</summary>
    NoAnswer = 3,
    Undecided = 4,
    Defect = 70,
    Interrupted = 130,
}

internal static class ExitCodes
{
    public static ExitCode Of(Problem? error) =>
        error?.Id switch
        {
            null => ExitCode.Success,
            ProblemId.FalseClaim => ExitCode.FalseClaim,
            ProblemId.Undecided or ProblemId.Limit => ExitCode.Undecided,
            ProblemId.Defect => ExitCode.Defect,
            < ProblemId.Oscillates => ExitCode.BadInput,
            _ => ExitCode.NoAnswer,
        };
}
