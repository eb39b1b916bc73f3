namespace HydroStream.Hydrology.Learning;

/// <summary>A network with one hidden layer, from a basin's inputs to its <see cref="NetworkOutputs"/>.</summary>
internal sealed record Network(Layer Hidden, Layer Output)
{
    public double[] Activations(double[] inputs) => Array.ConvertAll(Hidden.Apply(inputs), Math.Tanh);

    public double[] Apply(double[] inputs) => Output.Apply(Activations(inputs));
}
