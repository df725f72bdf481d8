using System.Globalization;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Code;

/// <summary>A function's equation and connections, as <see cref="HolonomicData{T}"/> reads them.</summary>
/// <param name="Layout">The counts.</param>
/// <param name="Numbers">Computes the numbers from the variable and the parameters.</param>
internal sealed record DerivedKernel(int[] Layout, RoutineInterpreter Numbers)
{
    private const int Infinity = HolonomicData<Wide>.Infinity;

    /// <summary>Null if the descriptor has no equation with rational coefficients, or no connection in elementary first terms.</summary>
    public static DerivedKernel? Of(Function function, bool anyPrecision)
    {
        Aspect aspect = function.Aspect ?? new(function, HolonomicResult.Value);
        if (aspect.Whole.Equation is not { } describe || (!anyPrecision && aspect.Result > HolonomicResult.Slope))
        {
            return null;
        }

        Formula[] parameters =
        [
            .. Enumerable.Range(0, aspect.Whole.Arity.Least - 1).Select(i => new Parameter("p" + i.ToString(CultureInfo.InvariantCulture))),
        ];
        DefiningEquation equation = describe(aspect.Whole.Of([.. parameters, new Variable()]));

        // A formula for the slope has kernels of its own, and a value at the singular points too.
        bool isNeeded = equation.Through is null && (aspect.Result != HolonomicResult.Slope || equation.Slope is null);
        return isNeeded ? new Writer(equation, parameters, new(new Work(Work.DefaultLimit, default), anyPrecision)).Write(aspect.Result) : null;
    }

    public Wide Apply(Wide[] arguments) => Wide.Holonomic(Layout, (x, p) => Numbers.Run(new WideArithmetic([]), [x], p), arguments);

    public Enclosure Apply(Enclosure[] arguments, Work work) =>
        Enclosure.Holonomic(
            Layout,
            (x, p) => Numbers.Run(new BallArithmetic(x.Value.Precision, work, (_, _) => Ball.Indeterminate), [x], p),
            arguments
        );

    /// <summary>An odd primitive needs no connection to say that it vanishes at zero.</summary>
    private static Formula? ConnectionOf(DefiningEquation equation, int point, int side) =>
        point switch
        {
            Infinity => side > 0 ? equation.AtInfinity : equation.AtMinusInfinity,
            0 => equation is { AtZero: null, SecondOrder: null, Parity: < 0 } ? 0 : equation.AtZero,
            _ => equation.AtOne,
        };

    /// <summary>A local solution, by the number of its equation and its first term, which has the powers of |x - point| or of 1/|x|.</summary>
    private sealed record Solution(int Equation, Gate Re, Gate Im, Gate Exponent, Rational Degree, Gate GrowthRe, Gate GrowthIm, bool IsLogarithm);

    private sealed class Writer(DefiningEquation equation, Formula[] parameters, Circuit circuit)
    {
        private readonly List<int> layout = [];
        private readonly List<Gate> numbers = [];
        private readonly LocalForms plain = new(circuit, parameters, new([(1, circuit.Number(1))]));

        /// <summary>The terms of a primitive's slope. The primitive of each solves y'' = R y', where R is its logarithmic derivative.</summary>
        private readonly Hyperexponential[]? slopes = equation is { SecondOrder: null, Slope: { } slope } ? LocalForms.Split(slope) : null;

        private Gate Zero => circuit.Number(0);

        public DerivedKernel? Write(HolonomicResult result)
        {
            var graph = new FormulaGraph(circuit.Work);
            Gate[][]?[] equations = equation.SecondOrder is var (p, q)
                ? [Cleared(p, 0, q)]
                :
                [
                    .. (slopes ?? []).Select(term =>
                        Cleared(LocalForms.LogarithmicDerivative(term.Size, graph), graph.Derivative(graph.Normalize(term.Angle)), 0)
                    ),
                ];
            if (equations.Length == 0 || equations.Contains(null))
            {
                return null;
            }

            layout.AddRange([(int)result, equation.Parity, equation.Domain.Least ?? int.MinValue, equation.Domain.Most ?? int.MaxValue]);
            Many(equation.Pole is null ? [] : (Formula[])[equation.Pole], Number);
            Many(equation.Polynomials, series =>
            {
                Number(series.Factor);
                Number(series.Argument);
                Many(series.Above, Number);
                Many(series.Below, Number);
            });
            Many(equations, polynomials =>
            {
                Many(polynomials![0], numbers.Add);
                Many([.. polynomials[1].Zip(polynomials[2], (re, im) => (Gate[])[re, im])], numbers.AddRange);
                Many(polynomials[3], numbers.Add);
            });
            var connections = Connections().ToArray();
            Many(connections, connection =>
            {
                layout.AddRange([connection.Point, connection.Side]);
                numbers.Add(connection.Constant);
                Many(connection.Solutions, Write);
            });
            return connections.Length == 0 ? null : new([.. layout], new(circuit.ToRoutine(numbers)));
        }

