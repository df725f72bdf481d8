using System.Globalization;
using System.Xml;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Plotting;

/// <summary>Two panels over one axis: the truncations above, and the two ways to compute in doubles below.</summary>
internal static class ErrorChart
{
    public const int MostTruncations = 10;

    private const string Upper = "upper",
        Lower = "lower";
    private const int LongestTitle = 64;

    // An error above 1 is drawn at 1, and in doubles one below 1e-18 at 1e-18.
    private const double LeastOfDoubles = 1e-18,
        LeastOfTruncations = 1e-24;

    private static readonly OxyColor Grid = OxyColor.FromRgb(228, 228, 228);

    public static string Draw(Definition definition, ErrorCurves curves)
    {
        var model = new PlotModel
        {
            Title = Title(definition),
            TitleFontSize = 16,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderThickness = new OxyThickness(0),
        };
        model.Legends.Add(
            new Legend
            {
                Key = Upper,
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.RightTop,
                LegendLineSpacing = 4,
            }
        );
        model.Legends.Add(
            new Legend
            {
                Key = Lower,
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.RightBottom,
                LegendLineSpacing = 4,
            }
        );
        model.Axes.Add(Decades(AxisPosition.Bottom, null, Abscissa(definition), curves.Distances[0], curves.Distances[^1], 0, 1));
        double smallest = curves.Truncations.SelectMany(errors => errors).Where(error => error > 0).DefaultIfEmpty().Min();
        double bottom = curves.Evaluator is null ? 0 : 0.53;
        model.Axes.Add(Decades(AxisPosition.Left, Upper, "relative error, exact", Math.Clamp(smallest / 2, LeastOfTruncations, 1e-3), 2, bottom, 1));

        for (int n = 0; n < curves.Truncations.Length; n++)
        {
            var color = OxyColor.Interpolate(
                OxyColor.FromRgb(120, 198, 160),
                OxyColor.FromRgb(20, 30, 110),
                n / Math.Max(1.0, curves.Truncations.Length - 1)
            );
            Add(Upper, n == 0 ? "1 term" : $"{n + 1} terms", color, curves.Truncations[n], LeastOfTruncations / 1e3);
        }

        if (curves.Plain is not null)
        {
            Add(Lower, "plain formula", OxyColor.FromRgb(213, 94, 0), curves.Plain, LeastOfDoubles);
        }

        if (curves.Evaluator is not null)
        {
            model.Axes.Add(Decades(AxisPosition.Left, Lower, "relative error in doubles", LeastOfDoubles / 3, 3, 0, 0.47));
            Add(Lower, "generated", OxyColor.FromRgb(0, 114, 178), curves.Evaluator, LeastOfDoubles);
        }

        // Not every viewer honours dominant-baseline.
        string svg = SvgExporter.ExportToString(model, 860, 600, isDocument: true, new WideTextMeasurer(), useVerticalTextAlignmentWorkaround: true);
        return svg.TrimStart('\uFEFF').ReplaceLineEndings("\n");

        void Add(string panel, string title, OxyColor color, double[] errors, double least)
        {
            var line = new LineSeries
            {
                Title = title,
                YAxisKey = panel,
                LegendKey = panel,
                Color = color,
                StrokeThickness = 1.6,
                LineJoin = LineJoin.Round,
            };
            line.Points.AddRange(
                curves.Distances.Zip(errors, (distance, error) => new DataPoint(Math.Log10(distance), Math.Log10(Math.Clamp(error, least, 1))))
            );
            model.Series.Add(line);
        }
    }

    /// <summary>An axis of decimal logarithms, with ticks at whole powers of ten where it spans enough of them.</summary>
    private static LinearAxis Decades(AxisPosition position, string? key, string title, double least, double most, double start, double end)
    {
        double decades = Math.Log10(most) - Math.Log10(least);
        return new LinearAxis
        {
            Position = position,
            Key = key,
            Title = title,
            Minimum = Math.Log10(least) - (1e-9 * decades),
            Maximum = Math.Log10(most) + (1e-9 * decades),
            StartPosition = start,
            EndPosition = end,
            MajorStep = decades < 1.9 ? decades / 4 : Math.Ceiling(decades / (position == AxisPosition.Left ? 6.5 : 10.5)),
            MinorTickSize = 0,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = Grid,
            AxislineStyle = LineStyle.Solid,
            AxisTitleDistance = 10,
            LabelFormatter = power =>
                decades < 1.9 || Math.Abs(power) < 0.5
                    ? Math.Pow(10, power).ToString("G3", CultureInfo.InvariantCulture)
                    : string.Create(CultureInfo.InvariantCulture, $"1e{Math.Round(power)}"),
        };
    }

    private static string Title(Definition definition)
    {
        string text = $"{definition.Source.Text} at {definition.Source.At ?? "inf"}";
        return Label(string.Join(' ', text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries)));
    }

    private static string Abscissa(Definition definition)
    {
        Formula distance = definition.At switch
        {
            { Value: null or Number { Value.IsZero: true } } => definition.At.Side > 0 ? new Variable() : new Negation(new Variable()),
            { Value: Negation negation, Side: > 0 } => new Sum(new Variable(), negation.Operand),
            { Side: > 0 } => new Sum(new Variable(), new Negation(definition.At.Value)),
            _ => new Sum(definition.At.Value, new Negation(new Variable())),
        };
        return Label(FormulaPrinter.Print(distance, definition.Variable));
    }

    /// <summary>Users' text as plain text of a bounded length. OxyPlot would typeset <c>^{</c> and <c>_{</c>.</summary>
    private static string Label(string text)
    {
        string plain = new([.. text.Replace('{', '(').Replace('}', ')').Where(XmlConvert.IsXmlChar)]);
        return plain.Length > LongestTitle ? plain[..LongestTitle] + "..." : plain;
    }
}
