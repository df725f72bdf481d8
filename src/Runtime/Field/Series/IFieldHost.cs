namespace TransseriesDsl.CompilerServices;

/// <summary>Runs the requests to a field that still needs the engine after it has been handed to a user.</summary>
internal interface IFieldHost
{
    T Run<T>(Func<T> reading, CancellationToken cancellation);
}