        private void Number(Formula formula) => numbers.Add(plain.Lower(formula));

        private void Many<TItem>(TItem[] items, Action<TItem> write)
        {
            layout.Add(items.Length);
            Array.ForEach(items, write);
        }

        private void Write(Solution solution)
        {
            int root = (int)solution.Degree.Denominator;
            layout.AddRange([solution.Equation, root, (int)solution.Degree.Numerator, solution.IsLogarithm ? 1 : 0]);
            numbers.AddRange([solution.Re, solution.Im, root * solution.Exponent, solution.GrowthRe, solution.GrowthIm]);
        }

        /// <summary>The polynomials A, Re B, Im B and C of A y'' + B y' + C y = 0.</summary>
        private Gate[][]? Cleared(Formula p, Formula imaginaryP, Formula q)
        {
            GateFraction?[] parts = [.. ((Formula[])[1, -p, -imaginaryP, -q]).Select(plain.Fraction)];
            if (parts.Contains(null))
            {
                return null;
            }

            GatePolynomial[] cleared = [.. parts.Select(part => part!.Times(GateFraction.Common(parts!)))];
            Rational[] powers = [.. cleared.SelectMany(polynomial => polynomial.Terms).Select(term => term.Power)];
            Gate[] Dense(GatePolynomial polynomial, GatePolynomial longest) =>
            [
                .. Enumerable
                    .Range(0, longest.Terms is [.., var last] ? (int)(last.Power - powers.Min()).Numerator + 1 : 0)
                    .Select(k => polynomial[k + powers.Min()] ?? Zero),
            ];
            GatePolynomial both = new([.. cleared[1].Terms.Concat(cleared[2].Terms).Select(term => (term.Power, circuit.Number(1)))]);
            return powers.All(power => power.IsInteger)
                ? [Dense(cleared[0], cleared[0]), Dense(cleared[1], both), Dense(cleared[2], both), Dense(cleared[3], cleared[3])]
                : null;
        }

        /// <summary>Those at infinity come first, since their series are the first to show that they do not serve.</summary>
        private IEnumerable<(int Point, int Side, Gate Constant, Solution[] Solutions)> Connections()
        {
            foreach ((int point, int side) in ((int, int)[])[(Infinity, 1), (Infinity, -1), (0, 1), (0, -1), (1, -1), (1, 1)])
            {
                Formula? connection = ConnectionOf(equation, point, side);
                double near = point == Infinity ? side * 1e9 : point + (side * 0.5);
                if (connection is null || near < equation.Domain.Least || near > equation.Domain.Most || (near < 0 && equation.Parity != 0))
                {
                    continue;
                }

                Gate sign = circuit.Number(side);
                var local = new LocalForms(circuit, parameters, point == Infinity ? new([(-1, sign)]) : new([(0, circuit.Number(point)), (1, sign)]));
                Gate constant = slopes is null ? Zero : plain.Lower(connection);
                Solution?[] solutions = slopes is null
                    ? [.. Solutions(connection, circuit.Number(1), local, other => ConnectionOf(other, point, side))]
                    : [.. slopes.Select((term, i) => Primitive(Start(term, i, circuit.Number(1), local), point, side))];
                bool IsUsable(Solution? solution) =>
                    solution is { Re.IsIncomplete: false, Im.IsIncomplete: false } && (point == Infinity || solution.Degree.IsInteger);
                if (!constant.IsIncomplete && solutions.All(IsUsable))
                {
                    yield return (point, side, constant, [.. solutions.OfType<Solution>()]);
                }
            }
        }

