using FpnCompiler.Circuits;
using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Lowering;
using FpnCompiler.Targets;

namespace FpnCompiler.Noise.Imported;

/// <summary>What says which of a chip's qubits a circuit's qubit is.</summary>
internal enum QubitNaming
{
    /// <summary>Its QUBIT_COORDS, which are the position of the chip's qubit.</summary>
    Coordinates,

    /// <summary>Its number.</summary>
    Numbers,
}

/// <summary>Finds a circuit's qubits on a chip.</summary>
internal static class QubitMap
{
    /// <summary>
    /// The target with its chip numbered as the circuit is, and the naming used: if none is given, the first that puts
    /// every gate on working parts.
    /// </summary>
    /// <exception cref="InputException">None does.</exception>
    public static (Target Target, QubitNaming Naming) Renumber(
        Target target, Circuit circuit, Application[] actions, QubitNaming? naming)
    {
        Chip chip = target.Chip!;
        Dictionary<int, (double, double)> places = [];
        AddPlaces(circuit, places);
        ILookup<(double, double)?, ChipQubit> atPlace = chip.Qubits.ToLookup(qubit => qubit.Position);
        ChipQubit? Find(QubitNaming by, int qubit) => by == QubitNaming.Numbers
            ? chip.Qubit(qubit)
            : atPlace[places.TryGetValue(qubit, out var place) ? place : (double.NaN, 0)].FirstOrDefault();

        QubitNaming[] namings = naming is { } given ? [given]
            : places.Count > 0 ? [QubitNaming.Coordinates, QubitNaming.Numbers]
            : [QubitNaming.Numbers];
        List<(int Line, string Cause)> misfits = [];
        foreach (QubitNaming by in namings)
        {
            if (Misfit(chip, actions, qubit => Find(by, qubit)) is not var (action, cause))
            {
                return (target with { Chip = Used(chip, actions, qubit => Find(by, qubit)!) }, by);
            }

            int line = action.Source.Line;
            string name = by == QubitNaming.Numbers ? "by qubit numbers" : "by QUBIT_COORDS";
            misfits.Add((line, $"{name}, {cause}" + (misfits.Count > 0 ? $" (line {line})" : "")));
        }

        throw new InputException(
            new Place(circuit.Source, misfits[0].Line),
            $"the circuit does not fit {target.Name}: {string.Join("; ", misfits.Select(misfit => misfit.Cause))}");
    }

    /// <summary>The positions that a circuit gives its qubits.</summary>
    /// <exception cref="InputException">A qubit of a two-qubit gate has none.</exception>
    public static ChipLayout LayoutOf(Circuit circuit, Application[] actions, Target target)
    {
        Dictionary<int, (double, double)> places = [];
        AddPlaces(circuit, places);
        foreach (Application action in actions.Where(action => action.Kind == StepKind.TwoQubit))
        {
            if (action.Qubits.Where(qubit => !places.ContainsKey(qubit)).ToArray() is [int unplaced, ..])
            {
                throw new InputException(
                    new Place(circuit.Source, action.Source.Line),
                    $"the noise of {target.Name} depends on a coupler's length, "
                    + $"so qubit {unplaced} needs QUBIT_COORDS(x, y)");
            }
        }

        return new ChipLayout(
            LayoutKind.Device, places.Keys, [.. places.Values.Select(at => new Point(at.Item1, at.Item2))]);
    }

    private static (Application Action, string Cause)? Misfit(
        Chip chip, Application[] actions, Func<int, ChipQubit?> find)
    {
        Dictionary<int, int> holders = [];
        foreach (Application action in actions)
        {
            foreach (int qubit in action.Qubits)
            {
                if (find(qubit) is not { } found)
                {
                    return (action, $"qubit {qubit} is none of its working qubits");
                }

                if (!holders.TryAdd(found.Index, qubit) && holders[found.Index] != qubit)
                {
                    return (action, $"qubits {holders[found.Index]} and {qubit} are in one place");
                }
            }

            if (action is { Kind: StepKind.TwoQubit, IsFree: false, Qubits: [int a, int b] }
                && chip.Between(find(a)!.Index, find(b)!.Index) is null)
            {
                return (action, $"{action.Gate} {a} {b} is not on a working coupler");
            }
        }

        return null;
    }

    private static Chip Used(Chip chip, Application[] actions, Func<int, ChipQubit> find)
    {
        Dictionary<int, int> numberOf =
            actions.SelectMany(action => action.Qubits).Distinct().ToDictionary(qubit => find(qubit).Index);
        return new Chip(
            numberOf.Values.Select(qubit => find(qubit) with { Index = qubit }),
            chip.Couplers.Where(coupler => numberOf.ContainsKey(coupler.First) && numberOf.ContainsKey(coupler.Second))
                .Select(coupler => coupler with { First = numberOf[coupler.First], Second = numberOf[coupler.Second] }),
            chip.Directed);
    }

    /// <summary>Adds the coordinates that a circuit gives outside its blocks, and returns its total shift.</summary>
    private static (double X, double Y) AddPlaces(Circuit circuit, Dictionary<int, (double, double)> places)
    {
        (double x, double y) = (0, 0);
        foreach (Operation operation in circuit.Operations)
        {
            switch (operation)
            {
                case RepeatBlock block:
                    (double bodyX, double bodyY) = AddPlaces(block.Body, []);
                    (x, y) = (x + (block.Count * bodyX), y + (block.Count * bodyY));
                    break;
                case Instruction { Arguments: var shift } line when line.Gate == Gate.ShiftCoords:
                    (x, y) = (x + shift.ElementAtOrDefault(0), y + shift.ElementAtOrDefault(1));
                    break;
                case Instruction { Arguments: [double a, double b, ..] } line when line.Gate == Gate.QubitCoords:
                    foreach (GateTarget qubit in line.Targets)
                    {
                        places[qubit.Value] = (x + a, y + b);
                    }

                    break;
            }
        }

        return (x, y);
    }
}
