using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Bodies;

namespace TransseriesDsl.Generator.Reading;

/// <summary>A method that a declaration names, directly or not.</summary>
/// <param name="Declaration">What the engine sees of it.</param>
/// <param name="Site">Its attribute, if it is generated.</param>
/// <param name="Body">Its body, if it is ordinary.</param>
/// <param name="Via">The name in the declaration's own text that leads to it.</param>
internal sealed record Sibling(Declaration Declaration, Site? Site, Body? Body, string Via);

/// <summary>Collects the methods that a declaration depends on and no others, so that an edit to any other leaves its request as it was.</summary>
internal static class SiblingReader
{
    /// <summary>Null if the compiler rejects the attribute of one of them, or if one name leads to methods of two types.</summary>
    public static List<Sibling>? Read(Site site, Declaration declaration, CancellationToken cancellation, out Misuse? clash)
    {
        clash = null;
        List<Sibling> siblings = [];
        Dictionary<string, INamedTypeSymbol?> owners = [];
        if (declaration.Kind != DeclarationKind.Claim)
        {
            owners.Add(declaration.Name, site.Scope);
        }

        HashSet<string> seen = [];
        var pending = new Queue<(string Name, string Via, INamedTypeSymbol? Scope)>(
            Binder.NamesIn(declaration).Select(name => (name, name, site.Scope))
        );
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            (string name, string via, INamedTypeSymbol? scope) = pending.Dequeue();
            IMethodSymbol[] candidates = [.. Candidates(site, scope, name)];
            INamedTypeSymbol? owner = candidates.FirstOrDefault()?.ContainingType;

            // The engine knows a method by its name alone, so all users of a name must mean the same by it.
            if (
                owners.TryGetValue(name, out INamedTypeSymbol? earlier)
                && !SymbolEqualityComparer.Default.Equals(earlier, owner)
                && !SymbolEqualityComparer.Default.Equals(scope, site.Scope)
            )
            {
                clash = new(
                    $"'{name}' means one thing here and another in '{scope?.Name}', where '{via}' leads; rename one of them",
                    site.Syntax.Name.GetLocation()
                );
                return null;
            }

            owners[name] = owner;
            foreach (IMethodSymbol method in seen.Add(name) ? candidates : [])
            {
                IEnumerable<string> names;
                if (Attributes.Defining(method) is not { } attribute)
                {
                    Body body = Body.Of(method, site.Compilation, cancellation);
                    siblings.Add(new(body.Declaration, null, body, via));
                    names = body.Callees.Select(callee => callee.Name);
                }
                else if (attribute == site.Attribute)
                {
                    continue;
                }
                else
                {
                    var other = new Site(method, attribute, site.Compilation);
                    if (Subject.DeclarationOf(other) is not { } used)
                    {
                        return null;
                    }

                    siblings.Add(new(used, other, null, via));
                    names = Binder.NamesIn(used);
                }

                foreach (string next in names)
                {
                    pending.Enqueue((next, via, method.ContainingType));
                }
            }
        }

        return siblings;
    }

    /// <summary>The overloads that a name can mean, those over <c>double</c> first. As in C#, the innermost type that has the name holds them.</summary>
    private static IEnumerable<IMethodSymbol> Candidates(Site site, INamedTypeSymbol? scope, string name)
    {
        while (scope is not null && scope.GetMembers(name).IsEmpty)
        {
            scope = scope.ContainingType;
        }

        IReadOnlyList<ISymbol> members =
            site.Target is IMethodSymbol { MethodKind: MethodKind.LocalFunction } && site.Target.Name == name
                ? [site.Target]
                : scope?.GetMembers(name) ?? (IReadOnlyList<ISymbol>)[];
        if (members.Count == 0)
        {
            return [];
        }

        IMethodSymbol[] methods = [.. members.OfType<IMethodSymbol>().Where(method => !method.DeclaringSyntaxReferences.IsEmpty)];
        IMethodSymbol[] fit = [.. methods.Where(method => Attributes.Defining(method) is not null || BodyReader.Flaw(method) is null)];

        // A method such as Log(string) does not hide the function. Any other is kept, to be told why it is no formula.
        return fit.Length == 0 && FunctionTable.Find(name) is null
            ? methods.Take(1)
            : fit.OrderBy(method => method.Parameters.Count(parameter => parameter.Type.SpecialType != SpecialType.System_Double));
    }
}
