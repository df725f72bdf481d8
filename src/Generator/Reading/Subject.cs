using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Output;

namespace TransseriesDsl.Generator.Reading;

/// <summary>An attribute read in full. The generator and the analyzer both start here, so they agree on what is a mistake.</summary>
/// <param name="Site">The attribute.</param>
/// <param name="Request">What to ask of the engine; null after a misuse, or if the compiler rejects an attribute.</param>
/// <param name="Siblings">Where the request's siblings come from.</param>
/// <param name="Misuse">Why the method cannot carry the attribute.</param>
internal sealed record Subject(Site Site, Request? Request, IReadOnlyList<Sibling> Siblings, Misuse? Misuse)
{
    /// <summary>What the generated method tests first, if it is the twin of a method with guards.</summary>
    public TwinGuard? Guard { get; init; }

    public static Subject Read(Site site, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Misuse? misuse = Attributes.KindOf(site.Attribute) == DeclarationKind.Claim ? null : WhyMisused(site);
        if (misuse is not null || DeclarationOf(site) is not { } declaration)
        {
            return new(site, null, [], misuse);
        }

        var reader = new SiblingReader(site, cancellation);
        if (reader.Read(declaration) is not { } siblings)
        {
            return new(site, null, [], reader.Clash);
        }

        TwinGuard? guard = null;
        if (Twins.Original(site, declaration, siblings) is { Body: { } body } original)
        {
            if ((guard = Twins.Guard(site, declaration, body)) is null)
            {
                string message = $"the guards of '{body.Method.Name}' are too long to repeat here, or call a method that is out of reach";
                return new(site, null, [], new(message, site.Syntax.Name.GetLocation()));
            }

            siblings.Remove(original);
            Declaration guarded = body.Declare(isGuarded: true) with { Name = original.Declaration.Name, Lookup = Lookup.Chosen };
            siblings.Insert(0, original with { Declaration = guarded, IsGuarded = true });
        }

        return new(site, new Request(declaration, new(siblings.Select(sibling => sibling.Declaration))), siblings, null) { Guard = guard };
    }

    /// <summary>The attribute with its method's signature, or null if the compiler rejects its arguments.</summary>
    public static Declaration? DeclarationOf(Site site)
    {
        Declaration? declaration = Attributes.Read(site.Attribute, site.Target.Name);
        if (declaration is null || site.Target is not IMethodSymbol method)
        {
            return declaration;
        }

        string[] numbers =
        [
            .. method
                .Parameters.Where(parameter => parameter.Type.IsNumber())
                .Select(parameter => parameter.Name),
        ];
        if (declaration.Kind == DeclarationKind.Claim)
        {
            // A claim may stand on any method, and has its parameters only if it speaks of the first.
            return numbers.Length > 0 && Binder.NamesIn(declaration).Contains(numbers[0]) ? declaration with { Parameters = numbers } : declaration;
        }

        MethodSignature signature = SignatureReader.Read(method);
        return declaration with
        {
            Identity = method.Identity(),
            Signature = signature.Signature,
            IsGeneral = SignatureReader.FamilyMember(method.ReturnType) is not null,
            NumberType = signature.NumberType,
            Parameters = new(signature.Misuse is null ? signature.Values.Select(value => value.Name) : numbers),
            IntegerParameters = new(signature.Values.Where(value => value.Type.IsInteger()).Select(value => value.Name)),
            Spans = signature.Values.Skip(1).Any(SignatureReader.IsSpan) ? new(signature.Values.Select(SignatureReader.IsSpan)) : default,
        };
    }

    private static Misuse? WhyMisused(Site site) =>
        site.Target is not IMethodSymbol method ? null
        : Attributes.Defining(method) != site.Attribute
            ? new($"'{method.Name}' is already defined by another attribute", site.Syntax.Name.GetLocation())
        : PartialMethods.WhyClosed(site) ?? PartialMethods.WhyUnfit(method) ?? SignatureReader.Read(method).Misuse;
}
