using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>A declaration's texts as trees, and the role of each name: unknown, parameter or variable.</summary>
internal sealed class Outline
{
    private readonly Family family;
    private readonly Dictionary<Part, SourceText> texts = [];
    private readonly List<string> parameters = [];
    private readonly HashSet<string> parameterSet = [];
    private readonly HashSet<string> bareNames;
    private readonly HashSet<string> unknownSet = [];

    public Outline(Declaration source, string? owner, Family family)
    {
        Source = source;
        this.family = family;
        foreach ((Part part, string text) in TextsOf(source))
        {
            texts.Add(part, new SourceText(text, owner, part));
        }

        bareNames = [.. texts.Values.SelectMany(text => text.BareNames)];
        Variables = Parse(Part.Variables) is { } names ? ReadVariables(names.Tuple()) : [];
        AddParameters(source.Parameters.Skip(1));

        // The order matters: how a bracket after a name is read depends on the roles found so far.
        Parser? assume = Parse(Part.Assume);
        Facts = assume?.Facts() ?? [];
        Integers = assume?.Integers ?? [];
        AddParameters(AssumedNames());
        Unknowns = source.Kind == DeclarationKind.Equation ? FindUnknowns() : [];
        unknownSet.UnionWith(Unknowns);
        Parser parser = Parse(Part.Text)!;
        Statements = source.Kind switch
        {
            DeclarationKind.Equation => parser.Equations(),
            DeclarationKind.Claim => [parser.Claim()],
            _ => [],
        };
        Formula =
            source.Body.Count > 0 ? new Node(NodeKind.Body, texts[Part.Text].Whole)
            : Statements.Count == 0 ? parser.Formula()
            : null;
        At = Variables.Count == 0 ? Parse(Part.At)?.Point() : null;
        Centre = (Variables.Count == 0 ? null : Parse(Part.At)?.Tuple()) ?? [];
        Near = Parse(Part.Near)?.Formula();
        Initial = Parse(Part.Initial)?.Conditions() ?? [];
        Domain = Parse(Part.Domain)?.Interval();

        Node[] roots = Formula is null ? [.. Statements.SelectMany(Sides)] : [Formula];
        InheritParameters(roots.Concat(Near is null ? [] : [Near]));
        Variable = Variables.Concat(source.Parameters).FirstOrDefault() ?? FindVariable(roots);

        // The general solution splits into cases by itself, so its parameters need no facts.
        AddParameters(source.IsGeneral && Candidates(roots).Contains(Variable) ? Candidates(roots).Where(name => name != Variable) : []);
    }

    public Declaration Source { get; }

    public string Variable { get; }

    /// <summary>The method's further parameters, the names in <c>Assume</c>, and those that siblings take by name.</summary>
    public IReadOnlyList<string> Parameters => parameters;

    /// <summary>The names in <c>Variables</c>.</summary>
    public IReadOnlyList<string> Variables { get; } = [];

    /// <summary>With those, the constants in <c>At</c>.</summary>
    public IReadOnlyList<Node> Centre { get; }

    public IReadOnlyList<string> Unknowns { get; }

    public Node? Formula { get; }

    public IReadOnlyList<Comparison> Statements { get; }

    public PointSyntax? At { get; }

    public Node? Near { get; }

    public IReadOnlyList<Comparison> Initial { get; }

    public IReadOnlyList<Comparison> Facts { get; }

    public IReadOnlyList<Token> Integers { get; }

    public IntervalSyntax? Domain { get; }

    public static IEnumerable<(Part Part, string Text)> TextsOf(Declaration source)
    {
        (Part Part, string? Text)[] all =
        [
            (Part.Text, source.Text ?? string.Empty),
            (Part.At, source.At),
            (Part.Near, source.Near),
            (Part.Initial, source.Initial),
            (Part.Assume, source.Assume),
            (Part.Domain, source.Domain),
            (Part.Variables, source.Variables),
        ];
        return all.Where(item => item.Text is not null).Select(item => (item.Part, item.Text!));
    }

    public SourceText Text(Part part) => texts[part];

    public bool IsUnknown(string name) => unknownSet.Contains(name);

    /// <summary>The sibling that a name or an application means, unless a local name hides it.</summary>
    public Declaration? SiblingOf(Node node) =>
        IsUnknown(node.Name) || (node.Kind == NodeKind.Name && IsDeclared(node.Name)) ? null : family.Find(node.Name, node.Children.Count, Source);

    /// <summary>Whether this is the <c>O(g)</c> or <c>o(g)</c> of a claim.</summary>
    public bool IsLandau(Node node) => node is { Kind: NodeKind.Apply, Name: "O" or "o", Primes: 0 } && SiblingOf(node) is null;

