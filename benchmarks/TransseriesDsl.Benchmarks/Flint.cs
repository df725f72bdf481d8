namespace TransseriesDsl.Benchmarks;

/// <summary>FLINT, through a driver that the system's C compiler builds on first use.</summary>
internal static class Flint
{
    private static readonly Driver Library = new("cc", "flint_driver.c", "-lflint", "-lgmp");

    public delegate long ExactSeries(string program, long count);

    public delegate long ModularSeries(string program, long count, long prime);

    public static bool IsInstalled => Library.IsBuilt;

    public static ExactSeries Exact => field ??= Library.Export<ExactSeries>("exact_series");

    public static ModularSeries Modular => field ??= Library.Export<ModularSeries>("modular_series");
}
