namespace FpnCompiler.Decoding.BeliefPropagation;

/// <summary>One shot's problem: choose the lightest variables that flip exactly the fired checks. Refilled for each shot.</summary>
internal sealed class ShotGraph(int checkCapacity, int variableCapacity, int edgeCapacity)
{
    private readonly int[] columnStarts = new int[variableCapacity + 1];
    private readonly int[] columns = new int[edgeCapacity];

    public int CheckCapacity => checkCapacity;

    public int VariableCapacity => variableCapacity;

    public int EdgeCapacity => columns.Length;

    public int CheckCount { get; private set; }

    public int VariableCount { get; private set; }

    public int EdgeCount => columnStarts[VariableCount];

    public bool[] Fired { get; } = new bool[checkCapacity];

    public int[] Weights { get; } = new int[variableCapacity];

    /// <summary>The symptom that each variable stands for, or -1.</summary>
    public int[] Symptoms { get; } = new int[variableCapacity];

    /// <summary>A linear hash of the observables that each variable flips.</summary>
    public ulong[] ObservableHashes { get; } = new ulong[variableCapacity];

    /// <summary>Where each check's variables begin in <see cref="Rows"/>. Valid after <see cref="Seal"/>.</summary>
    public int[] RowStarts { get; } = new int[checkCapacity + 1];

    public int[] Rows { get; } = new int[edgeCapacity];

    public ReadOnlySpan<int> ChecksOf(int variable) =>
        columns.AsSpan(columnStarts[variable], columnStarts[variable + 1] - columnStarts[variable]);

    public ReadOnlySpan<int> VariablesOf(int check) => Rows.AsSpan(RowStarts[check], RowStarts[check + 1] - RowStarts[check]);

    /// <summary>Starts again from the variables of another graph, with no checks yet.</summary>
    public void Reset(ShotGraph start)
    {
        (CheckCount, VariableCount) = (0, start.VariableCount);
        Array.Copy(start.columnStarts, columnStarts, VariableCount + 1);
        Array.Copy(start.columns, columns, EdgeCount);
        Array.Copy(start.Weights, Weights, VariableCount);
        Array.Copy(start.Symptoms, Symptoms, VariableCount);
        Array.Copy(start.ObservableHashes, ObservableHashes, VariableCount);
    }

    public int AddCheck(bool fired)
    {
        Fired[CheckCount] = fired;
        return CheckCount++;
    }

    /// <summary>Adds a variable on the checks of both lists, which are disjoint.</summary>
    public void AddVariable(ReadOnlySpan<int> checks, ReadOnlySpan<int> moreChecks, int weight, int symptom, ulong observableHash)
    {
        int end = EdgeCount;
        foreach (int check in checks)
        {
            columns[end++] = check;
        }

        foreach (int check in moreChecks)
        {
            columns[end++] = check;
        }

        Weights[VariableCount] = weight;
        Symptoms[VariableCount] = symptom;
        ObservableHashes[VariableCount] = observableHash;
        columnStarts[++VariableCount] = end;
    }

    /// <summary>Lists each check's variables.</summary>
    public void Seal()
    {
        int[] starts = RowStarts, rows = Rows;
        Array.Clear(starts, 0, CheckCount + 1);
        foreach (int check in columns.AsSpan(0, EdgeCount))
        {
            starts[check]++;
        }

        for (int check = 0; check < CheckCount; check++)
        {
            starts[check + 1] += starts[check];
        }

        for (int variable = VariableCount - 1; variable >= 0; variable--)
        {
            foreach (int check in ChecksOf(variable))
            {
                rows[--starts[check]] = variable;
            }
        }
    }
}
