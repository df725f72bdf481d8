using System.Numerics;
using CsCheck;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Runtime.Tests.Evaluation;

/// <summary>Bounds on discs in double-doubles, beside the platform's complex arithmetic.</summary>
public class WideBoundTests
{
    private static readonly (Func<RangeBound, RangeBound> Bound, Func<Complex, Complex> Value)[] Functions =
    [
        (t => t.Number(1) / (t.Number(1) + t.Pow(t.Number(4))), z => 1 / (1 + (z * z * z * z))),
        (t => t.Sqrt() / ((t - t.Number(3)).Exp() + t.Number(1)), z => Complex.Sqrt(z) / (Complex.Exp(z - 3) + 1)),
        (t => t.Pow(t.Number(-3)) / (t.Number(2) - t.Exp()), z => 1 / (z * z * z * (2 - Complex.Exp(z)))),
        (t => t.Pow(t.Number(25, 2)) * (-t).Exp(), z => Complex.Pow(z, 12.5) * Complex.Exp(-z)),
        (t => (t.Sin() - t) * t.Cos(), z => (Complex.Sin(z) - z) * Complex.Cos(z)),
        (t => t.Atan() - t, z => Complex.Atan(z) - z),
        (t => (t * t).Log1p() - t.Log(), z => Complex.Log(1 + (z * z)) - Complex.Log(z)),
        (t => (t + t.Number(2)).Gamma() / t.Gamma(), z => z * (z + 1)),
        (t => t.Erfc() + (-t).Erfc(), _ => 2),
    ];

    [Fact]
    public void A_bound_holds_on_its_circle_and_the_centre_is_the_value()
    {
        var finite = new int[Functions.Length];
        Gen.Select(Gen.Int[0, Functions.Length - 1], Gen.Int[-300, 300], Gen.Int[1, 120]).Check(2000, sample =>
        {
            var (bound, value) = Functions[sample.Item1];
            double centre = Math.Exp(sample.Item2 / 100.0),
                radius = centre * sample.Item3 / 100;
            var disc = (WideBound)bound(new WideBound(centre, radius, 0));
            if (disc.Modulus.IsFinite)
            {
                finite[sample.Item1]++;
                Assert.Equal(1, disc.Centre.ToDouble() / value(centre).Real, 1e-9);
                double largest = Enumerable.Range(0, 33).Max(k => value(centre + Complex.FromPolarCoordinates(radius, k * Math.PI / 32)).Magnitude);
                Assert.InRange(largest, 0, disc.Modulus.Bound * (1 + 1e-9));
            }
        });
        Assert.All(finite, count => Assert.InRange(count, 40, 2000));
    }

    [Fact]
    public void A_disc_that_holds_a_pole_has_no_bound()
    {
        // The poles are at exp(iπ/4), 3 + iπ and log 2.
        Assert.False(((WideBound)Functions[0].Bound(new WideBound(2, 1.48, 0))).Modulus.IsFinite);
        Assert.False(((WideBound)Functions[1].Bound(new WideBound(20, 17.3, 0))).Modulus.IsFinite);
        Assert.False(((WideBound)Functions[2].Bound(new WideBound(10, 9.31, 0))).Modulus.IsFinite);
        Assert.True(((WideBound)Functions[1].Bound(new WideBound(20, 12, 0))).Modulus.IsFinite);
    }
}
