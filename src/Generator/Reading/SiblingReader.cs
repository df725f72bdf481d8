using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Bodies;

namespace TransseriesDsl.Generator.Reading;

/// <summary>A method that a declaration uses, directly or not.</summary>
/// <param name="Declaration">What the engine sees of it.</param>
/// <param name="Site">The attribute that gives its formula, if that stands in this project.</param>
/// <param name="Body">Its body, if no attribute gives its formula.</param>
/// <param name="Via">The name in the declaration's own text that leads to it.</param>
internal sealed record Sibling(Declaration Declaration, Site? Site, Body? Body, string Via)
{
    /// <summary>Whether the generated method tests the body's guards itself, so that the formula leaves them out.</summary>
    public bool IsGuarded { get; init; }
}

/// <summary>Collects the methods that a declaration depends on and no others, so that an edit to any other leaves its request as it was.</summary>
internal sealed class SiblingReader(Site site, CancellationToken cancellation)
{
    private readonly List<Sibling> siblings = [];

    /// <summary>The type whose methods each name means. The engine knows a name by itself, so all its users must mean the same by it.</summary>
    private readonly Dictionary<string, INamedTypeSymbol?> owners = [];
    private readonly Queue<(string Name, string Via, MethodLookup Lookup)> names = [];
    private readonly Queue<(IMethodSymbol Method, string Via)> callees = [];

    /// <summary>Why a name cannot be followed.</summary>
    public Misuse? Clash { get; private set; }

    /// <summary>Null if the compiler rejects the attribute of one of them, or if one name leads to methods of two types.</summary>
    public List<Sibling>? Read(Declaration declaration)
    {
        Mention(declaration, site, null);
        while (names.Count + callees.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!(names.Count > 0 ? FollowName(declaration) : FollowCall()))
            {
                return null;
            }
        }

        return siblings;
    }

    private void Mention(Declaration declaration, Site home, string? via)
    {
        var lookup = new MethodLookup(home, cancellation);
        foreach (string name in Binder.NamesIn(declaration))
        {
            names.Enqueue((name, via ?? name, lookup));
        }
    }

    private bool FollowName(Declaration subject)
    {
        (string name, string via, MethodLookup lookup) = names.Dequeue();
        (IMethodSymbol[] methods, bool isChosen) = lookup.Find(name);

        // In the attribute on a method Gamma, that name means the function.
        if (!isChosen && lookup.Site != site && lookup.Site.Target.Name == name && FunctionTable.Find(name) is not null)
        {
            return true;
        }

        INamedTypeSymbol? owner = methods.FirstOrDefault()?.ContainingType;
        bool isKnown = owners.TryGetValue(name, out INamedTypeSymbol? earlier);
        if (!isKnown && name == subject.Name && subject.Kind != DeclarationKind.Claim && lookup.Site != site)
        {
            (earlier, owners[name]) = (site.Scope, site.Scope);
        }
        else if (!isKnown)
        {
            earlier = owners[name] = owner;
        }

        if (methods.Select(method => method.ContainingType).Append(earlier).Any(type => !SymbolEqualityComparer.Default.Equals(type, owner)))
        {
            string other = lookup.Site == site ? "in another type" : $"in '{lookup.Site.Scope?.Name}', where '{via}' leads";
            Clash = new($"'{name}' means one thing here and another {other}; rename one of them", site.Syntax.Name.GetLocation());
            return false;
        }

        return isKnown || methods.All(method => Add(method, name, isChosen ? Lookup.Chosen : Lookup.ByName, via));
    }

    private bool FollowCall()
    {
        (IMethodSymbol method, string via) = callees.Dequeue();
        return siblings.Exists(known => known.Declaration.Identity == method.Identity()) || Add(method, method.Name, Lookup.ByCall, via);
    }

    private bool Add(IMethodSymbol method, string name, Lookup lookup, string via)
    {
        Site? SiteOf(AttributeData attribute) =>
            attribute.ApplicationSyntaxReference is { } source && site.Compilation.ContainsSyntaxTree(source.SyntaxTree)
                ? new Site(method, attribute, site.Compilation)
                : null;

        void Keep(Declaration declaration, Site? home, Body? body) =>
            siblings.Add(new(declaration with { Name = name, Lookup = lookup }, home, body, via));

        if (Attributes.Defining(method) is { } defining && SiteOf(defining) is { } generated)
        {
            if (defining == site.Attribute)
            {
                return true;
            }

            if (Subject.DeclarationOf(generated) is not { } used)
            {
                return false;
            }

            Keep(used, generated, null);
            Mention(used, generated, via);
        }
        else if (Meanings.Of(method, site.Compilation) is { } means)
        {
            Declaration meant = Meanings.Declare(method, means);
            Keep(meant, SiteOf(means), null);
            if (SiteOf(means) is { Attribute.ConstructorArguments.Length: 1 } home)
            {
                Mention(meant, home, via);
            }
        }
        else
        {
            Body body = Body.Of(method, site.Syntax, site.Compilation, cancellation);
            Keep(body.Declare(), null, body);
            body.Callees.ToList().ForEach(callee => callees.Enqueue((callee, via)));
        }

        return true;
    }
}
