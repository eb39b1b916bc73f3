using System.Numerics.Tensors;
using HydroStream.Hydrology.Learning;
using MathNet.Numerics.Distributions;

namespace HydroStream.Training;

/// <summary>Trains one network end to end, against the daily flow of some rivers.</summary>
internal sealed class NetworkTrainer
{
    private const int HiddenCount = 32;
    private const int LessonsPerStep = 8;

    /// <summary>The rate falls from this to zero in the course of the training.</summary>
    private const double FirstLearningRate = 0.015;

    /// <summary>
    /// Noise on the inputs, in standard deviations, keeps the network from recognising single rivers.
    /// </summary>
    private const double InputNoise = 0.15;

    private const double MaxGradientLength = 0.5;

    /// <summary>
    /// A weak pull holds the parameters that a river cannot show, such as snow in the south, near the defaults.
    /// </summary>
    private const double PullToDefaults = 0.0005;

    private readonly NetworkInputs _inputs;
    private readonly Random _random;
    private readonly Network _network;
    private readonly LayerOptimiser _hidden;
    private readonly LayerOptimiser _output;

    public NetworkTrainer(NetworkInputs inputs, int seed)
    {
        _inputs = inputs;
        _random = new Random(seed);

        // The output layer starts at zero, so that the training starts from the default parameters.
        _network = new Network(
            RandomLayer(inputs.Count, HiddenCount, deviation: 1 / Math.Sqrt(inputs.Count)),
            RandomLayer(HiddenCount, NetworkOutputs.Count, deviation: 0)
        );
        _hidden = new LayerOptimiser(_network.Hidden);
        _output = new LayerOptimiser(_network.Output);
    }

    /// <param name="rivers">The rivers to learn from.</param>
    /// <param name="epochs">How many lessons each river gives.</param>
    public Network Train(IReadOnlyList<SampleRiver> rivers, int epochs)
    {
        var losses = rivers.ToDictionary(river => river, river => new RiverLoss(river));
        var order = Enumerable.Range(0, epochs).SelectMany(_ => Shuffled(rivers)).ToList();
        var batches = order.Chunk(LessonsPerStep).ToList();
        foreach (var (step, batch) in batches.Index())
        {
            foreach (var river in batch)
            {
                Learn(new Lesson(river, losses[river], _random));
            }
            var learningRate = FirstLearningRate * (1 - (double)step / batches.Count);
            _hidden.Step(learningRate);
            _output.Step(learningRate);
        }
        return _network;
    }

    private void Learn(Lesson lesson)
    {
        var inputs = _inputs.Scaled(lesson.Traits, lesson.Land);
        for (var i = 0; i < _inputs.Means.Length; i++)
        {
            inputs[i] += Normal.Sample(_random, 0, InputNoise);
        }
        var activations = _network.Activations(inputs);
        var outputs = _network.Output.Apply(activations);

        var gradient = lesson.Gradient(outputs);
        var scale = Math.Min(1, MaxGradientLength / TensorPrimitives.Norm<double>(gradient));
        double[] pulled = [.. gradient.Zip(outputs, (slope, output) => scale * slope + PullToDefaults * output)];

        // The slope of tanh is one minus its square.
        var activationGradient = _output.Backpropagate(activations, pulled);
        _hidden.Backpropagate(inputs, [.. activationGradient.Zip(activations, (slope, a) => slope * (1 - a * a))]);
    }

    private SampleRiver[] Shuffled(IReadOnlyList<SampleRiver> rivers)
    {
        SampleRiver[] shuffled = [.. rivers];
        _random.Shuffle(shuffled);
        return shuffled;
    }

    private Layer RandomLayer(int inputCount, int outputCount, double deviation)
    {
        double[] RandomRow() => [.. Normal.Samples(_random, 0, deviation).Take(inputCount + 1)];

        return new Layer([.. Enumerable.Range(0, outputCount).Select(_ => RandomRow())]);
    }
}
