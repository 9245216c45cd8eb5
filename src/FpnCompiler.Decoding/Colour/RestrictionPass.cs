using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Decoding.Matching;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Colour;

/// <summary>Decodes one basis: match on three restricted lattices, take out the flag edges they agree on, and lift the rest.</summary>
internal sealed class RestrictionPass(RestrictionTables tables, bool flagEdgeRule)
{
    private readonly FlagConditioner flags = new(tables.Classes.Flags);
    private readonly Matcher[] matchers = Array.ConvertAll(tables.Lattices, lattice => new Matcher(lattice.Graph));
    private readonly Matcher[] lifters = Array.ConvertAll(tables.Flat.Lifts, graph => new Matcher(graph));
    private readonly bool[][] isMatched = Array.ConvertAll(tables.Lattices, lattice => new bool[lattice.Ends.Count]);
    private readonly bool[] isOdd = new bool[tables.Flat.SideCount];
    private Scratch<(int Lattice, int Edge)> matched = new();
    private Scratch<(double Rank, int Class)> hooks = new();
    private Scratch<int> nodes = new();
    private Scratch<int> lightest = new();

    /// <summary>Flips the observables that this basis predicts.</summary>
    public bool TryDecode(ReadOnlySpan<int> detectors, Span<ulong> observables)
    {
        ReadOnlySpan<int> changed = flags.Condition(detectors);
        foreach ((int lattice, int edge) in matched.Span)
        {
            isMatched[lattice][edge] = false;
        }

        matched.Clear();
        for (int lattice = 0; lattice < 3; lattice++)
        {
            if (!TryMatch(lattice, detectors, changed))
            {
                return false;
            }
        }

        CorrectFlagOnlyFaults(detectors, observables);
        if (flagEdgeRule)
        {
            CorrectRepeatedFlagEdges(observables);
        }

        return TryLift(observables);
    }

    private bool TryMatch(int index, ReadOnlySpan<int> detectors, ReadOnlySpan<int> changedClasses)
    {
        (RestrictedLattice lattice, Matcher matcher) = (tables.Lattices[index], matchers[index]);
        matcher.ResetWeights();
        foreach (int c in changedClasses)
        {
            foreach (int edge in lattice.EdgesOfClass[c])
            {
                matcher.SetWeight(edge, lattice.Weight(edge, flags.Odds));
            }
        }

        nodes.Clear();
        foreach (int detector in detectors)
        {
            if (lattice.Holds[detector])
            {
                nodes.Add(detector);
            }
        }

        bool found = matcher.TryMatch(nodes.Span, out ReadOnlySpan<int> edges);
        foreach (int edge in edges)
        {
            isMatched[index][edge] = true;
            matched.Add((index, edge));
        }

        return found;
    }

    /// <summary>Takes each such fault whose flags no matched class accounts for.</summary>
    private void CorrectFlagOnlyFaults(ReadOnlySpan<int> detectors, Span<ulong> observables)
    {
        foreach (FlagOnlyFault hook in tables.Classes.FlagOnly)
        {
            bool happened = hook.IsFlagged(detectors);
            for (int i = 0; happened && i < hook.OtherCauses.Length; i++)
            {
                happened = !IsMatchedEverywhere(hook.OtherCauses[i]);
            }

            if (happened)
            {
                BitRows.Flip(observables, hook.Fault.Observables.AsSpan());
            }
        }
    }

    /// <summary>
    /// A flag edge joins two faces of one colour, so it lies in two lattices. If both matchings use it, its fault is corrected
    /// as it is, since lifting would guess the qubits anew without the flags. A larger hook must appear in all its lattices.
    /// </summary>
    private void CorrectRepeatedFlagEdges(Span<ulong> observables)
    {
        hooks.Clear();
        foreach ((int lattice, int edge) in matched.Span)
        {
            int c = tables.Lattices[lattice].Representative(edge, flags.Odds);
            if (tables.Classes.All[c].IsHook)
            {
                hooks.Add((-flags.Odds[c], c));
            }
        }

        hooks.Span.Sort();
        foreach ((_, int c) in hooks.Span)
        {
            if (IsMatchedEverywhere(c))
            {
                BitRows.Flip(observables, tables.Classes.All[c].Observables.AsSpan());
                for (int lattice = 0; lattice < 3; lattice++)
                {
                    foreach (int edge in tables.Lattices[lattice].EdgesOfClass[c])
                    {
                        isMatched[lattice][edge] = false;
                    }
                }
            }
        }
    }

    private bool IsMatchedEverywhere(int c)
    {
        for (int lattice = 0; lattice < 3; lattice++)
        {
            foreach (int edge in tables.Lattices[lattice].EdgesOfClass[c])
            {
                if (!isMatched[lattice][edge])
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Lifts at each colour and keeps the lightest result: a wrong matching spoils only the two lifts that use it.</summary>
    private bool TryLift(Span<ulong> observables)
    {
        double least = double.PositiveInfinity;
        lightest.Clear();
        for (int colour = 0; colour < 3; colour++)
        {
            if (!lifters[colour].TryMatch(MatchedSides(colour), out ReadOnlySpan<int> qubits))
            {
                continue;
            }

            double weight = 0;
            foreach (int qubit in qubits)
            {
                weight += lifters[colour].Weight(qubit);
            }

            if (weight < least)
            {
                least = weight;
                lightest.Resize(qubits.Length);
                qubits.CopyTo(lightest.Span);
            }
        }

        foreach (int qubit in lightest.Span)
        {
            BitRows.Flip(observables, tables.Flat.QubitObservables[qubit].AsSpan());
        }

        return double.IsFinite(least);
    }

    /// <summary>The sides that the matchings of a colour's two lattices cover an odd number of times.</summary>
    private Span<int> MatchedSides(int colour)
    {
        foreach ((int lattice, int edge) in matched.Span)
        {
            foreach (int side in lattice != colour && isMatched[lattice][edge] ? tables.SidesOfEdge[lattice][edge] : [])
            {
                isOdd[side] ^= true;
            }
        }

        nodes.Clear();
        for (int side = Array.IndexOf(isOdd, true); side >= 0; side = Array.IndexOf(isOdd, true, side))
        {
            isOdd[side] = false;
            nodes.Add(side);
        }

        return nodes.Span;
    }
}
