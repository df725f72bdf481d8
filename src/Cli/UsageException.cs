namespace TransseriesDsl.Cli;

/// <summary>A mistake in the command line, or a file that cannot be read or written. The message is a clause.</summary>
internal sealed class UsageException(string message) : Exception(message);
