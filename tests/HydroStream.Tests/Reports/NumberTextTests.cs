using System.Text;
using HydroStream.Forecasting.Formats;
using HydroStream.Forecasting.Tables;

namespace HydroStream.Tests.Reports;

public sealed class NumberTextTests
{
    [Fact]
    public void EveryNumber_IsWrittenAsTheFrameworkWritesIt()
    {
        var random = new Random(1);
        var drawn = Enumerable
            .Range(0, 50_000)
            .Select(_ => (random.NextDouble() - 0.1) * Math.Pow(10, random.Next(-7, 10)))
            .ToList();
        double[] edges =
        [
            0,
            -0.0,
            1,
            10,
            0.1,
            1e-4,
            9.999999e-5,
            9_999_999,
            9_999_999.5,
            1e7,
            1e6,
            999_999.9,
            double.MinValue,
        ];
        var text = new byte[NumberText.MostBytes];

        Assert.All(drawn.Concat(drawn.Select(SignificantDigits.Round)).Concat(edges), value =>
            Assert.Equal($"{value}", Encoding.UTF8.GetString(text, 0, NumberText.Write(value, text)))
        );
    }
}
