using System;
using System.Collections.Generic;
using System.IO;
using System.IO.Compression;
using System.Linq;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.Loader;

// Compares the packages of a release with today's. Arguments: the two feeds, and a folder for today's assemblies.
const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
string released = Unpack(args[0], args[2] + "-released");
string today = Unpack(args[1], args[2]);
var faults = new List<string>();
foreach (string file in Directory.GetFiles(released, "*.dll", SearchOption.AllDirectories))
{
    string name = Path.GetRelativePath(released, file);
    string counterpart = Path.Combine(today, name);
    faults.AddRange(Surface(Load(file, file)).Except(Surface(Load(counterpart, counterpart))).Select(member => $"{name} lost {member}"));

    // The released Polyzetas package accepts any later runtime, and uses its internals.
    faults.AddRange(Unresolved(file, Load(file, counterpart)).Select(cause => $"{name} no longer links: {cause}"));
}

faults.ForEach(Console.WriteLine);
return faults.Count == 0 ? 0 : 1;

static string Unpack(string feed, string folder)
{
    foreach (string pattern in new[] { "TransseriesDsl.?.*.nupkg", "TransseriesDsl.Polyzetas.*.nupkg" })
    {
        using ZipArchive package = ZipFile.OpenRead(Directory.GetFiles(feed, pattern).Single());
        foreach (ZipArchiveEntry entry in package.Entries.Where(entry => entry.FullName.StartsWith("lib/") && entry.Name.EndsWith(".dll")))
        {
            string path = Path.Combine(folder, entry.FullName["lib/".Length..]);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            entry.ExtractToFile(path);
        }
    }

    return folder;
}

// Loads an assembly on its own, with the dependencies that lie beside another file.
static Assembly Load(string file, string beside)
{
    var context = new AssemblyLoadContext(null);
    context.Resolving += (_, name) => context.LoadFromAssemblyPath(Path.Combine(Path.GetDirectoryName(beside)!, name.Name + ".dll"));
    return context.LoadFromAssemblyPath(file);
}

// One line for each thing that compiled code or source can rely on.
static IEnumerable<string> Surface(Assembly assembly)
{
    foreach (Type type in assembly.GetExportedTypes())
    {
        yield return $"{(type.IsValueType ? "struct" : "class")} {type}";
        foreach (Type contract in type.GetInterfaces().Where(contract => contract.IsVisible))
        {
            yield return $"{type} : {contract}";
        }

        foreach (FieldInfo field in type.GetFields(Declared).Where(field => field.IsPublic || field.IsFamily))
        {
            yield return $"{type}: {field} {(field.IsLiteral ? field.GetRawConstantValue() : null)}";
        }

        foreach (MethodBase method in type.GetMembers(Declared).OfType<MethodBase>().Where(method => method.IsPublic || method.IsFamily))
        {
            string parameters = string.Join(", ", method.GetParameters().Select(parameter => parameter.Name + (parameter.IsOptional ? "?" : "")));
            yield return $"{type}: {(method.IsStatic ? "static " : "")}{method} [{parameters}]";
        }
    }
}

// Why a reference to a type, or to a member of a type that is not generic, finds nothing.
static IEnumerable<string> Unresolved(string file, Assembly assembly)
{
    using var image = new PEReader(File.OpenRead(file));
    MetadataReader metadata = image.GetMetadataReader();
    IEnumerable<EntityHandle> members = metadata
        .MemberReferences.Where(member => metadata.GetMemberReference(member).Parent.Kind == HandleKind.TypeReference)
        .Select(member => (EntityHandle)member);
    foreach (EntityHandle reference in metadata.TypeReferences.Select(type => (EntityHandle)type).Concat(members))
    {
        string? cause = null;
        try
        {
            _ = assembly.ManifestModule.ResolveMember(MetadataTokens.GetToken(reference));
        }
        catch (Exception failure) when (failure is MissingMemberException or TypeLoadException or ArgumentException)
        {
            cause = failure.Message;
        }

        if (cause is not null)
        {
            yield return cause;
        }
    }
}
