using System.Runtime.InteropServices;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits.StimText;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>Reads Stim's detector-error-model format.</summary>
internal sealed class ModelReader(Scanner scanner)
{
    private readonly List<int> detectors = [];
    private readonly List<int> observables = [];
    private readonly List<Symptoms> parts = [];
    private int observableCount;

    public static DetectorErrorModel Read(string text, string source)
    {
        var reader = new ModelReader(new Scanner(text, source, "repeat"));
        ModelBlock block = reader.Block(new ModelBlock());
        return new DetectorErrorModel(block, (int)block.Measure().Reach, reader.observableCount, source);
    }

    /// <summary>Empties the list into a sorted array in which equal entries have cancelled in pairs.</summary>
    private static ImmutableArray<int> Drain(List<int> indices)
    {
        ImmutableArray<int> result = SparseMatrix.CancelPairs(CollectionsMarshal.AsSpan(indices)).ToImmutableArray();
        indices.Clear();
        return result;
    }

    private ModelBlock Block(ModelBlock block)
    {
        ModelBlock.Totals totals = default;
        while (scanner.NextStatement())
        {
            Place place = scanner.Here;
            if (Statement(place) is { } statement)
            {
                totals = totals.Then(statement);
                block.Statements.Add(DetectorErrorModel.TooLarge(totals) is { } cause ? throw new InputException(place, cause) : statement);
            }
        }

        return block;
    }

    private object? Statement(Place place)
    {
        ReadOnlySpan<char> written = scanner.Name();
        Span<char> name = stackalloc char[written.Length];
        written.ToLowerInvariant(name);
        string tag = scanner.Tag();
        if (name is "repeat")
        {
            return Block(new ModelBlock(scanner.BlockHeader(place, StimLimits.UnrolledCircuit), tag));
        }

        ReadOnlySpan<double> arguments = scanner.Arguments();
        object? statement;
        switch (name)
        {
            case "error":
                return arguments is [>= 0 and <= 1]
                    ? Error(arguments[0], tag)
                    : throw new InputException(place, "error takes one probability from 0 to 1, in parentheses");
            case "detector":
                scanner.NextTarget();
                scanner.Require('D');
                statement = new ModelBlock.Declaration(Detector(), [.. arguments], tag);
                break;
            case "shift_detectors":
                scanner.NextTarget();
                int shift = (int)scanner.Integer("a detector shift", StimLimits.Records);
                statement = new ModelBlock.Shift(shift, [.. arguments], tag);
                break;
            case "logical_observable":
                scanner.NextTarget();
                scanner.Require('L');
                int observable = arguments.IsEmpty
                    ? Observable()
                    : throw new InputException(place, "logical_observable takes no arguments");
                statement = tag.Length > 0 ? new ModelBlock.ObservableDeclaration(observable, tag) : null;
                break;
            default:
                throw new InputException(
                    place, $"{written} is not an error-model instruction: error, detector, logical_observable, shift_detectors or repeat");
        }

        return scanner.MoreOnLine() ? throw scanner.Expected("the end of the line") : statement;
    }

    private Fault Error(double probability, string tag)
    {
        parts.Clear();
        while (scanner.NextTarget())
        {
            if (scanner.Take('D'))
            {
                detectors.Add(Detector());
            }
            else if (scanner.Take('L'))
            {
                observables.Add(Observable());
            }
            else if (scanner.Take('^'))
            {
                EndPart();
            }
            else
            {
                throw scanner.Expected("a target such as D1, L0 or ^");
            }
        }

        if (parts.Count > 0)
        {
            EndPart();
            foreach (Symptoms part in parts)
            {
                detectors.AddRange(part.Detectors.AsSpan());
                observables.AddRange(part.Observables.AsSpan());
            }
        }

        return new Fault(probability, Drain(detectors), Drain(observables))
        {
            Components = parts.Count == 0 ? [] : [.. parts],
            Tag = tag,
        };
    }

    private void EndPart() => parts.Add(detectors.Count + observables.Count > 0
        ? new Symptoms(Drain(detectors), Drain(observables))
        : throw scanner.Error("a '^' needs targets on both sides"));

    private int Detector() => (int)scanner.Integer("a detector index", StimLimits.UnrolledModel - 1);

    private int Observable()
    {
        int index = (int)scanner.Integer("an observable index", StimLimits.Observables - 1);
        observableCount = Math.Max(observableCount, index + 1);
        return index;
    }
}
