using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The circular functions whose definitions would ask for more signs, or exclude more points, than their values depend on.</summary>
internal sealed class PlaneAngles(Tower tower) : FunctionFamily(tower)
{
    public override Dictionary<Function, Func<Element[], Element>> Rules =>
        new()
        {
            [Builtins.Atan2] = a => Atan2(a[0], a[1]),
            [Builtins.Sinc] = a => Field.IsZero(a[0]) ? 1 : Tower.Divide(Tower.Angles.SinCos(a[0]).Sin, a[0]),
        };

    private Element Atan2(Element y, Element x)
    {
        if (Field.IsZero(y))
        {
            return Field.Sign(x) < 0 ? Constants.Pi : 0;
        }

        // Right of the vertical axis the sign of y does not matter, and off the horizontal one that of x does not.
        bool isSteep = Field.Zeros.Dominant(y) is var (_, height) && Tower.IsBelow(x, height);
        return !isSteep && Tower.Attempt(Field.Work.Limit, () => Field.Sign(x)) > 0
            ? Tower.Angles.Atan(Tower.Divide(y, x))
            : (Field.Sign(y) * Constants.Pi / 2) - Tower.Angles.Atan(Tower.Divide(x, y));
    }
}
