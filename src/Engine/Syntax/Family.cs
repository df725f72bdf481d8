using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>The declarations of one request: finds them by name, reads each once, and bounds the size of all together.</summary>
internal sealed class Family(Request request)
{
    private readonly ILookup<string, Declaration> byName = request
        .Siblings.Append(request.Subject)
        .Where(sibling => sibling.Kind != DeclarationKind.Claim && sibling.Lookup != Lookup.ByCall)
        .ToLookup(sibling => sibling.Name);

    private readonly Dictionary<Declaration, Outline> outlines = [];
    private readonly List<Declaration> reading = [];
    private readonly Dictionary<(Outline Sibling, string Arguments), Definition> definitions = [];
    private readonly List<Outline> binding = [];
    private readonly Dictionary<Formula, int> identities = [];
    private int nodes;
    private int depth;

    public IEnumerable<string> Names => byName.Select(group => group.Key);

    /// <summary>Whether numbers stand for some of the subject's parameters.</summary>
    public bool HasValues { get; init; }

    public List<Problem> Warnings { get; } = [];

    public Nesting Nesting { get; } = new();

    /// <summary>The siblings written out so far, with their facts, so that equal uses share their nodes.</summary>
    public Dictionary<(Outline Sibling, string Arguments), (Formula Formula, IReadOnlyList<Fact> Facts)> Inlined { get; } = [];

    /// <summary>The method that <paramref name="user"/> means by a name: of overloads, another one, with that many parameters.</summary>
    public Declaration? Find(string name, int arguments, Declaration user)
    {
        // [Expansion("Gamma(x)")] on a method Gamma means the function.
        bool namesFunction =
            name == user.Name
            && user.Kind != DeclarationKind.Claim
            && FunctionTable.Find(name) is not null
            && !byName[name].Any(sibling => sibling.Lookup == Lookup.Chosen && sibling != user);
        if (namesFunction || !byName.Contains(name))
        {
            return null;
        }

        int wanted = arguments > 0 ? arguments : Math.Max(1, user.Parameters.Count);
        return byName[name]
            .OrderBy(sibling => sibling == user)
            .ThenBy(sibling => sibling.Lookup != Lookup.Chosen)
            .ThenBy(sibling => Math.Max(1, sibling.Parameters.Count) != wanted)
            .ThenBy(sibling => sibling.Kind != DeclarationKind.Method)
            .First();
    }

    public Declaration? WithIdentity(string identity) => request.Siblings.Prepend(request.Subject).FirstOrDefault(one => one.Identity == identity);

    public Outline OutlineOf(Declaration declaration, SourceSpan use)
    {
        if (outlines.TryGetValue(declaration, out Outline? outline))
        {
            return outline;
        }

        if (reading.Contains(declaration))
        {
            throw Cycle(reading.SkipWhile(other => other != declaration), use);
        }

        if (reading.Count > SyntaxLimits.Nesting)
        {
            throw SyntaxLimits.TooDeep(use);
        }

        reading.Add(declaration);
        outline = new Outline(declaration, reading.Count == 1 && outlines.Count == 0 ? null : declaration.Identity, this);
        reading.RemoveAt(reading.Count - 1);
        return outlines[declaration] = outline;
    }

    /// <summary>A declaration with values for its parameters: one object for each choice of them.</summary>
    public Definition DefinitionOf(Outline outline, IReadOnlyList<Formula> arguments, SourceSpan use)
    {
        (Outline, string) key = (outline, KeyOf(arguments));
        if (definitions.TryGetValue(key, out Definition? definition))
        {
            return definition;
        }

        if (binding.Contains(outline))
        {
            throw Cycle(binding.SkipWhile(other => other != outline).Select(other => other.Source), use);
        }

        binding.Add(outline);
        definition = new DefinitionBinder(outline, arguments, this).Bind();
        binding.RemoveAt(binding.Count - 1);
        return definitions[key] = definition;
    }

    /// <summary>A text that two lists of arguments share only if they are equal.</summary>
    public string KeyOf(IEnumerable<Formula> arguments) => string.Join(",", arguments.Select(KeyOf));

    /// <summary>Counts a node that is being bound, against the limits on size and on the binder's own recursion.</summary>
    public void Enter(SourceSpan span)
    {
        if (++depth > SyntaxLimits.Height)
        {
            throw SyntaxLimits.TooDeep(span);
        }

        if (++nodes > SyntaxLimits.Nodes)
        {
            const string Message = "the formula has more than 500,000 parts once the methods that it names are written out";
            throw new RefusalException(ProblemId.Limit, Message, SourceSpan.Whole(Part.Text));
        }
    }

    public void Leave() => depth--;

    private static RefusalException Cycle(IEnumerable<Declaration> path, SourceSpan use)
    {
        string[] names = [.. path.Select(step => step.Name)];
        return new RefusalException(ProblemId.Cycle, $"'{names[0]}' is defined by itself: {string.Join(" -> ", names)} -> {names[0]}", use);
    }

    private string KeyOf(Formula argument)
    {
        if (argument is Variable or Parameter)
        {
            return argument is Parameter parameter ? parameter.Name : "#";
        }

        if (argument.TryGetRational(out Rational value))
        {
            return value.ToString();
        }

        if (!identities.TryGetValue(argument, out int identity))
        {
            identities.Add(argument, identity = identities.Count);
        }

        return FormattableString.Invariant($"#{identity}");
    }
}
