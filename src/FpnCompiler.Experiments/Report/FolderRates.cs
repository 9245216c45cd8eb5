using System.Text.Json;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Results;
using FpnCompiler.Experiments.Running;
using FpnCompiler.Experiments.Sweeps;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Report;

/// <summary>
/// The tasks that a folder's page may show. Labels are no proof, since a folder can be recompiled and a target edited.
/// </summary>
/// <param name="Own">Tasks whose hashes show that they ran the folder's circuits, at its p or at another.</param>
/// <param name="Unchecked">
/// Tasks of files that the user named, which nothing ties to the folder or sets apart from it.
/// </param>
internal sealed record FolderRates(TaskResult[] Own, TaskResult[] Unchecked)
{
    /// <summary>Reads the named files, and every <c>.csv</c> file in the folder.</summary>
    /// <exception cref="InputException">A named file, or one of the folder's circuits, is malformed.</exception>
    public static FolderRates Read(CompiledFolder folder, IReadOnlyList<string> namedFiles, Action<string>? warn)
    {
        IEnumerable<string> files = namedFiles.Concat(ResultsIn(folder.Path, warn))
            .DistinctBy(path => path.Length == 0 ? path : Path.GetFullPath(path));
        List<TaskResult> all = [.. ResultsFile.Read(files, warn)];
        if (all.RemoveAll(EstimateRows.Holds) > 0)
        {
            warn?.Invoke("the report shows sampled rates only, and leaves estimates out; `fpnc plot` draws them");
        }

        if (all.Count == 0)
        {
            return new([], []);
        }

        bool withModels = all.Any(task => task.Text(MetadataKeys.Input) is not null);
        byte[][] hashes = [.. Hashes(folder, withModels)];
        HashSet<TaskResult> exact = [.. all.Where(task => hashes.Any(hash => TaskIdentity.IsOf(task, hash)))];
        HashSet<string> families =
            [.. hashes.Select(TaskIdentity.Family), .. exact.Select(task => task.Family).OfType<string>()];
        TaskResult[] own =
            [.. all.Where(task => exact.Contains(task) || (task.Family is { } family && families.Contains(family)))];

        JsonElement labels = JsonSerializer.SerializeToElement(CircuitInputs.Labels(folder.Report));
        var folderTask = new TaskResult { Id = "", Decoder = "", Metadata = labels };
        HashSet<string> named = [.. ResultsFile.Read(namedFiles).Select(task => task.Id)];
        TaskResult[] others = [.. all.Except(own).Where(task => named.Contains(task.Id) && !IsOfOtherCircuits(task))];
        if (all.Count - own.Length - others.Length is > 0 and int left)
        {
            warn?.Invoke(
                $"{left} of the {all.Count} tasks are not known to be of this folder's circuits, and are left out");
        }

        return new(own, others);

        bool IsOfOtherCircuits(TaskResult task)
        {
            bool labelsDiffer =
                folderTask.Keys.Except(["p"]).Any(key => task.Text(key) is { } label && label != folderTask.Text(key));
            double? p = folderTask.Number("p");
            bool hashWouldMatch = task.Text(MetadataKeys.Version) is not null && (task.Number("p") ?? p) == p;
            bool knowsOwnFamily = p == TaskIdentity.FamilyP
                || exact.Any(match => match.Family is not null && match.Text("basis") == task.Text("basis"));
            bool familyWouldMatch = knowsOwnFamily && task.Family is not null;
            return labelsDiffer || hashWouldMatch || familyWouldMatch;
        }
    }

    private static IEnumerable<byte[]> Hashes(CompiledFolder folder, bool withModels)
    {
        string[] names = [MemoryNames.X, MemoryNames.Z, MeasurementNames.X, MeasurementNames.Z];
        foreach (string name in names)
        {
            if (folder.CircuitOf(name) is { } circuit)
            {
                // A copy that was simulated elsewhere has its positions in its hash.
                yield return TaskIdentity.Hash(circuit);
                yield return TaskIdentity.Hash(CircuitInputs.AsCompiled(circuit, folder.Report));
            }

            string model = folder.FileOf($"{name}.dem");
            if (withModels && File.Exists(model))
            {
                yield return TaskIdentity.Hash(DetectorErrorModel.Load(model).ToString());
            }
        }
    }

    // The folder may hold CSV files of other kinds, which are no reason to refuse it.
    private static IEnumerable<string> ResultsIn(string folder, Action<string>? warn) =>
        Directory.EnumerateFiles(folder, "*.csv").Order(StringComparer.Ordinal).Where(path =>
        {
            try
            {
                ResultsFile.ReadRows(path, (_, _) => { });
                return true;
            }
            catch (InputException e)
            {
                warn?.Invoke($"{e.Message}; the file is left out");
                return false;
            }
        });
}
