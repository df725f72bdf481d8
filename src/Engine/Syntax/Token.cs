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
internal readonly record struct Token(TokenKind Kind, int Start, int End, string Text);
