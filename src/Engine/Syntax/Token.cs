namespace TransseriesDsl.Engine.Syntax;

internal enum TokenKind
{
    End,
    Invalid,
    Number,
    Name,

    /// <summary>A run of raised digits and signs; the text is in ASCII.</summary>
    Superscript,
    Plus,
    Minus,
    Times,
    Slash,
    Percent,
    Caret,
    Bang,
    Prime,
    Radical,
    Bar,
    Open,
    Close,

    /// <summary>The <c>_</c> of LaTeX, or of <c>log_2</c>.</summary>
    Subscript,

    /// <summary>A command of LaTeX that takes operands, such as <c>\frac</c>.</summary>
    Command,

    /// <summary>The <c>d</c> of an integral.</summary>
    Differential,

    /// <summary>An <c>=</c> in brackets, as in <c>k = 1..n</c>, which makes no equation.</summary>
    RunsFrom,
    RunsTo,
    Comma,
    Semicolon,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Tilde,
    Arrow,
}

/// <summary>The characters from <paramref name="Start"/> up to <paramref name="End"/>, with their usual spelling.</summary>
internal readonly record struct Token(TokenKind Kind, int Start, int End, string Text)
{
    /// <summary>What it adds to the depth of brackets.</summary>
    public int Nesting =>
        Kind switch
        {
            TokenKind.Open => 1,
            TokenKind.Close => -1,
            _ => 0,
        };
}
