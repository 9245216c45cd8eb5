using System.Runtime.InteropServices;

namespace FpnCompiler.Circuits;

/// <summary>
/// An error model as its text has it: a list of statements run <see cref="Repeats"/> times, whose detector indices and
/// coordinates are relative to the shifts made before them.
/// </summary>
internal sealed class ModelBlock(long repeats = 1, string tag = "")
{
    public long Repeats { get; } = repeats;

    public string Tag { get; } = tag;

    /// <summary>Each is a <see cref="Fault"/>, <see cref="PackedFaults"/>, a declaration, a shift or another block.</summary>
    public List<object> Statements { get; } = [];

    public static ModelBlock Of(ImmutableArray<Fault> faults, ImmutableArray<ImmutableArray<double>> coordinates)
    {
        var block = new ModelBlock();
        block.Statements.AddRange(faults);
        block.Statements.AddRange(coordinates.Select((position, detector) => new Declaration(detector, position)));
        return block;
    }

    /// <summary>The totals with repeats unrolled. They are doubles so that absurd counts cannot overflow.</summary>
    public Totals Measure()
    {
        Totals once = default;
        foreach (object statement in Statements)
        {
            once = once.Then(statement);
        }

        double reach = once.Reach == 0 || Repeats == 0 ? 0 : once.Reach + (once.Shift * (Repeats - 1));
        return new Totals(once.Faults * Repeats, (once.Work + 1) * Repeats, once.Shift * Repeats, reach);
    }

    public ImmutableArray<Fault> UnrollFaults()
    {
        var faults = new Fault[(int)Measure().Faults];
        var observableSets = new IndexSets();
        int count = 0;
        Unroll(new Position(), (statement, at) =>
        {
            if (statement is Fault fault)
            {
                faults[count++] = at.Detector == 0 ? fault : fault.Shifted((int)at.Detector);
            }
            else if (statement is PackedFaults packed)
            {
                for (int i = 0; i < packed.Count; i++)
                {
                    faults[count++] = packed.Unpack(i, (int)at.Detector, observableSets);
                }
            }
        });
        return ImmutableCollectionsMarshal.AsImmutableArray(faults);
    }

    public ImmutableArray<ImmutableArray<double>> UnrollCoordinates(int detectorCount)
    {
        var all = new ImmutableArray<double>[detectorCount];
        Array.Fill(all, []);
        Unroll(new Position(), (statement, at) =>
        {
            // As in Stim, a detector declared twice keeps its first coordinates.
            if (statement is Declaration declared && all[at.Detector + declared.Detector].IsEmpty)
            {
                double[] position = [.. declared.Coordinates];
                for (int i = 0; i < position.Length; i++)
                {
                    position[i] += at.Coordinates[i];
                }

                all[at.Detector + declared.Detector] = ImmutableCollectionsMarshal.AsImmutableArray(position);
            }
        });
        return ImmutableCollectionsMarshal.AsImmutableArray(all);
    }

    /// <summary>A block without repeats that has other faults, and this one's declarations with their tags.</summary>
    public ModelBlock Flat(ImmutableArray<Fault> faults, ImmutableArray<ImmutableArray<double>> coordinates)
    {
        ModelBlock flat = Of(faults, coordinates);
        HashSet<ObservableDeclaration> observables = [];
        Unroll(new Position(), (statement, at) =>
        {
            if (statement is Declaration { Tag.Length: > 0 } declared)
            {
                int detector = (int)at.Detector + declared.Detector;
                flat.Statements[faults.Length + detector] =
                    new Declaration(detector, coordinates[detector], declared.Tag);
            }
            else if (statement is ObservableDeclaration observable && observables.Add(observable))
            {
                flat.Statements.Add(observable);
            }
        });
        return flat;
    }

    /// <summary>The faults as the text lists them: once for a repeat, and with no shift applied.</summary>
    public IEnumerable<Fault> ListedFaults()
    {
        var observableSets = new IndexSets();
        return Statements.SelectMany(statement => statement switch
        {
            Fault fault => [fault],
            PackedFaults packed => Enumerable.Range(0, packed.Count).Select(i => packed.Unpack(i, 0, observableSets)),
            ModelBlock block => block.ListedFaults(),
            _ => [],
        });
    }

    private void Unroll(Position at, Action<object, Position> visit)
    {
        for (long pass = 0; pass < Repeats; pass++)
        {
            foreach (object statement in Statements)
            {
                if (statement is ModelBlock block)
                {
                    block.Unroll(at, visit);
                }
                else if (statement is Shift shift)
                {
                    at.Detector += shift.Detectors;
                    for (int i = 0; i < shift.Coordinates.Length; i++)
                    {
                        at.Coordinates[i] += shift.Coordinates[i];
                    }
                }
                else
                {
                    visit(statement, at);
                }
            }
        }
    }

    internal sealed record Declaration(int Detector, ImmutableArray<double> Coordinates, string Tag = "");

    /// <summary>Kept only for its tag: the model knows how many observables there are.</summary>
    internal sealed record ObservableDeclaration(int Observable, string Tag);

    internal sealed record Shift(int Detectors, ImmutableArray<double> Coordinates, string Tag = "");

    /// <param name="Faults">The number of faults.</param>
    /// <param name="Work">Statements plus their detectors and coordinates.</param>
    /// <param name="Shift">The sum of the detector shifts.</param>
    /// <param name="Reach">One more than the highest detector named.</param>
    internal readonly record struct Totals(double Faults, double Work, double Shift, double Reach)
    {
        public Totals Then(object statement)
        {
            Totals next = statement switch
            {
                Fault fault => Of(fault),
                PackedFaults packed => new Totals(packed.Count, packed.Targets.Length, 0, Math.Max(0, packed.Reach - packed.Origin)),
                Declaration declared => new Totals(0, 1 + declared.Coordinates.Length, 0, declared.Detector + 1),
                Shift shift => new Totals(0, 1 + shift.Coordinates.Length, shift.Detectors, 0),
                ObservableDeclaration => new Totals(0, 1, 0, 0),
                _ => ((ModelBlock)statement).Measure(),
            };
            double reach = next.Reach == 0 ? Reach : Math.Max(Reach, Shift + next.Reach);
            return new Totals(Faults + next.Faults, Work + next.Work, Shift + next.Shift, reach);
        }

        private static Totals Of(Fault fault)
        {
            int work = 1 + fault.Detectors.Length;
            int highest = fault.Detectors.IsEmpty ? -1 : fault.Detectors[^1];
            foreach (Symptoms part in fault.Components)
            {
                work += 1 + part.Detectors.Length;
                highest = Math.Max(highest, part.Detectors.IsEmpty ? -1 : part.Detectors[^1]);
            }

            return new Totals(1, work, 0, highest + 1);
        }
    }

    private sealed class Position
    {
        public long Detector { get; set; }

        public double[] Coordinates { get; } = new double[StimLimits.Arguments];
    }
}
