using MathNet.Numerics.LinearAlgebra;

namespace HydroStream.Hydrology.Calibration;

/// <summary>A function's value at a point, with its first and second derivatives there.</summary>
internal sealed record LocalShape(double Cost, Vector<double> Gradient, Matrix<double> Curvature)
{
    public LocalShape MeanWith(LocalShape other) =>
        new(Cost, (Gradient + other.Gradient) / 2, (Curvature + other.Curvature) / 2);
}

/// <summary>
/// Walks down to the nearest minimum of a function on the unit cube, by the method of Levenberg and Marquardt. Each
/// step tries eight dampings, since the model runs eight parameter sets for the price of one.
/// </summary>
internal sealed class Descent(double[] start)
{
    public const int TrialsPerStep = 8;

    /// <summary>Each trial is damped this many times as much as the one before it.</summary>
    private const double DampingRatio = 3;

    /// <summary>The trial that is damped as the last successful one was.</summary>
    private const int MiddleTrial = 3;

    private const double MinDamping = 1e-3;
    private const double MaxDamping = 1;

    /// <summary>No step goes further along one axis, since the derivatives say nothing about far places.</summary>
    private const double MaxMove = 0.25;

    /// <summary>The descent has converged when its last steps together have gained less than this.</summary>
    private const double CostTolerance = 3e-4;

    private const int StepsJudged = 3;

    private readonly List<double> _costs = [];
    private double _damping = 0.3;

    // The shape that was measured here on the other side, if no step downhill came of it.
    private LocalShape? _misleading;

    public double[] Point { get; private set; } = start;

    public double Cost => _costs.Count > 0 ? _costs[^1] : double.PositiveInfinity;

    private bool HasConverged => _costs.Count > StepsJudged && _costs[^(StepsJudged + 1)] - Cost < CostTolerance;

    /// <summary>Continues until it converges, or for the given number of steps.</summary>
    /// <param name="shapeAt">Measures the shape at a point, by nudging it upwards (1) or downwards (-1).</param>
    /// <param name="costsAt">Gives the costs of some points.</param>
    /// <param name="steps">The most steps to take.</param>
    public void Minimise(Func<double[], int, LocalShape> shapeAt, Func<double[][], double[]> costsAt, int steps)
    {
        for (var step = 0; step < steps && !HasConverged; step++)
        {
            // The side changes with every step, so that a kink on one side cannot mislead for long.
            var side = _costs.Count % 2 == 0 ? 1 : -1;
            var shape = shapeAt(Point, side);
            if (!double.IsFinite(shape.Cost + shape.Gradient.Sum() + shape.Curvature.Trace()))
            {
                return;
            }
            Step(_misleading is null ? shape : shape.MeanWith(_misleading), costsAt);
        }
    }

    private void Step(LocalShape shape, Func<double[][], double[]> costsAt)
    {
        var dampings = Enumerable
            .Range(0, TrialsPerStep)
            .Select(trial => _damping * Math.Pow(DampingRatio, trial - MiddleTrial))
            .ToArray();
        var points = Array.ConvertAll(dampings, damping => Destination(shape, damping));
        var costs = costsAt(points);

        var best = Enumerable.Range(0, TrialsPerStep).MinBy(trial => double.IsNaN(costs[trial]) ? 1e9 : costs[trial]);
        if (costs[best] < shape.Cost)
        {
            Point = points[best];
            _damping = Math.Clamp(dampings[best], MinDamping, MaxDamping);
            _misleading = null;
            _costs.Add(costs[best]);
        }
        else
        {
            _damping = Math.Min(_damping * DampingRatio, MaxDamping);
            _misleading = shape;
            _costs.Add(shape.Cost);
        }
    }

    /// <summary>
    /// The lowest point of the damped paraboloid. A coordinate that would leave the cube stops at its face, and the
    /// others are worked out again with that one held.
    /// </summary>
    private double[] Destination(LocalShape shape, double damping)
    {
        var move = Vector<double>.Build.Dense(Point.Length);
        var free = Enumerable.Range(0, Point.Length).ToList();
        while (free.Count > 0)
        {
            var slopes = shape.Gradient + shape.Curvature * move;
            var system = Matrix<double>.Build.Dense(free.Count, free.Count, (row, column) =>
                shape.Curvature[free[row], free[column]] + (row == column ? damping : 0)
            );
            var wanted = system.Solve(Vector<double>.Build.Dense(free.Count, row => -slopes[free[row]]));
            var moves = free.Zip(wanted, (axis, length) => (Axis: axis, Wanted: length)).ToList();
            var stopped = moves.FindAll(one => Allowed(one.Axis, one.Wanted) != one.Wanted);
            foreach (var (axis, length) in stopped.Count > 0 ? stopped : moves)
            {
                move[axis] = Allowed(axis, length);
                free.Remove(axis);
            }
        }
        return [.. Point.Zip(move, (position, length) => position + length)];
    }

    private double Allowed(int axis, double move) =>
        Math.Clamp(move, Math.Max(-Point[axis], -MaxMove), Math.Min(1 - Point[axis], MaxMove));
}
