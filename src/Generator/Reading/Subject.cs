using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Reading;

/// <summary>
/// An attribute read in full. The generator and the analyzer both start here, so they agree on what is a mistake.
/// </summary>
/// <param name="Site">The attribute.</param>
/// <param name="Request">What to ask of the engine; null after a misuse, or if the compiler rejects the attribute.</param>
/// <param name="Misuse">Why the method cannot carry the attribute.</param>
internal sealed record Subject(Site Site, Request? Request, Misuse? Misuse)
{
    public static Subject Read(Site site, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Declaration? declaration = Attributes.Read(site.Attribute, site.Target.Name);
        if (declaration is null)
        {
            return new(site, null, null);
        }

        if (declaration.Kind != DeclarationKind.Claim)
        {
            if (PartialMethods.WhyClosed(site) is { } closed)
            {
                return new(site, null, closed);
            }

            var method = (IMethodSymbol)site.Target;
            MethodSignature signature = SignatureReader.Read(method);
            if ((PartialMethods.WhyUnfit(method) ?? signature.Misuse) is { } misuse)
            {
                return new(site, null, misuse);
            }

            declaration = declaration with { Signature = signature.Signature, NumberType = signature.NumberType, Parameters = new(signature.Values.Select(value => value.Name)) };
        }

        return new(site, new Request(declaration), null);
    }
}