    /// <summary>The names in a tree that have no meaning yet, in the order of their appearance.</summary>
    public IEnumerable<string> FreeNames(Node root)
    {
        var names = new List<string>();
        Collect(root, names, []);
        return names.Distinct();
    }

    private static Node[] Sides(Comparison comparison) => [comparison.Left, comparison.Right];

    private static List<string> ReadVariables(List<Node> items)
    {
        List<string> names = [];
        foreach (Node item in items)
        {
            if (item is not { Kind: NodeKind.Name, Primes: 0 } || names.Contains(item.Name) || names.Count == SyntaxLimits.Variables)
            {
                throw new RefusalException(ProblemId.BadProperty, "Variables lists up to 12 different names, such as x, y", item.Span);
            }

            names.Add(item.Name);
        }

        return names;
    }

    private Parser? Parse(Part part) =>
        texts.TryGetValue(part, out SourceText? text)
            ? new Parser(text, name => IsValue(name, part))
            {
                IsTaken = name =>
                    IsDeclared(name) || IsUnknown(name) || ((name != Source.Name || Source.Kind == DeclarationKind.Claim) && IsSibling(name)),
                IsUnknown = IsUnknown,
            }
            : null;

    private bool IsDeclared(string name) =>
        parameterSet.Contains(name) || Variables.Contains(name) || (Source.Parameters.Count > 0 && Source.Parameters[0] == name);

    private bool IsSibling(string name) => family.Find(name, 1, Source) is not null;

    /// <summary>The built-in function of a name, unless that gives way to a variable here.</summary>
    private Function? Builtin(string name) =>
        FunctionTable.Find(name) is { } function && !(function.Has(Traits.GivesWay) && (IsDeclared(name) || bareNames.Contains(name)))
            ? function
            : null;

    private bool IsFunction(string name) => Builtin(name) is not null || (name != Source.Name && IsSibling(name));

    private bool IsValue(string name, Part part)
    {
        if (IsUnknown(name) || (IsSibling(name) && !IsDeclared(name)))
        {
            return false;
        }

        // A parameter may share its name with a function; the binder judges an application of it.
        if (Builtin(name) is { } builtin)
        {
            bool isLocal = IsDeclared(name) || (part == Part.Assume && bareNames.Contains(name));
            return builtin.IsConstant || (isLocal && !IsApplied(name, part));
        }

        return !(IsSibling(name) && IsApplied(name, part)) && (IsDeclared(name) || bareNames.Contains(name));
    }

    private bool IsApplied(string name, Part part) => texts[part].AppliedNames.Contains(name);

    private void AddParameters(IEnumerable<string> names) =>
        parameters.AddRange([.. names.Where(name => !IsDeclared(name) && parameterSet.Add(name))]);

    /// <summary>Every name in a fact is a parameter, but for the constants; <c>e</c> is one in a fact about nothing else.</summary>
    private IEnumerable<string> AssumedNames()
    {
        foreach (Comparison fact in Facts)
        {
            string[] names =
            [
                .. Sides(fact).SelectMany(side => side.SelfAndDescendants()).Where(node => node.Kind == NodeKind.Name).Select(node => node.Name),
            ];
            string[] free = [.. names.Where(name => FunctionTable.Find(name) is not { IsConstant: true } && !FunctionTable.IsInfinity(name))];
            foreach (string name in free.Length > 0 ? free : names.Where(name => name is "e" or "E"))
            {
                yield return name;
            }
        }
    }

    private List<string> FindUnknowns()
    {
        IReadOnlyList<Token> tokens = texts[Part.Text].Tokens;
        int equations = tokens.Count(token => token.Kind == TokenKind.Equal);
        string[] names = [.. tokens.Where(token => token.Kind == TokenKind.Name && !IsDeclared(token.Text)).Select(token => token.Text).Distinct()];
        if (Variables.Count > 0)
        {
            return [.. names.Where(name => !IsFunction(name) && !FunctionTable.IsInfinity(name) && !name.Contains('.'))];
        }

        if (equations <= 1 && names.Contains("y"))
        {
            return ["y"];
        }

        var marked = new HashSet<string>(Marked(texts[Part.Text]));
        marked.UnionWith(texts.TryGetValue(Part.Initial, out SourceText? initial) ? Marked(initial) : []);
        marked.IntersectWith(names);

        // The unknown of a recurrence may have no mark but that it always has an argument, and is no function.
        SourceText text = texts[Part.Text];
        string[] sequences = [.. names.Where(name => text.AppliedNames.Contains(name) && !bareNames.Contains(name) && !IsFunction(name))];
        if (marked.Union(sequences).Count() == equations)
        {
            marked.UnionWith(sequences);
        }
        else if (sequences.Length == equations && !tokens.Any(token => token.Kind == TokenKind.Prime) && !names.Contains("y"))
        {
            marked = [.. sequences];
        }

        if (marked.Count < equations)
        {
            marked.Add("y");
        }

        // Too many: the left side of "x = u*exp(u)" is the variable, and a sibling may carry a prime.
        if (marked.Count > equations || (equations == 1 && marked.Contains("x") && !tokens.Any(token => token.Kind == TokenKind.Prime)))
        {
            marked.RemoveWhere(name => name == "x" || (name != Source.Name && IsSibling(name)));
        }

        return [.. names.Where(marked.Contains)];
    }

