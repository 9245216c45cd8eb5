namespace FpnCompiler.Verification.Structure;

/// <summary>The checks that need no stabilizer flow. Those that return text give what is wrong, or null.</summary>
internal static class ChipChecks
{
    public static IEnumerable<KeyValuePair<int, int>> Degrees(Network network) =>
        network.Couplers.SelectMany(c => new[] { (c.A, c.B), (A: c.B, B: c.A) }).Distinct().CountBy(end => end.A);

    public static void CheckDegree(Network network, CheckLog log) => log.Add(FileSet.NetworkName, "degree",
        network.DegreeLimit is { } limit ? $"no qubit has more than {limit} couplers" : "there is no degree limit",
        Degrees(network).Where(degree => degree.Value > network.DegreeLimit)
            .Select(degree =>
                $"{network.Describe(degree.Key)} has {degree.Value} couplers, and the limit is {network.DegreeLimit}")
            .FirstOrDefault());

    public static string? Couplers(GateList circuit, Network network)
    {
        HashSet<(int, int)> couplers = [.. network.Couplers];
        foreach (Op op in circuit.Ops)
        {
            if (op.IsPair && !couplers.Contains((op.A, op.B)) && couplers.Contains((op.B, op.A)) is var reversed
                && (network.IsDirected || !reversed))
            {
                return $"{op.Name}{network.ChecksOf(op.A, op.B)} in {op.Place} "
                    + (reversed ? "runs against its coupler's direction" : "is not on a coupler");
            }
        }

        return null;
    }

    public static string? Steps(GateList circuit, Network network)
    {
        int[] lastUse = new int[circuit.QubitCount];
        Array.Fill(lastUse, -1);
        foreach ((int index, Op op) in circuit.Ops.Index())
        {
            foreach (int qubit in (ReadOnlySpan<int>)[op.A, op.B])
            {
                if (qubit >= 0 && lastUse[qubit] >= 0 && circuit.Ops[lastUse[qubit]].Step == op.Step)
                {
                    return $"{network.Describe(qubit)} is used by both "
                        + $"{circuit.Ops[lastUse[qubit]].Name} and {op.Name} in {op.Place}";
                }
            }

            lastUse[op.A] = lastUse[op.IsPair ? op.B : op.A] = index;
        }

        return null;
    }
}
