using HydroStream.Hydrology.Calibration;
using MathNet.Numerics.LinearAlgebra;

namespace HydroStream.Tests.Hydrology;

public sealed class DescentTests
{
    /// <summary>A narrow valley that runs across both axes.</summary>
    private static readonly Matrix<double> Curvature = Matrix<double>.Build.DenseOfArray(
        new double[,]
        {
            { 10, 8 },
            { 8, 10 },
        }
    );

    private int _shapesMeasured;

    [Fact]
    public void ItFindsTheBottomOfAValley_AndThenStops()
    {
        var point = Minimise(bottom: [0.7, 0.2]);

        Assert.Equal(0.7, point[0], 1e-3);
        Assert.Equal(0.2, point[1], 1e-3);
        Assert.InRange(_shapesMeasured, 3, 12);
    }

    [Fact]
    public void ABottomOutsideTheCube_GivesTheLowestPointOfItsFace()
    {
        var point = Minimise(bottom: [1.25, 0.2]);

        // With x held at 1, the slope along y is 8 × (1 − 1.25) + 10 × (y − 0.2), which is zero at 0.4.
        Assert.Equal(1, point[0], 1e-9);
        Assert.Equal(0.4, point[1], 1e-3);
    }

    [Fact]
    public void ACostThatIsNoNumber_LeavesItAtItsStart() => Assert.Equal([0.1, 0.9], Minimise([double.NaN, 0]));

    private double[] Minimise(double[] bottom)
    {
        LocalShape ShapeAt(double[] point)
        {
            var offset = Vector<double>.Build.Dense(point) - Vector<double>.Build.Dense(bottom);
            return new LocalShape(offset * Curvature * offset / 2, Curvature * offset, Curvature);
        }

        var descent = new Descent([0.1, 0.9]);
        descent.Minimise(
            (point, _) =>
            {
                _shapesMeasured++;
                return ShapeAt(point);
            },
            points => Array.ConvertAll(points, point => ShapeAt(point).Cost),
            steps: 100
        );
        return descent.Point;
    }
}