        /// <summary>
        /// The local solutions of a connection, which is linear in them and in other named solutions; a null for each part that is none.
        /// </summary>
        private IEnumerable<Solution?> Solutions(Formula connection, Gate factor, LocalForms local, Func<DefiningEquation, Formula?> here)
        {
            IEnumerable<Solution?> Starting(Formula first, Gate weight) =>
                LocalForms.Split(first)?.Select(term => Start(term, 0, weight, local)) ?? [null];
            Formula[] varying = [.. connection.Operands.Where(part => part.Any(node => node is LocalSolution or MellinSolution or Variable))];
            return connection switch
            {
                LocalSolution solution => Starting(solution.First, factor),
                MellinSolution mellin => ((Formula[])[mellin.Exponents.First, mellin.Exponents.Second]).SelectMany(exponent =>
                    Starting(mellin.Z.Pow(exponent), factor * plain.ResidueAt(mellin, exponent))),
                Sum => connection.Operands.SelectMany(term => Solutions(term, factor, local, here)),
                Negation negation => Solutions(negation.Operand, -factor, local, here),
                Product when varying is [var only] => Solutions(
                    only,
                    factor * plain.Lower(new Product([1, .. connection.Operands.Where(part => part != only)])),
                    local,
                    here
                ),
                Call { Function.Equation: { } other, Operands: [.., Variable] } call when here(other(call)) is { } its => Solutions(
                    its,
                    factor,
                    local,
                    _ => null
                ),
                _ => [null],
            };
        }

        private Solution? Start(Hyperexponential term, int number, Gate factor, LocalForms local)
        {
            if (local.First(term.Size) is not { } size || local.Large(term.Angle) is not var (turning, phase))
            {
                return null;
            }

            // The bound of a divergent series needs an exponent that is one power of the variable.
            Rational[] powers = [.. size.Growth.Terms.Concat(turning.Terms).Select(part => part.Power).Distinct()];
            Rational power = powers.FirstOrDefault();
            (Gate cos, Gate sin) = phase.Is(0) ? (circuit.Number(1), Zero) : (phase.Then(Builtins.Cos), phase.Then(Builtins.Sin));
            (Gate re, Gate im) = Times((plain.Lower(term.Re), plain.Lower(term.Im)), Times((cos, sin), (factor * size.Factor, Zero)));
            return powers.Length > 1 || (size.IsLogarithm && powers.Length > 0)
                ? null
                : new(number, re, im, size.Exponent, -power, size.Growth[power] ?? Zero, turning[power] ?? Zero, size.IsLogarithm);
        }

        /// <summary>The first term of the primitive that has no constant term.</summary>
        private Solution? Primitive(Solution? slope, int point, int side)
        {
            if (slope is not { IsLogarithm: false })
            {
                return null;
            }

            // dx is side·dt at a finite point, and -side·dt/t² at infinity.
            (Gate sign, Gate exponent) =
                point == Infinity ? (circuit.Number(-side), slope.Exponent + -1) : (circuit.Number(side), slope.Exponent + 1);
            Gate size = circuit.Number(-slope.Degree) * ((slope.GrowthRe * slope.GrowthRe) + (slope.GrowthIm * slope.GrowthIm));
            (Gate, Gate) factor = slope.Degree.IsZero
                ? (exponent.Is(0) ? sign : sign / exponent, Zero)
                : Times((slope.GrowthRe, -slope.GrowthIm), (sign / size, Zero));
            (Gate re, Gate im) = Times((slope.Re, slope.Im), factor);
            return slope with
            {
                Re = re,
                Im = im,
                Exponent = exponent + circuit.Number(slope.Degree),
                IsLogarithm = slope.Degree.IsZero && exponent.Is(0),
            };
        }

        private (Gate Re, Gate Im) Times((Gate Re, Gate Im) a, (Gate Re, Gate Im) b)
        {
            Gate Product(Gate x, Gate y) => x.Is(0) || y.Is(0) ? Zero : x * y;
            return (Product(a.Re, b.Re) - Product(a.Im, b.Im), Product(a.Re, b.Im) + Product(a.Im, b.Re));
        }
    }
}
