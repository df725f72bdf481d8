using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>Special functions at points where they are not real, in generated code.</summary>
public class ComplexValueTests
{
    /// <summary>The real and imaginary parts of the coefficients of 1 and x^2 at 0+, from differences of mpmath's values.</summary>
    private static readonly (string Formula, string First, string Third)[] Known =
    [
        ("gamma(1 + I + x)", "0.4980156681183560427136911 -0.1549498283018106851249551",
            "-0.2168777911709505232190117 -0.09377277400299187648937333"),
        ("loggamma(-5/2 + I/3 + x)", "-0.508109407764131970187068 -9.056393473661771291812626",
            "1.763718011418558952327776 -0.01782649093953921220408695"),
        ("polygamma(2, I + x)", "0.3685529315879351717366345 -1.233347149654933787597305",
            "1.639754084522024659755637 10.70969397431901578678931"),
        ("zeta(1/2 + 14*I + x)", "0.0222411426099935892462132 -0.1032581232664500579023631",
            "-0.2841836833487791517063059 -0.1447420571698981247356531"),
        ("zeta(-3 - I + x, 1/3)", "-0.0008185521303046597403724983 0.01582668772761933376740519",
            "-0.01053763069765877391090925 -0.009029649218611902065561228"),
        ("zeta(1/2, -2 + I + x)", "-0.6162647986910807992892331 -3.228421469957318917254823",
            "-0.06650621768964337732208033 0.08435202864584806107578262"),
        ("polylog(3, 2 + I + x)", "1.890186847289988635886712 1.847387172032107914649328",
            "-0.09611942996907599497863879 0.1195681934331968144936979"),
        ("polylog(3/2, 3 + I*x)", "0.8774935773619837882729295 3.715584635140587218882651",
            "-0.08177979830141081657757734 0.1367032688340575770488041"),
        ("lambertw(-2 + x)", "0.1728160028399999757457591 1.673686413740842677188802",
            "-0.08597525742176495516572834 -0.07441465158446195465431443"),
        ("lambertw(-2 - I*x)", "0.1728160028399999757457591 -1.673686413740842677188802",
            "0.08597525742176495516572834 -0.07441465158446195465431443"),
        ("lambertw(-1/4 + I/100 + x)", "-0.3567719041383839732563169 0.02221907245965032086390926",
            "-6.234237700692701459557021 0.8436322877978480800766021"),
        ("lambertw(-1/4 - I/100 + x, -1)", "-3.484042455329771148550871 -7.372538947437621342215636",
            "-8.335090391834872158668977 1.573352301901160910559525"),
        ("erfinv(2 + I*x)", "0.869417565326184121325376 1.340594818530277116093627",
            "-0.1267569798494366583484375 0.09156583942437270589706894"),
        ("erf(1 + I + x)", "1.316151281697947644880271 0.1904534692378346862841089",
            "-0.5564608523111585649833143 1.495603693936152441679453"),
        ("e1(-1 - I + x)", "-1.764625985563854068426738 0.7538228020792708191998513",
            "-0.3671734849789712892847419 -0.571838821794710597802043"),
        ("airyaiprime(-1 + 2*I + x)", "-2.867653785707360532454353 -0.8724917728615670241885164",
            "3.153850710613766226094476 -3.143500178949847441762034"),
        ("hyp2f1(1/3, 1/4, 3/2, 2 + I*x)", "1.112268197261908810781807 0.1719871615453236193556355",
            "0.001964501630043619031408838 0.04031597067450407565696998"),
        ("ellipe(3 + x)", "0.4752239353510171110331591 1.013018058599431326478502",
            "0.02450753879495422106448249 -0.03957429441101743584849893"),
        ("abs(gamma(1 + I + x))", "0.5215640468649398411581803 0",
            "0.1230783655773189563488238 0"),
        ("arg(zeta(2 + I + x))", "-0.3634475518204688304303586 0",
            "-0.2271988434721607803571767 0"),
    ];

    [Fact]
    public void The_coefficients_have_the_digits_of_the_principal_values()
    {
        IEnumerable<string> members =
            Known.Select((row, i) => $"[Expansion(\"{row.Formula}\", At = \"0+\")] public static partial ComplexTransseries F{i}();");
        GeneratedProgram program =
            GeneratedProgram.Compile($"using TransseriesDsl; public static partial class C {{ {string.Join('\n', members)} }}");
        Assert.All(Known.Index(), entry =>
        {
            Constant[] coefficients =
                [.. program.Call<ComplexTransseries>($"C.F{entry.Index}").Terms.Take(3).Select(term => term.Coefficient.Constant!)];
            AssertDigits(entry.Item.First, coefficients[0]);
            AssertDigits(entry.Item.Third, coefficients[2]);
        });
    }

    [Fact]
    public void A_parameter_may_move_the_point_to_the_other_half_plane()
    {
        GeneratedProgram program = GeneratedProgram.Compile(
            """
            using TransseriesDsl;
            public static partial class C
            {
                [Expansion("erf(1 + a*I + x)", At = "0", Assume = "a != 0")] public static partial ComplexTransseries F();
            }
            """
        );
        Constant value = program.Call<ComplexTransseries>("C.F").Substitute("a", -1).Terms.First().Coefficient.Constant!;
        AssertDigits("1.316151281697947644880271 -0.1904534692378346862841089", value);
    }

    private static void AssertDigits(string expected, Constant actual)
    {
        foreach ((string digits, Constant part) in expected.Split(' ').Zip([actual.Real, actual.Imaginary]))
        {
            EDecimal known = EDecimal.FromString(digits),
                found = part.ToEDecimal(EContext.ForPrecision(30));
            Assert.True((found - known).Abs().CompareTo(known.Abs().ScaleByPowerOfTen(-23)) <= 0, $"{part} is {found}, not {digits}");
        }
    }
}
