using System.Numerics.Tensors;

namespace HydroStream.Hydrology.Learning;

/// <summary>One fully connected layer of a network.</summary>
/// <param name="Weights">A row for each output: the weight of each input, and last the bias.</param>
internal sealed record Layer(double[][] Weights)
{
    public double[] Apply(double[] inputs) =>
        Array.ConvertAll(Weights, row => TensorPrimitives.Dot<double>(row.AsSpan(..^1), inputs) + row[^1]);
}
