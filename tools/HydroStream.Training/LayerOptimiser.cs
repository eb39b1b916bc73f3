using HydroStream.Hydrology.Learning;

namespace HydroStream.Training;

/// <summary>Gathers the gradients of one layer, and moves its weights by AdamW (Loshchilov and Hutter 2019).</summary>
internal sealed class LayerOptimiser(Layer layer)
{
    private const double MeanMemory = 0.9;
    private const double SquareMemory = 0.99;
    private const double WeightDecay = 0.05;
    private const double Epsilon = 1e-6;

    private readonly double[][] _gradients = Zeros(layer);
    private readonly double[][] _means = Zeros(layer);
    private readonly double[][] _squares = Zeros(layer);
    private int _steps;

    /// <summary>Adds one lesson's gradient, from that of the loss along each of the layer's outputs.</summary>
    /// <returns>The gradient of the loss along each of its inputs.</returns>
    public double[] Backpropagate(double[] inputs, double[] outputGradient)
    {
        var inputGradient = new double[inputs.Length];
        foreach (var (row, slope) in outputGradient.Index())
        {
            for (var column = 0; column < inputs.Length; column++)
            {
                _gradients[row][column] += slope * inputs[column];
                inputGradient[column] += slope * layer.Weights[row][column];
            }
            _gradients[row][^1] += slope;
        }
        return inputGradient;
    }

    /// <summary>Moves the weights against the gathered gradients, and clears those.</summary>
    public void Step(double learningRate)
    {
        _steps++;
        var meanFill = 1 - Math.Pow(MeanMemory, _steps);
        var squareFill = 1 - Math.Pow(SquareMemory, _steps);
        foreach (var (row, weights) in layer.Weights.Index())
        {
            var means = _means[row];
            var squares = _squares[row];
            foreach (var (i, gradient) in _gradients[row].Index())
            {
                means[i] = double.Lerp(gradient, means[i], MeanMemory);
                squares[i] = double.Lerp(gradient * gradient, squares[i], SquareMemory);
                var direction = means[i] / meanFill / (Math.Sqrt(squares[i] / squareFill) + Epsilon);
                weights[i] -= learningRate * (direction + WeightDecay * weights[i]);
            }
            Array.Clear(_gradients[row]);
        }
    }

    private static double[][] Zeros(Layer layer) => Array.ConvertAll(layer.Weights, row => new double[row.Length]);
}
