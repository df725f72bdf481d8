namespace TransseriesDsl;

/// <summary>The host of a series that no generated class stands behind. It expands the formula anew with a value for a parameter.</summary>
internal interface ISubstitution
{
    Transseries Substitute(Transseries series, string parameter, Rational value);
}
