using TransseriesDsl.Polyzetas;
using TransseriesDsl.PolyzetaTable;

if (args is not [string path] || path.StartsWith('-'))
{
    Console.Error.WriteLine("Usage: dotnet run --project tools/PolyzetaTable -- src/Polyzetas/Relations/Reductions.txt");
    return 2;
}

List<Solution> solutions = [];
for (int weight = 2; weight <= Polyzeta.MaxWeight; weight++)
{
    solutions.Add(Solver.Solve(new DoubleShuffle(weight), Solver.Irreducibles));
    Console.WriteLine($"weight {weight}: dimension {solutions[^1].Dimension}, {solutions[^1].Primes} primes");
}

try
{
    File.WriteAllText(path, TableWriter.Write(solutions));
    return 0;
}
catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
{
    Console.Error.WriteLine($"Cannot write the table: {exception.Message}");
    return 1;
}
