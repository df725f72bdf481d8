using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace TransseriesDsl.Benchmarks;

/// <summary>A native library that the system's compiler builds from one source file on first use.</summary>
internal sealed class Driver(string compiler, string file, params string[] options)
{
    private readonly Lazy<nint> library = new(() => Build(compiler, Path.Combine(AppContext.BaseDirectory, file), options));

    public bool IsBuilt => library.Value != 0;

    public T Export<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library.Value, name));

    private static nint Build(string compiler, string source, string[] options)
    {
        string output = Path.ChangeExtension(source, ".so");
        try
        {
            using Process process = Process.Start(compiler, ["-O2", "-shared", "-fPIC", source, "-o", output, .. options]);
            process.WaitForExit();
            return process.ExitCode == 0 ? NativeLibrary.Load(output) : 0;
        }
        catch (Win32Exception)
        {
            return 0;
        }
    }
}