    /// <summary>The names that carry a prime, or are a whole left side: <c>u =</c>, <c>u(x) =</c>, and in conditions <c>u(</c>.</summary>
    private static IEnumerable<string> Marked(SourceText text)
    {
        IReadOnlyList<Token> tokens = text.Tokens;
        for (int i = 0; i < tokens.Count; i++)
        {
            if (tokens[i].Kind != TokenKind.Name)
            {
                continue;
            }

            bool first =
                i == 0
                || tokens[i - 1].Kind is TokenKind.Semicolon or TokenKind.And
                || (text.Part == Part.Initial && tokens[i - 1].Kind == TokenKind.Comma);
            bool applied =
                Kind(i + 1) == TokenKind.Open
                && FunctionTable.Find(tokens[i].Text) is null
                && (text.Part == Part.Initial || (Kind(i + 3) == TokenKind.Close && Kind(i + 4) == TokenKind.Equal));
            if (Kind(i + 1) == TokenKind.Prime || (first && (applied || Kind(i + 1) == TokenKind.Equal)))
            {
                yield return tokens[i].Text;
            }
        }

        TokenKind Kind(int index) => index < tokens.Count ? tokens[index].Kind : TokenKind.End;
    }

    private void InheritParameters(IEnumerable<Node> roots)
    {
        foreach (Node node in roots.SelectMany(root => root.SelfAndDescendants()))
        {
            if (node.Kind is NodeKind.Name or NodeKind.Apply && SiblingOf(node) is { } sibling)
            {
                Outline other = family.OutlineOf(sibling, node.NameSpan);
                AddParameters(other.Parameters.Skip(other.Variables.Count > 0 ? 0 : node.Children.Count - 1));
            }
        }
    }

    /// <summary>The free names that may be the variable. <c>I</c> is one only if it is alone, in a formula that is not complex.</summary>
    private string[] Candidates(Node[] roots)
    {
        string[] free = [.. roots.SelectMany(FreeNames).Distinct()];
        return free.Length == 1 && !Source.IsComplex ? free : [.. free.Where(name => name != Builtins.ImaginaryUnit.Name)];
    }

    private string FindVariable(Node[] roots)
    {
        string[] free = Candidates(roots);
        free = free.Length == 0 && Near is not null ? Candidates([Near]) : free;
        free = free.Length == 0 ? [.. Integers.Select(integer => integer.Text).Except(Parameters).Except(Unknowns)] : free;
        if (free is [string name] && RunTogether.Reading(name, Parameters.Concat(Unknowns), null) is { } reading)
        {
            SourceSpan span = texts.Values.SelectMany(text => text.Tokens.Where(token => token.Text == name).Select(text.Span)).First();
            family.Warnings.Add(new(ProblemId.RunTogether, $"'{name}' is read as one name, and is the variable; did you mean {reading}?", span));
        }

        return free is [string only] ? only
            : IsUnknown("x") ? "t"
            : "x";
    }

    private void Collect(Node node, List<string> names, List<string> bound)
    {
        if (node.Kind == NodeKind.Name)
        {
            string name = node.Name;
            if (
                !bound.Contains(name)
                && !IsDeclared(name)
                && !IsUnknown(name)
                && SiblingOf(node) is null
                && Builtin(name) is null
                && !FunctionTable.IsInfinity(name)
                && !name.Contains('.')
            )
            {
                names.Add(name);
            }

            return;
        }

        Function? function = node.Kind == NodeKind.Apply && SiblingOf(node) is null ? FunctionTable.Find(node.Name) : null;
        if (OperatorNames.NamesIndex(function, node.Children.Count) && node.Children is [Node summand, { Kind: NodeKind.Name } index, ..])
        {
            Collect(summand, names, [.. bound, index.Name]);
            names.AddRange(node.Children.Skip(2).SelectMany(FreeNames).Except(bound));
        }
        else if (function == OperatorNames.Root && node.Children.Count > 0)
        {
            string[] free = [.. FreeNames(node.Children[0]).Except(bound)];
            names.AddRange(free.Length > 1 ? free.Where(name => name == "x") : []);
        }
        else
        {
            foreach (Node child in node.Children)
            {
                Collect(child, names, bound);
            }
        }
    }
}
