using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace TransseriesDsl.Benchmarks;

/// <summary>FLINT, through a driver that the system's C compiler builds on first use.</summary>
internal static class Flint
{
    private static readonly Lazy<nint> Library = new(Build);

    public delegate long ExactSeries(string program, long count);

    public delegate long ModularSeries(string program, long count, long prime);

    public static bool IsInstalled => Library.Value != 0;

    public static ExactSeries Exact => field ??= Export<ExactSeries>("exact_series");

    public static ModularSeries Modular => field ??= Export<ModularSeries>("modular_series");

    private static T Export<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(Library.Value, name));

    private static nint Build()
    {
        string source = Path.Combine(AppContext.BaseDirectory, "flint_driver.c"),
            library = Path.ChangeExtension(source, ".so");
        try
        {
            using Process compiler = Process.Start("cc", ["-O2", "-shared", "-fPIC", source, "-o", library, "-lflint", "-lgmp"]);
            compiler.WaitForExit();
            return compiler.ExitCode == 0 ? NativeLibrary.Load(library) : 0;
        }
        catch (Win32Exception)
        {
            return 0;
        }
    }
}
