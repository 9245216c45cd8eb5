using FpnCompiler.Codes;
using FpnCompiler.Targets;

namespace FpnCompiler.Scheduling;

/// <summary>
/// Proves from its CNOTs alone that a round can run, that it measures each check once, and that its flags read 0.
/// </summary>
internal static class ScheduleInvariants
{
    /// <param name="code">The code.</param>
    /// <param name="schedule">The round.</param>
    /// <param name="chip">The existing chip whose working qubits and couplers it must keep to, if there is one.</param>
    /// <exception cref="InvalidOperationException">
    /// A rule is broken; the message names the checks or qubits.
    /// </exception>
    public static void Check(CssCode code, RoundSchedule schedule, Chip? chip = null)
    {
        if (schedule.DataQubits.Length != code.N || schedule.Phases.IsEmpty)
        {
            throw Invalid($"it needs a phase, and a physical qubit for each of the code's {code.N}");
        }

        if (!schedule.Phases.SelectMany(ChecksOf).Order().SequenceEqual(Enumerable.Range(0, code.Checks.Length)))
        {
            throw Invalid("each check must have one parity qubit in a round");
        }

        if (code.IsSubsystem)
        {
            CheckBasesInTurn(code, schedule);
        }

        foreach (Phase phase in schedule.Phases)
        {
            HashSet<int> qubits = CheckRoles(schedule.DataQubits, phase, chip);
            CheckLayers(qubits, phase, chip);
            CheckOutcomes(code, schedule.DataQubits, phase, Basis.X);
            CheckOutcomes(code, schedule.DataQubits, phase, Basis.Z);
        }
    }

    private static IEnumerable<int> ChecksOf(Phase phase) =>
        phase.Ancillas.Where(use => use.Role == Role.Parity).Select(use => use.Check);

    /// <summary>
    /// A product of gauge outcomes is a stabilizer's only if no gauge of the other basis came between.
    /// </summary>
    private static void CheckBasesInTurn(CssCode code, RoundSchedule schedule)
    {
        ILookup<Basis, int> phases = schedule.Phases
            .SelectMany((phase, index) => ChecksOf(phase).Select(check => (code.Checks[check].Basis, Phase: index)))
            .ToLookup(entry => entry.Basis, entry => entry.Phase);
        bool Precedes(Basis basis) => phases[basis].Max() < phases[basis.Dual()].Min();
        if (!Precedes(Basis.X) && !Precedes(Basis.Z))
        {
            throw Invalid(
                "some X and Z checks anticommute, so all those of one basis must run in phases before the others");
        }
    }

    /// <summary>Returns the qubits that have a role in the phase, the data qubits included.</summary>
    private static HashSet<int> CheckRoles(ImmutableArray<int> dataQubits, Phase phase, Chip? chip)
    {
        HashSet<int> qubits = [];
        foreach (int qubit in dataQubits.Concat(phase.Ancillas.Select(use => use.Qubit)))
        {
            if (qubit < 0 || (chip is not null && chip.Qubit(qubit) is null))
            {
                throw Invalid($"qubit {qubit} is not a working qubit");
            }

            if (!qubits.Add(qubit))
            {
                throw Invalid($"qubit {qubit} has two roles in one phase");
            }
        }

        return qubits;
    }

    private static void CheckLayers(HashSet<int> qubits, Phase phase, Chip? chip)
    {
        foreach ((int layer, ImmutableArray<Cnot> cnots) in phase.Layers.Index())
        {
            HashSet<int> acting = [];
            foreach ((int control, int target) in cnots)
            {
                if (chip is not null && chip.Between(control, target) is null)
                {
                    throw Invalid($"no working coupler joins qubits {control} and {target}");
                }

                foreach (int qubit in (ReadOnlySpan<int>)[control, target])
                {
                    if (!qubits.Contains(qubit))
                    {
                        throw Invalid($"qubit {qubit} acts in layer {layer}, and has no role in the phase");
                    }

                    if (!acting.Add(qubit))
                    {
                        throw Invalid($"qubit {qubit} acts twice in layer {layer}");
                    }
                }
            }
        }
    }

    /// <summary>
    /// Carries each ancilla's last Pauli back to the start of the phase. A proxy must end as it began, like a flag.
    /// </summary>
    private static void CheckOutcomes(CssCode code, ImmutableArray<int> dataQubits, Phase phase, Basis basis)
    {
        Dictionary<int, AncillaUse> uses = phase.Ancillas.ToDictionary(use => use.Qubit);
        Dictionary<int, HashSet<int>> seenBy = phase.Ancillas.Where(use => use.Basis == basis)
            .ToDictionary(use => use.Qubit, use => new HashSet<int> { use.Qubit });
        foreach (Cnot gate in phase.Layers.Reverse().SelectMany(layer => layer))
        {
            (int from, int to) = basis == Basis.X ? (gate.Control, gate.Target) : (gate.Target, gate.Control);
            if (seenBy.TryGetValue(from, out HashSet<int>? spreading))
            {
                seenBy.TryAdd(to, []);
                seenBy[to].SymmetricExceptWith(spreading);
            }
        }

        string Name(AncillaUse use) =>
            use.Role == Role.Parity ? $"check {code.Checks[use.Check].Name}" : $"ancilla {use.Qubit}";
        ILookup<int, int> support = seenBy.SelectMany(entry => entry.Value.Select(outcome => (outcome, entry.Key)))
            .ToLookup(e => e.outcome, e => e.Key);
        foreach (AncillaUse use in phase.Ancillas.Where(use => use.Basis == basis))
        {
            foreach (int other in support[use.Qubit]
                .Where(qubit => uses.TryGetValue(qubit, out AncillaUse them) && them.Basis != basis))
            {
                throw Invalid($"{Name(use)} and {Name(uses[other])} entangle, as their CNOTs do not commute");
            }

            IEnumerable<int> wanted =
                use.Role == Role.Parity ? code.Checks[use.Check].Qubits.Select(q => dataQubits[q]) : [];
            if (!support[use.Qubit].Where(qubit => !uses.ContainsKey(qubit)).Order().SequenceEqual(wanted.Order()))
            {
                throw Invalid($"{Name(use)} measures the wrong data qubits");
            }
        }
    }

    private static InvalidOperationException Invalid(string cause) => new($"Invalid schedule: {cause}.");
}
