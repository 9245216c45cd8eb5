using System.Runtime.InteropServices;
using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>
/// What each detector is, read from its coordinates. The fourth is 0-2 for an X check (red, green, blue), 3-5 for a Z check and
/// -1 for a flag; a flag's fifth is 0 or 3, as for the checks that see the same kind of error. Basis 0 is X and 1 is Z.
/// </summary>
internal sealed class DetectorRoles
{
    /// <summary>The basis of a flag that has no fifth coordinate.</summary>
    public const int Unknown = -1;

    private readonly int[] colours;
    private readonly int[] bases;
    private readonly int[] observableBases;

    private DetectorRoles(int[] colours, int[] bases, int observableCount)
    {
        this.colours = colours;
        this.bases = bases;
        observableBases = new int[observableCount];
        Array.Fill(observableBases, Unknown);
    }

    public bool HasFlags => colours.Contains(-1);

    public bool HasColours => colours.Any(colour => colour > 0);

    /// <summary>Null if the coordinates follow another convention, or if checks of both bases guard one observable.</summary>
    public static DetectorRoles? Of(DetectorErrorModel dem)
    {
        int[] colours = new int[dem.DetectorCount], bases = new int[dem.DetectorCount];
        for (int d = 0; d < dem.DetectorCount; d++)
        {
            ImmutableArray<double> at = dem.Coordinates[d];
            if (at.Length < 4 || at[3] is not (-1 or 0 or 1 or 2 or 3 or 4 or 5))
            {
                return null;
            }

            colours[d] = (int)at[3] % 3;
            bases[d] = at[3] >= 0 ? (int)at[3] / 3 : at.Length > 4 && at[4] is 0 or 3 ? (int)at[4] / 3 : Unknown;
        }

        var roles = new DetectorRoles(colours, bases, dem.ObservableCount);
        return roles.TryAssignObservables(dem) ? roles : null;
    }

    /// <summary>One basis of uncoloured checks, and the given flags.</summary>
    public static DetectorRoles WithFlags(DetectorErrorModel dem, bool[] isFlag)
    {
        var roles = new DetectorRoles([.. isFlag.Select(flag => flag ? -1 : 0)], new int[dem.DetectorCount], dem.ObservableCount);
        Array.Clear(roles.observableBases);
        return roles;
    }

    public bool IsFlag(int detector) => colours[detector] < 0;

    /// <summary>0-2, or -1 for a flag.</summary>
    public int Colour(int detector) => colours[detector];

    public int Basis(int detector) => bases[detector];

    /// <summary>The basis of the checks that see the errors which flip an observable.</summary>
    public int ObservableBasis(int observable) => observableBases[observable];

    /// <summary>Whether any observable belongs to a basis.</summary>
    public bool IsObserved(int basis) => observableBases.Contains(basis);

    /// <summary>The faults as one basis sees them: its checks, flags and observables only, with equal faults merged.</summary>
    public List<ProjectedFault> Project(DetectorErrorModel dem, int basis)
    {
        var sets = new IndexSets();
        var positions = new Dictionary<(int, int, int), int>();
        List<ProjectedFault> projected = [];
        List<int> kept = [];
        Func<int, bool> isCheck = d => !IsFlag(d) && bases[d] == basis, isFlag = d => IsFlag(d) && bases[d] != 1 - basis;
        Func<int, bool> isObservable = o => observableBases[o] == basis;
        foreach (Fault fault in dem.Faults.Where(fault => fault.Probability > 0))
        {
            (int Checks, int Flags, int Observables) key =
                (Keep(fault.Detectors, isCheck), Keep(fault.Detectors, isFlag), Keep(fault.Observables, isObservable));
            if (positions.TryGetValue(key, out int at))
            {
                projected[at] = projected[at] with { Probability = Probabilities.Xor(projected[at].Probability, fault.Probability) };
            }
            else if (key != default)
            {
                positions.Add(key, projected.Count);
                projected.Add(new ProjectedFault(fault.Probability, sets[key.Checks], sets[key.Flags], sets[key.Observables]));
            }
        }

        return projected;

        int Keep(ImmutableArray<int> indices, Func<int, bool> wanted)
        {
            kept.Clear();
            foreach (int index in indices)
            {
                if (wanted(index))
                {
                    kept.Add(index);
                }
            }

            return sets.NumberOf(CollectionsMarshal.AsSpan(kept));
        }
    }

    /// <summary>Gives each observable the basis whose checks alone fire in some fault that flips it.</summary>
    private bool TryAssignObservables(DetectorErrorModel dem)
    {
        // A Y error fires only the other basis where its own is blind, so a stray vote proves nothing; a close one does.
        double[,] votes = new double[dem.ObservableCount, 2];
        foreach (Fault fault in dem.Faults.Where(fault => !fault.Observables.IsEmpty))
        {
            int seen = 0;
            foreach (int d in fault.Detectors)
            {
                seen |= IsFlag(d) ? 0 : 1 << bases[d];
            }

            foreach (int observable in seen is 1 or 2 ? fault.Observables : [])
            {
                votes[observable, seen - 1] += fault.Probability;
            }
        }

        for (int o = 0; o < observableBases.Length; o++)
        {
            (double x, double z) = (votes[o, 0], votes[o, 1]);
            if (Math.Min(x, z) > Math.Max(x, z) / 2)
            {
                return false;
            }

            observableBases[o] = x + z == 0 ? Unknown : x > z ? 0 : 1;
        }

        // An unguarded observable goes with the others, so that every observable has a basis.
        observableBases.AsSpan().Replace(Unknown, IsObserved(1) ? 1 : 0);
        return true;
    }
}

/// <summary>A fault as one basis sees it. Checks and flags are detector indices, ascending.</summary>
internal readonly record struct ProjectedFault(
    double Probability, ImmutableArray<int> Checks, ImmutableArray<int> Flags, ImmutableArray<int> Observables);
